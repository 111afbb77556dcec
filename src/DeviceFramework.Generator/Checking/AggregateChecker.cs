using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Runs the checks, causes before their effects, and gathers what they decide.</summary>
internal static class AggregateChecker
{
    public static Plan Check(AggregateFacts facts)
    {
        facts = Ports.AllowingNone(facts);
        var surface = new Surface(facts);
        var policies = PolicyPlan.For(facts);
        TypeFacts? dialect = null;
        try
        {
            CheckTypes(facts);
            var connection = new ConnectionLink(facts);
            var traits = DeviceTraits.For(facts, connection);
            dialect = traits.Dialect;
            var modes = new ModeMachine(facts.Device, traits);
            List<MisuseException> warnings = [];
            Wiring wiring = OptionalPorts.Wire(facts, optional => new Wiring(facts, connection, traits, modes, optional), warnings);
            policies.ForEach(policy => policy.Check());
            var constructors = ConstructorPlan.For(facts, dialect, policies);
            constructors.ForEach(constructor => constructor.Check(facts));
            ConstructorPlan.CheckDistinct(facts, constructors);
            surface.Check();
            var plan = new Plan(facts, surface, PolicyPlan.InRunningOrder(policies), constructors)
            {
                Traits = traits,
                Wiring = wiring,
                Modes = modes,
                WarmStart = WarmStartPlan.For(facts, surface, dialect, constructors, warnings),
            };
            return plan with { Warnings = [.. warnings, .. Surprises.In(plan)] };
        }
        catch (MisuseException misuse)
        {
            return new Plan(facts, surface, policies, ConstructorPlan.For(facts, dialect, policies)) { Misuse = misuse };
        }
    }

    private static void CheckTypes(AggregateFacts facts)
    {
        if (facts.IsOnNanoV2)
        {
            throw Misuse.NanoV2.Because(
                "This project is on nanoFramework v2, and DeviceFramework supports only v1: use nanoFramework.CoreLibrary 1.x, "
                + "with the packages and the firmware that go with it");
        }

        if (facts.Shell.Obstacle is { } obstacle)
        {
            throw Misuse.NotPartial.Because(obstacle);
        }

        if (facts.Shell.BaseParameters.Count > 0)
        {
            throw Misuse.NotPartial.Because(
                $"The constructors of '{facts.Shell.Name}' are generated, and cannot pass arguments to its base class: give that class a constructor that takes none");
        }

        var roles = facts.Policies.Select(policy => (Type: policy, Role: "a policy"))
            .Prepend((facts.Device.Logic, "device logic"))
            .Prepend((facts.Connection, "a connection"));
        foreach ((TypeFacts type, string role) in roles.Where(use => use.Item1.Unusable is not null))
        {
            string advice = type.Unusable == TypeReader.FileLocal ? "remove 'file'" : "name a class that can be made";
            throw Misuse.UnusableType.Because($"'{type.Name}' cannot be {role}, because it is {type.Unusable}: {advice}");
        }

        if (facts.ConnectionTraits is { Unusable: TypeReader.FileLocal, Members.Count: > 0 } traits)
        {
            throw Misuse.UnusableType.Because($"'{traits.Name}' is called from another file, so it cannot be file-local: remove 'file'");
        }

        foreach (TypeFacts type in facts.Device.Modes.Concat(facts.Device.Dialects).Prepend(facts.Device.Logic).Where(type => type.Required is not null))
        {
            throw Misuse.UnusableType.Because(
                $"The aggregate makes '{type.Name}', and has no value for its required member '{type.Required}': take it as a constructor parameter instead");
        }

        if (Ports.Of(facts.Device.Logic) is null)
        {
            string swapped = Ports.Of(facts.Connection) is null ? "" : $". If '{facts.Connection.Name}' is the logic, put the connection first";
            throw Ports.Missing(facts.Device.Logic, swapped);
        }
    }
}
