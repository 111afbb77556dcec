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
        if (!facts.HasNoConnection)
        {
            Connection = new Parameter(names.Unique("connection"), facts.Connection.FullName) { Visibility = facts.Connection.Visibility };
        }

        Policies = [.. policies.Select(policy => (policy, new Parameter(names.Unique(Names.Camel(policy.Name)), policy.Type.FullName) { Visibility = policy.Type.Visibility }))];
    }

    /// <summary>Null for a chip that has only pins.</summary>
    public Parameter? Connection { get; }

    public IReadOnlyList<Parameter> LogicParameters { get; }

    public IReadOnlyList<Parameter> DialectParameters { get; }

    public IReadOnlyList<(PolicyPlan Policy, Parameter Parameter)> Policies { get; }

    /// <summary>The overload that takes every policy.</summary>
    public IReadOnlyList<Parameter> Full => With(Policies.Select(use => use.Parameter));

    /// <summary>The overload that makes what policies it can; null if that is none.</summary>
    public IReadOnlyList<Parameter>? Short =>
        Policies.Any(use => use.Policy.HasDefault) ? With(Policies.Where(use => !use.Policy.HasDefault).Select(use => use.Parameter)) : null;

    public IEnumerable<IReadOnlyList<Parameter>> Overloads => new[] { Full, Short }.OfType<IReadOnlyList<Parameter>>();

    /// <summary>The required parameters, then the optional ones, then any <c>params</c>.</summary>
    public static List<Parameter> InLegalOrder(IEnumerable<Parameter> parameters) =>
        [.. parameters.OrderBy(parameter => parameter.IsOptional).ThenBy(parameter => parameter.IsParams)];

    /// <summary>Refuses constructors of the logic that would become the same constructor of the aggregate.</summary>
    public static void CheckDistinct(AggregateFacts facts, IEnumerable<ConstructorPlan> constructors)
    {
        var signatures = constructors.SelectMany(constructor => constructor.Overloads).Select(overload => string.Join(", ", overload.Select(parameter => parameter.Key)));
        if (signatures.GroupBy(signature => signature).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw Misuse.NameClash.Because(
                $"Two constructors of '{facts.Device.Logic.Name}' would both become '{facts.Shell.Name}({twice.Key.Replace("global::", "")})': remove one, or give it other parameters");
        }
    }

    public static List<ConstructorPlan> For(AggregateFacts facts, TypeFacts? dialect, List<PolicyPlan> policies)
    {
        var dialectSettings = (dialect is null ? null : Ports.Settings(dialect).OrderByDescending(settings => settings.Count).FirstOrDefault()) ?? [];
        return [.. Ports.Settings(facts.Device.Logic).Select(settings => new ConstructorPlan(facts, settings, dialectSettings, policies))];
    }

    public void Check(AggregateFacts facts)
    {
        foreach (Parameter parameter in LogicParameters.Concat(DialectParameters))
        {
            Pins.Check(parameter);
        }

        foreach (var same in _settings.GroupBy(parameter => parameter.Name).Where(same => same.Count() > 1))
        {
            throw Misuse.NameClash.Because($"'{facts.Device.Logic.Name}' and its dialect both take '{same.Key}', with different types: rename one");
        }

        if (_settings.Count(parameter => parameter.IsParams) > 1)
        {
            throw Misuse.NameClash.Because($"'{facts.Device.Logic.Name}' and its dialect both take a 'params' parameter: make one a plain array");
        }

        foreach (var overload in Overloads)
        {
            if (facts.Shell.Members.Any(new Member(MemberKind.Method, ".ctor") { Parameters = overload.ToEquatable() }.ClashesWith))
            {
                throw Misuse.NameClash.Because(
                    $"'{facts.Shell.Name}' declares a constructor that is also generated, ({string.Join(", ", overload.Select(parameter => parameter.Name))}): remove it, or give it other parameters and call 'this(…)'");
            }
        }
    }

    private static Parameter AsOffered(Parameter parameter) => Pins.TypeOf(parameter) is not { } pin
        ? parameter
        : new Parameter(parameter.Name, Pins.IsOptional(parameter) ? pin + "?" : pin) { Default = parameter.IsOptional ? "null" : null };

    private List<Parameter> With(IEnumerable<Parameter> policies)
    {
        IEnumerable<Parameter> connection = Connection is null ? [] : [Connection];
        return InLegalOrder([.. connection, .. _settings.Where(parameter => !parameter.IsOptional), .. policies, .. _settings.Where(parameter => parameter.IsOptional)]);
    }
}
