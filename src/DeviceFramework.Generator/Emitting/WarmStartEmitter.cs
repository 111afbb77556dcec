using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes Reattach. It has a constructor of its own, so that the trimmer takes all of it from an app that never calls it.</summary>
internal sealed class WarmStartEmitter(Scope scope, ConstructorEmitter constructors, StartEmitter start, OperationEmitter operations)
{
    private Plan Plan => scope.Plan;

    private Shell Shell => Plan.Facts.Shell;

    private WarmStartPlan Warm => Plan.WarmStart!;

    private bool AsksMode => Warm.TakesMode && Plan.Modes.All.Count > 0;

    private bool Tells => Plan.Surface.IsFree(WarmStartPlan.IsReattached);

    public void Members(CodeWriter writer)
    {
        if (Plan.WarmStart is null)
        {
            return;
        }

        foreach (ConstructorPlan constructor in Plan.Constructors)
        {
            var names = new Names(constructor.Full.Concat(Warm.Extras).Select(parameter => parameter.Name));
            List<Parameter> more = [.. Warm.ExtrasFor(constructor)];
            if (AsksMode)
            {
                more.Add(new Parameter(names["mode"], "OperatingMode") { Default = "OperatingMode.Unknown" });
            }

            Constructor(writer, constructor, more, names);
            foreach (IReadOnlyList<Parameter> overload in constructor.Overloads)
            {
                Factory(writer, constructor, overload, more);
            }
        }

        if (Tells)
        {
            writer.Summary("Whether Reattach found the chip as it had been left. False after a cold start, when the app must set it up.");
            writer.Line("public bool IsReattached { get; }");
        }
    }

    private void Factory(CodeWriter writer, ConstructorPlan constructor, IReadOnlyList<Parameter> overload, List<Parameter> more)
    {
        List<Parameter> parameters = ConstructorPlan.InLegalOrder(overload.Concat(more));
        IEnumerable<string> arguments = ConstructorEmitter.FullArguments(constructor, overload).Concat(more.Select(parameter => parameter.Argument));
        writer.Summary("Takes over a chip that went on running while the host slept, and resets nothing. One that has lost power is started cold.");
        writer.Method(
            $"{ConstructorEmitter.Modifiers(parameters, Shell)} static {Shell.Self} Reattach({Declarations.List(parameters)})",
            $"return new {Shell.Self}({string.Join(", ", arguments.Prepend($"({Warm.Type.FullName}?)null"))});");
    }

    // The first parameter only tells it from the other constructors.
    private void Constructor(CodeWriter writer, ConstructorPlan constructor, List<Parameter> more, Names names)
    {
        List<Parameter> parameters =
        [
            new Parameter(names["warmStart"], Warm.Type.FullName + "?"),
            .. constructor.Full.Concat(more).Select(parameter => parameter with { Default = null, IsParams = false, Modifiers = parameter.PassAs }),
        ];
        string modifiers = parameters.Any(parameter => parameter.IsUnsafe) ? "private unsafe" : "private";
        writer.Gap();
        writer.Block($"{modifiers} {Syntax.Identifier(Shell.Name)}({Declarations.List(parameters)})", () => constructors.Body(writer, constructor, body =>
        {
            operations.Run(body, WarmStartPlan.Reattach, parameters, () => Reattach(body, names));
            if (Plan.StartsLate)
            {
                body.Line($"{StartEmitter.IsStarted(scope)} = true;");
            }

            start.MarkMade(body);
        }));
    }

    private void Reattach(CodeWriter writer, Names names)
    {
        string found = names["found"];
        IEnumerable<string> arguments = Warm.Extras.Select(parameter => parameter.Argument);
        start.WantInitialMode(writer);
        if (Warm.TakesMode)
        {
            writer.Line($"string? {found} = {(AsksMode ? $"{ClassOfMode()}({names["mode"]})" : "null")};");
            arguments = arguments.Prepend($"ref {found}!");
        }

        if (Warm.Dialect is { } dialect)
        {
            writer.Line($"new {dialect.FullName}({scope.Dialect}).Reattach();");
        }

        writer.Block($"if (new {Warm.Type.FullName}({scope.Device}).Reattach({string.Join(", ", arguments)}))", () => Adopt(writer, found));
        writer.Block("else", () =>
        {
            start.ForgetChip(writer);
            if (Plan.Wiring.Cached.Count > 0)
            {
                writer.Line($"{scope.Registers}.Release();");
            }

            start.Cold(writer);
        });
    }

    private void Adopt(CodeWriter writer, string found)
    {
        Wiring wiring = Plan.Wiring;
        if (AsksMode)
        {
            writer.Line($"{scope.CurrentMode} = {ModeOfClass()}({found});");
            writer.Block($"if ({scope.CurrentMode} != OperatingMode.Unknown)", $"{scope.WantedMode} = {scope.CurrentMode};");
        }

        if (wiring.Cached.Any(cached => cached.Mode is not null))
        {
            writer.Line($"{scope.Registers}.SelectMode((int){scope.CurrentMode});");
        }

        if (wiring.Cached.Count > 0 && wiring.ReadsOneRegister)
        {
            writer.Line($"{scope.Registers}.Adopt();");
        }

        if (Tells)
        {
            writer.Line("this.IsReattached = true;");
        }
    }

    private string ClassOfMode() => scope.Helper("ClassOfMode", (writer, name) => writer.Block($"private static string? {name}(OperatingMode mode)", () =>
    {
        writer.Block("switch (mode)", [.. Plan.Modes.All.Select(mode => $"case {mode.Value}: return \"{mode.Type.Name}\";")]);
        writer.Line("return null;");
    }));

    private string ModeOfClass() => scope.Helper("ModeOfClass", (writer, name) => writer.Block($"private static OperatingMode {name}(string? name)", () =>
    {
        foreach (Mode mode in Plan.Modes.All)
        {
            writer.Block($"if (name == \"{mode.Type.Name}\")", $"return {mode.Value};");
        }

        writer.Line("return OperatingMode.Unknown;");
    }));
}
