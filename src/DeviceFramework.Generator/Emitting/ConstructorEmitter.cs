using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the aggregate's parts as fields, and the constructors that make them.</summary>
internal sealed class ConstructorEmitter(Scope scope, LifetimeEmitter lifetime)
{
    private Plan Plan => scope.Plan;

    private Wiring Wiring => Plan.Wiring;

    public static string Header(IReadOnlyList<Parameter> parameters, Shell shell) =>
        $"{Declarations.Accessibility(parameters.Min(parameter => parameter.Visibility), shell)} {Syntax.Identifier(shell.Name)}({Declarations.List(parameters)})";

    public void Fields()
    {
        scope.Fields.Line($"private readonly {Plan.Facts.Connection.FullName} {scope.Connection};");
        scope.Fields.Lines(Plan.Policies.Select(policy => $"private readonly {policy.Type.FullName} {scope.Field(policy)};"));
        scope.Fields.Lines(Parts(Plan.Constructors[0]).Select(part => $"private readonly {part.Type} {part.Field};"));
    }

    public void Constructors(CodeWriter writer)
    {
        foreach (ConstructorPlan constructor in Plan.Constructors)
        {
            string summary = $"Takes over the connection and starts the {Plan.Logic.Name.Split('<')[0]} on it";
            if (constructor.Short is { } parameters)
            {
                var made = constructor.Policies.Where(use => use.Policy.HasDefault).Select(use => use.Parameter).ToList();
                writer.Summary($"{summary}, with its policies' default settings.");
                writer.Block(
                    $"{Header(parameters, Plan.Facts.Shell)} : this({string.Join(", ", constructor.Full.Select(parameter => made.Contains(parameter) ? $"new {parameter.Type}()" : parameter.Argument))})");
            }

            writer.Summary($"{summary}. If that fails, the connection is closed.");
            writer.Block(Header(constructor.Full, Plan.Facts.Shell), () => Body(writer, constructor));
        }
    }

    private static string NotNull(string name) => $"{name} ?? throw new global::System.ArgumentNullException(nameof({name}))";

    private void Body(CodeWriter writer, ConstructorPlan constructor)
    {
        writer.Line($"{scope.Connection} = {NotNull(constructor.Connection.Name)};");
        writer.Try(
            () =>
            {
                // Starting comes first here so that it can ask for set-up, which is written before it.
                var start = new CodeWriter();
                lifetime.Start(start, constructor.Full);
                writer.Lines(constructor.Policies.Select(use => $"{scope.Field(use.Policy)} = {NotNull(use.Parameter.Name)};"));
                writer.Lines(scope.SetUp);
                if (Wiring.Defaults is { } defaults)
                {
                    writer.Line(Wiring.Connection.Call(scope.Connection, Wiring.Connection.UseDefaults!, defaults) + ";");
                }

                writer.Lines(Parts(constructor).Select(part => $"{part.Field} = new {part.Type}({part.Arguments});"));
                writer.Lines(Plan.Policies.Where(policy => policy.Host is not null).Select(policy =>
                    $"{scope.Target("", policy, policy.Attach!)}.Attach(new {AdapterEmitter.ClassFor(scope, policy.Host!)}(this));"));
                writer.Append(start);
            },
            ("catch", lifetime.CloseConnection()));
    }

    private IEnumerable<(string Type, string Field, string Arguments)> Parts(ConstructorPlan constructor)
    {
        string port = scope.Names["Port"];
        if (Wiring.Cached.Count > 0)
        {
            yield return (port, scope.Port, "this");
        }

        if (Wiring.HasMessageBuffer)
        {
            yield return (scope.Names["Messages"], scope.Messages, "this");
        }

        if (Wiring.Dialect is { } dialect)
        {
            yield return (dialect.Type.FullName, scope.Dialect, Arguments($"new {scope.Names["DialectPort"]}(this)", constructor.DialectParameters));
        }

        yield return (Plan.Logic.FullName, scope.Device, Arguments(Wiring.Cached.Count > 0 ? scope.Port : $"new {port}(this)", constructor.LogicParameters));
        foreach (Mode mode in Plan.Modes.All)
        {
            yield return (mode.Type.FullName, scope.Logic(mode), scope.Device);
            yield return (mode.View, scope.View(mode), "this");
        }
    }

    private string Arguments(string port, IEnumerable<Parameter> settings) => string.Join(", ", settings.Select(Argument).Prepend(port));

    private string Argument(Parameter parameter)
    {
        if (ConstructorPlan.PinType(parameter) is null)
        {
            return parameter.Argument;
        }

        string adapter = AdapterEmitter.ClassFor(scope, parameter.Interface!);
        return ConstructorPlan.IsOptionalPin(parameter)
            ? $"{parameter.Name} == null ? {(parameter.Type.EndsWith("?", StringComparison.Ordinal) ? "null" : "null!")} : new {adapter}({parameter.Name})"
            : $"new {adapter}({NotNull(parameter.Name)})";
    }
}
