using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>The optional interfaces that the generated ports implement: the logic's, and its dialect's.</summary>
internal sealed record OptionalPorts(IReadOnlyList<InterfaceFacts> OfLogic, IReadOnlyList<InterfaceFacts> OfDialect)
{
    /// <summary>Wires the ports, with each optional interface whose members can all be served.</summary>
    /// <param name="facts">The aggregate.</param>
    /// <param name="wire">Checks the ports with some optional interfaces, and throws if a member cannot be served.</param>
    /// <param name="warnings">Gets one for each interface that has a misspelt member.</param>
    public static Wiring Wire(AggregateFacts facts, Func<OptionalPorts, Wiring> wire, List<MisuseException> warnings)
    {
        Wiring wiring = wire(new OptionalPorts([], []));
        foreach (InterfaceFacts face in facts.Device.Logic.OptionalPorts)
        {
            Try(face, wiring.Optional with { OfLogic = [.. wiring.Optional.OfLogic, face] });
        }

        foreach (InterfaceFacts face in wiring.Dialect?.Type.OptionalPorts ?? default)
        {
            Try(face, wiring.Optional with { OfDialect = [.. wiring.Optional.OfDialect, face] });
        }

        return wiring;

        void Try(InterfaceFacts face, OptionalPorts wider)
        {
            if (face.Members.All(member => SaysNothing(member, wiring) || GainsNothing(member, facts)))
            {
                return;
            }

            try
            {
                wiring = wire(wider);
            }
            catch (MisuseException misuse)
            {
                bool isForAnotherBus = face.Members.Any(member => facts.Device.Dialects.Any(other => other.FindInstance(member.Shape) is not null));
                if (misuse is UnservedMemberException { IsNearMiss: true } && !isForAnotherBus)
                {
                    warnings.Add(Misuse.UnknownOptionalMember.Because($"The port will not implement '{face.Name}'. {misuse.Message}"));
                }
            }
        }
    }

    /// <summary>A port with the members of its optional interfaces as well.</summary>
    public static InterfaceFacts Join(InterfaceFacts port, IReadOnlyList<InterfaceFacts> optional)
    {
        if (optional.Count == 0)
        {
            return port;
        }

        // Only the last interface is on trial, so it is the one that an error must name.
        var members = port.Members.Concat(optional.SelectMany(face => face.Members));
        return port with
        {
            Name = optional[optional.Count - 1].Name,
            Members = members.GroupBy(member => member.Shape, (_, same) => same.First()).ToEquatable(),
        };
    }

    // With no policy that lets other threads in, none can come in or cancel a wait.
    private static bool GainsNothing(Member member, AggregateFacts facts) =>
        Shape.Of(member, [Shape.BeginIdle, Shape.EndIdle]) is not null && !facts.Policies.Any(policy => policy.FindInstance(Shape.BeforeIdle.Text) is not null);

    // A connection that is known to have no limit is not asked for one, so the app pays nothing for the question.
    private static bool SaysNothing(Member member, Wiring wiring) =>
        member.Shape == Shape.MaxTransferBytes.Text
        && !wiring.DialectServes(member)
        && !wiring.Connection.Type.IsOpen
        && !wiring.Connection.Has(Shape.MaxTransferBytes);
}
