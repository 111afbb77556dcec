using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Something under the logic that serves members: the connection, or a dialect in front of it.</summary>
internal interface ILink
{
    bool Has(Shape shape);
}

internal sealed class DialectLink(TypeFacts type, IReadOnlyList<InterfaceFacts> optional) : ILink
{
    public TypeFacts Type => type;

    public InterfaceFacts Port { get; } = OptionalPorts.Join(Ports.Of(type) ?? throw Ports.Missing(type), optional);

    public bool Has(Shape shape) => type.FindInstance(shape.Text) is not null;
}

/// <summary>A connection's capabilities, from external traits, its own members and its interfaces, in that order.</summary>
internal sealed class ConnectionLink : ILink
{
    private const string UseDefaultsName = "UseDefaults";

    private readonly TypeFacts? _external;

    public ConnectionLink(AggregateFacts facts)
    {
        Type = facts.Connection;
        if (facts.Inner is { } inner)
        {
            Type = Type with { Members = Type.Members.Concat(new Surface(inner).Offered).ToEquatable() };
        }

        IsAggregate = facts.Inner is not null || Type.Interfaces.Contains("global::DeviceFramework.IClockSource");
        _external = facts.ConnectionTraits;
        foreach (Member member in (_external?.Members ?? default).Where(member => member.IsPublic))
        {
            CheckExternal(member, facts.Device);
        }

        Bus = BusIn(_external?.Traits) ?? BusIn(Type.Traits);
        UseDefaults = (_external?.Members ?? default).Concat(Type.Members)
            .FirstOrDefault(member => member is { Name: UseDefaultsName, Kind: MemberKind.Method, IsStatic: false });
    }

    public TypeFacts Type { get; }

    public string? Bus { get; }

    /// <summary>Whether it passes on the clock of a connection under it.</summary>
    public bool IsAggregate { get; }

    /// <summary>Everything that it has, for an error to suggest from.</summary>
    public IEnumerable<Member> Members => (_external?.Members ?? default).Concat(Type.Members).Where(member => !member.IsStatic);

    /// <summary>The method that takes the device's bus traits, if there is one.</summary>
    public Member? UseDefaults { get; }

    public bool Has(Shape shape) => Find(shape) is not null;

    /// <summary>A call of a member that the connection has.</summary>
    public string Call(string connection, Shape shape, string? arguments = null) => Call(connection, Find(shape)!, arguments ?? shape.Arguments);

    public string Call(string connection, Member member, string arguments, string typeArguments = "")
    {
        if (IsExternal(member))
        {
            return $"{_external!.FullName}.{member.Identifier}{typeArguments}({connection}{(arguments.Length > 0 ? ", " : "")}{arguments})";
        }

        return $"{Target(connection, member)}.{member.Identifier}{(member.Kind == MemberKind.Method ? $"{typeArguments}({arguments})" : "")}";
    }

    /// <summary>The connection as the type that has this member.</summary>
    public static string Target(string connection, Member member) => member.Through is null ? connection : $"(({member.Through}){connection})";

    public bool IsExternal(Member member) => _external?.Members.Any(external => ReferenceEquals(external, member)) == true;

    /// <summary>The member that a port's member is forwarded to; null if the connection has none.</summary>
    public Member? Serving(Member listed) => listed.IsStatic || listed.HasInit
        ? null
        : Members.Where(member => Serves(member, listed)).OrderBy(member => member.Parameters.Count).FirstOrDefault();

    // A static class has no property that takes the connection, so there a method stands for one.
    private static string ExternalText(Shape shape) => shape.Parameters is null ? $"{shape.Returns} {shape.Name}()" : shape.Text;

    private static string? BusIn(TraitClass? traits)
    {
        if (traits is not null)
        {
            TraitRules.CheckConnection(traits);
        }

        return traits?[TraitRules.Bus] as string;
    }

    private Member? Find(Shape shape) => _external?.FindInstance(ExternalText(shape)) ?? Type.FindInstance(shape.Text)
        ?? (shape.Parameters is null ? Type.FindInstance($"{shape.Returns} {shape.Name} {{ get; set; }}") : null);

    // The types must be the same. The connection's method may have further parameters, if they are optional.
    private bool Serves(Member member, Member listed)
    {
        bool standsForProperty = IsExternal(member) && listed is { Kind: MemberKind.Property, CanSet: false };
        bool isSameKind = standsForProperty || (member.Kind == listed.Kind && (member.CanGet || !listed.CanGet) && (member.CanSet || !listed.CanSet));
        return isSameKind
            && (member.Name, member.TypeKey, member.ReturnModifier) == (listed.Name, listed.TypeKey, listed.ReturnModifier)
            && member.TypeParameters.Equals(listed.TypeParameters)
            && (member.Constraints.Length == 0 || member.Constraints == listed.Constraints)
            && member.Parameters.Take(listed.Parameters.Count).Select(Passing).SequenceEqual(listed.Parameters.Select(Passing))
            && member.Parameters.Skip(listed.Parameters.Count).All(parameter => parameter.IsOptional);

        static string Passing(Parameter parameter) => parameter.PassAs + parameter.Key;
    }

    private void CheckExternal(Member member, DeviceFacts device)
    {
        if (member.IsStatic)
        {
            throw Misuse.UnknownTrait.Because($"'{_external!.Name}.{member.Name}' must take the connection, a '{Type.Name}', as its first parameter, or not be public");
        }

        // Any other member may be there for a port, this one's or another's. One that is nearly a capability is a mistake.
        bool isCapability = member.Name == UseDefaultsName || Shape.ConnectionMembers.Any(shape => ExternalText(shape) == member.Shape);
        bool isListed = device.Dialects.Prepend(device.Logic)
            .SelectMany(type => type.OptionalPorts.Prepend(Ports.Of(type)))
            .Any(port => port?.Members.Any(listed => Serves(member, listed)) == true);
        if (!isCapability && !isListed && Wording.Nearest(member.Name, Shape.ConnectionMembers.Select(shape => shape.Name)) is not null)
        {
            throw Misuse.UnknownTrait.Because(
                $"'{_external!.Name}' gives the connection '{member.Shape}', which is not a capability: {Shape.Advise(member, Shape.ConnectionMembers)}");
        }
    }
}
