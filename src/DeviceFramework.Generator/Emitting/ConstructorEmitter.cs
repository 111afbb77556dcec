using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the aggregate's parts as fields, and the constructors that make them.</summary>
internal sealed class ConstructorEmitter(Scope scope, StartEmitter start, DisposeEmitter dispose)
{
    private Plan Plan => scope.Plan;

    private Wiring Wiring => Plan.Wiring;

    public static string Modifiers(IReadOnlyList<Parameter> parameters, Shell shell)
    {
        Visibility least = parameters.Select(parameter => parameter.Visibility).Append(Visibility.Public).Min();
        return Declarations.Accessibility(least, shell) + (parameters.Any(parameter => parameter.IsUnsafe) ? " unsafe" : "");
    }

    public static string Header(IReadOnlyList<Parameter> parameters, Shell shell) =>
        $"{Modifiers(parameters, shell)} {Syntax.Identifier(shell.Name)}({Declarations.List(parameters)})";

    /// <summary>The arguments for the overload that takes every policy, from one that may leave some to be made.</summary>
    public static IEnumerable<string> FullArguments(ConstructorPlan constructor, IReadOnlyList<Parameter> given) =>
        constructor.Full.Select(parameter => given.Contains(parameter) ? parameter.Argument : $"new {parameter.Type}()");

    public void Fields()
    {
        scope.Fields.Line($"private readonly {Plan.Facts.Connection.FullName} {scope.Connection};");
        scope.Fields.Lines(Plan.Policies.Select(policy => $"private readonly {policy.Type.FullName} {scope.Field(policy)};"));
        scope.Fields.Lines(Parts(Plan.Constructors[0]).Select(part => $"private readonly {part.Type} {part.Field};"));
    }

    public void Constructors(CodeWriter writer)
    {
        string summary = Summary();
        foreach (ConstructorPlan constructor in Plan.Constructors)
        {
            if (constructor.Short is { } parameters)
            {
                writer.Summary($"{summary}, with its policies' default settings.");
                writer.Block($"{Header(parameters, Plan.Facts.Shell)} : this({string.Join(", ", FullArguments(constructor, parameters))})");
            }

            writer.Summary(dispose.CloseConnection().Count > 0 ? $"{summary}. If that fails, the connection is closed." : $"{summary}.");
            writer.Block(Header(constructor.Full, Plan.Facts.Shell), () => Body(writer, constructor, body => start.InConstructor(body, constructor.Full)));
        }
    }

    /// <summary>Makes the parts, and then starts the chip in the way given.</summary>
    public void Body(CodeWriter writer, ConstructorPlan constructor, Action<CodeWriter> startChip)
    {
        // Starting comes first here so that it can ask for set-up, which is written before it.
        var starting = new CodeWriter();
        startChip(starting);
        writer.Line($"{scope.Connection} = {(constructor.Connection is { } given ? NotNull(given.Name) : WithClockOfPins(constructor))};");

        // Outside the try: a connection that refuses because it serves another aggregate must stay open.
        if (Wiring.Defaults is { } defaults)
        {
            writer.Line(Wiring.Connection.Call(scope.Connection, Wiring.Connection.UseDefaults!, defaults) + ";");
        }

        writer.Try(
            () =>
            {
                writer.Lines(constructor.Policies.Select(use => $"{scope.Field(use.Policy)} = {NotNull(use.Parameter.Name)};"));
                writer.Lines(scope.SetUp);

                // A board's connection takes a write of any length under one chip select.
                if (Plan.SplitsLongWrites && Plan.Facts.Time == SystemTime.DotNet)
                {
                    writer.Line($"((object){scope.Connection} as {Scope.Core}ISplitsLongWrites)?.AllowSplitWrites();");
                }

                writer.Lines(Parts(constructor).Select(part => $"{part.Field} = new {part.Type}({part.Arguments});"));
                writer.Lines(Plan.Policies.Where(policy => policy.Host is not null).Select(policy =>
                    $"{scope.Target("", policy, policy.Attach!)}.Attach(new {AdapterEmitter.ClassFor(scope, policy.Host!)}(this));"));
                writer.Append(starting);
            },
            ("catch", dispose.CloseConnection()));
    }

    // Not nameof, which a member of that name would hide.
    private static string NotNull(string name) => $"{name} ?? throw new global::System.ArgumentNullException(\"{name.TrimStart('@')}\")";

    private static string WithClockOfPins(ConstructorPlan constructor)
    {
        var clocks = constructor.LogicParameters.Where(parameter => Pins.TypeOf(parameter) is not null).Select(pin => $"{pin.Name} as {Scope.Core}IClock");
        return $"new {Scope.Core}NoConnection({string.Join(" ?? ", clocks.DefaultIfEmpty("null"))})";
    }

    private string Summary()
    {
        string chip = Plan.Logic.Name.Split('<')[0];
        string starts = Plan.StartsLate ? $"prepares to start the {chip}" : $"starts the {chip}";
        if (Plan.Facts.HasNoConnection)
        {
            return char.ToUpperInvariant(starts[0]) + starts.Substring(1);
        }

        return $"{(Plan.Facts.LeavesOpen ? "Borrows" : "Takes over")} the connection and {starts} on it";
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

        string? logicPort = Wiring.Cached.Count > 0 ? scope.Port : $"new {port}(this)";
        if (Plan.Logic.TakesNoPort)
        {
            logicPort = null;
        }

        yield return (Plan.Logic.FullName, scope.Device, Arguments(logicPort, constructor.LogicParameters));
        foreach (Mode mode in Plan.Modes.All)
        {
            yield return (mode.Type.FullName, scope.Logic(mode), scope.Device);
            yield return (mode.View, scope.View(mode), "this");
        }
    }

    private string Arguments(string? port, IEnumerable<Parameter> settings) => string.Join(", ", settings.Select(Argument).Prepend(port).OfType<string>());

    private string Argument(Parameter parameter)
    {
        if (Pins.TypeOf(parameter) is null)
        {
            return parameter.Argument;
        }

        string adapter = AdapterEmitter.ClassFor(scope, parameter.Interface!);
        if (!Pins.IsOptional(parameter))
        {
            return $"new {adapter}({NotNull(parameter.Name)})";
        }

        string none = parameter.Type.EndsWith("?", StringComparison.Ordinal) ? "null" : "null!";
        return $"{parameter.Name} == null ? {none} : new {adapter}({parameter.Name})";
    }
}
