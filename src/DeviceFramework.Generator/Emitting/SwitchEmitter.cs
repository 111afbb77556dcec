using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the switch from one mode to another.</summary>
internal sealed class SwitchEmitter(Scope scope)
{
    public string SwitchTo => scope.Helper("SwitchTo", (writer, name) =>
        writer.Block($"private void {name}(OperatingMode mode)", () => Switch(writer, name)));

    /// <summary>The method that names a mode. On nanoCLR an enum's ToString gives its number.</summary>
    public string NameOf => scope.Helper("NameOf", (writer, name) =>
        writer.Block($"private static string {name}(OperatingMode mode)", () => Name(writer)));

    private ModeMachine Machine => scope.Plan.Modes;

    private bool HasModeRegisters => scope.Plan.Wiring.Cached.Any(cached => cached.Mode is not null);

    private List<Mode> ModesWithExit => [.. Machine.All.Where(mode => mode.Type.FindInstance(Shape.Exit.Text) is not null)];

    /// <summary>Makes a mode the one last asked for, and goes there.</summary>
    public string Enter(string at, Mode mode) => $"{at}{SwitchTo}({at}{scope.WantedMode} = {mode.Value})";

    private static void ForEach(CodeWriter writer, string subject, List<Mode> modes, Func<Mode, string> statement)
    {
        if (modes.Count > 0)
        {
            writer.Block($"switch ({subject})", () => modes.ForEach(mode => writer.Case($"case {mode.Value}", statement(mode))));
        }
    }

    private void Switch(CodeWriter writer, string self)
    {
        bool tellsPolicies = scope.Plan.Hooks(Shape.ModeChanged);
        writer.Block($"if (mode == {scope.CurrentMode})", "return;");
        ForEach(writer, "mode", [.. Machine.All.Where(mode => Machine.Via(mode) is not null)], mode => $"{self}({Machine.Via(mode)!.Value});");
        if (tellsPolicies || ModesWithExit.Count > 0)
        {
            writer.Line($"OperatingMode previous = {scope.CurrentMode};");
        }

        // The mode stays unknown if anything below throws.
        writer.Line($"{scope.CurrentMode} = OperatingMode.Unknown;");
        if (HasModeRegisters)
        {
            writer.Try(() => ExitAndEnter(writer), ("catch", [$"{scope.Registers}.SelectMode(0);"]));
        }
        else
        {
            ExitAndEnter(writer);
        }

        writer.Line($"{scope.CurrentMode} = mode;");
        if (tellsPolicies)
        {
            writer.Lines(scope.Hook("", Shape.ModeChanged, $"{NameOf}(previous), {NameOf}(mode)"));
        }
    }

    private void ExitAndEnter(CodeWriter writer)
    {
        ForEach(writer, "previous", ModesWithExit, mode => $"{scope.Logic(mode)}.Exit();");
        if (HasModeRegisters)
        {
            writer.Line($"{scope.Registers}.SelectMode((int)mode);");
        }

        ForEach(writer, "mode", Machine.All, mode => $"{scope.Logic(mode)}.Enter();");
        if (HasModeRegisters)
        {
            writer.Line($"{scope.Registers}.Restore((int)mode);");
        }
    }

    private void Name(CodeWriter writer) => writer.Block("switch (mode)", () =>
    {
        foreach (Mode mode in Machine.All)
        {
            writer.Case($"case {mode.Value}", $"return \"{mode.Name}\";");
        }

        writer.Case("default", "return \"Unknown\";");
    });
}
