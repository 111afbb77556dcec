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
        _external = facts.ConnectionTraits;
        foreach (Member member in (_external?.Members ?? default).Where(member => member.IsPublic))
        {
            CheckExternal(member);
        }

        Bus = BusIn(_external?.Traits) ?? BusIn(Type.Traits);
        UseDefaults = (_external?.Members ?? default).Concat(Type.Members)
            .FirstOrDefault(member => member is { Name: UseDefaultsName, Kind: MemberKind.Method, IsStatic: false });
    }

    public TypeFacts Type { get; }

    public string? Bus { get; }

    /// <summary>The method that takes the device's bus traits, if there is one.</summary>
    public Member? UseDefaults { get; }

    public bool Has(Shape shape) => Find(shape) is not null;

    /// <summary>A call of a member that the connection has.</summary>
    public string Call(string connection, Shape shape, string? arguments = null) => Call(connection, Find(shape)!, arguments ?? shape.Arguments);

    public string Call(string connection, Member member, string arguments)
    {
        if (_external?.Members.Any(external => ReferenceEquals(external, member)) == true)
        {
            return $"{_external.FullName}.{member.Identifier}({connection}{(arguments.Length > 0 ? ", " : "")}{arguments})";
        }

        string target = member.Through is null ? connection : $"(({member.Through}){connection})";
        return member.Kind == MemberKind.Method ? $"{target}.{member.Identifier}({arguments})" : $"{target}.{member.Identifier}";
    }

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

    private void CheckExternal(Member member)
    {
        if (member.IsStatic)
        {
            throw Misuse.UnknownTrait.Because($"'{_external!.Name}.{member.Name}' must take the connection, a '{Type.Name}', as its first parameter, or not be public");
        }

        if (member.Name != UseDefaultsName && !Shape.ConnectionMembers.Any(shape => ExternalText(shape) == member.Shape))
        {
            throw Misuse.UnknownTrait.Because(
                $"'{_external!.Name}' gives the connection '{member.Shape}', which is not a capability: {Shape.Advise(member, Shape.ConnectionMembers)}");
        }
    }
}
