using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>One constructor of the logic, as the aggregate offers it.</summary>
internal sealed class ConstructorPlan
{
    private readonly List<Parameter> _settings;

    private ConstructorPlan(AggregateFacts facts, List<Parameter> logic, List<Parameter> dialect, IEnumerable<PolicyPlan> policies)
    {
        LogicParameters = logic;
        DialectParameters = dialect;

        // A parameter that both take, by name and type, is given once.
        _settings = [.. logic.Concat(dialect).Select(AsOffered).GroupBy(parameter => (parameter.Name, parameter.Key), (_, same) => same.OrderBy(parameter => parameter.IsOptional).First())];
        var names = new Names(_settings.Select(parameter => parameter.Name));
        Connection = new Parameter(names.Unique("connection"), facts.Connection.FullName) { Visibility = facts.Connection.Visibility };
        Policies = [.. policies.Select(policy => (policy, new Parameter(names.Unique(Names.Camel(policy.Name)), policy.Type.FullName) { Visibility = policy.Type.Visibility }))];
    }

    public Parameter Connection { get; }

    public IReadOnlyList<Parameter> LogicParameters { get; }

    public IReadOnlyList<Parameter> DialectParameters { get; }

    public IReadOnlyList<(PolicyPlan Policy, Parameter Parameter)> Policies { get; }

    /// <summary>The overload that takes every policy.</summary>
    public IReadOnlyList<Parameter> Full => With(Policies.Select(use => use.Parameter));

    /// <summary>The overload that makes what policies it can; null if that is none.</summary>
    public IReadOnlyList<Parameter>? Short =>
        Policies.Any(use => use.Policy.HasDefault) ? With(Policies.Where(use => !use.Policy.HasDefault).Select(use => use.Parameter)) : null;

    public static List<ConstructorPlan> For(AggregateFacts facts, TypeFacts? dialect, List<PolicyPlan> policies)
    {
        var dialectSettings = (dialect is null ? null : Ports.Settings(dialect).OrderByDescending(settings => settings.Count).FirstOrDefault()) ?? [];
        return [.. Ports.Settings(facts.Device.Logic).Select(settings => new ConstructorPlan(facts, settings, dialectSettings, policies))];
    }

    /// <summary>The framework's interface that stands for a logic's pin; null if the parameter is not a pin.</summary>
    public static string? PinType(Parameter parameter)
    {
        var shapes = (parameter.Interface?.Members ?? default).Select(member => Shape.Of(member, Shape.PinMembers)).ToList();
        bool writes = shapes.Contains(Shape.PinWrite), reads = shapes.Any(shape => shape != Shape.PinWrite);
        return shapes.Count == 0 || shapes.Contains(null) ? null : $"global::DeviceFramework.I{(reads ? "Input" : "")}{(writes ? "Output" : "")}Pin";
    }

    public static bool IsOptionalPin(Parameter pin) => pin.IsOptional || pin.Type.EndsWith("?", StringComparison.Ordinal);

    public void Check(AggregateFacts facts)
    {
        foreach (InterfaceFacts pin in LogicParameters.Concat(DialectParameters).Where(parameter => PinType(parameter) is null).Select(parameter => parameter.Interface).OfType<InterfaceFacts>())
        {
            CheckNotMeantAsPin(pin);
        }

        foreach (var same in _settings.GroupBy(parameter => parameter.Name).Where(same => same.Count() > 1))
        {
            throw Misuse.NameClash.Because($"'{facts.Device.Logic.Name}' and its dialect both take '{same.Key}', with different types: rename one");
        }

        foreach (var overload in new[] { Full, Short }.OfType<IReadOnlyList<Parameter>>())
        {
            if (facts.Shell.Members.Any(new Member(MemberKind.Method, ".ctor") { Parameters = overload.ToEquatable() }.ClashesWith))
            {
                throw Misuse.NameClash.Because(
                    $"'{facts.Shell.Name}' declares a constructor that is also generated, ({string.Join(", ", overload.Select(parameter => parameter.Name))}): remove it, or give it other parameters and call 'this(…)'");
            }
        }
    }

    // Any other interface is a setting, such as a listener, and is passed through.
    private static void CheckNotMeantAsPin(InterfaceFacts face)
    {
        bool looksLikePin = face.IsNested && (face.Name.EndsWith("Pin", StringComparison.Ordinal) || face.Members.Any(member => Shape.Of(member, Shape.PinMembers) is not null));
        if (looksLikePin && face.Members.FirstOrDefault(member => Shape.Of(member, Shape.PinMembers) is null) is { } unknown)
        {
            throw Misuse.UnknownPinMember.Because($"'{face.Name}' lists '{unknown.Shape}', which a pin does not have: {Shape.Advise(unknown, Shape.PinMembers)}");
        }
    }

    private static Parameter AsOffered(Parameter parameter) => PinType(parameter) is not { } pin
        ? parameter
        : new Parameter(parameter.Name, IsOptionalPin(parameter) ? pin + "?" : pin) { Default = parameter.IsOptional ? "null" : null };

    private List<Parameter> With(IEnumerable<Parameter> policies) =>
    [
        Connection,
        .. _settings.Where(parameter => !parameter.IsOptional),
        .. policies,
        .. _settings.Where(parameter => parameter.IsOptional).OrderBy(parameter => parameter.IsParams),
    ];
}
