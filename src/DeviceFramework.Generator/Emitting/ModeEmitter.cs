using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the mode machine: the enum, switching, dispatch and the views.</summary>
internal sealed class ModeEmitter(Scope scope, OperationEmitter operations)
{
    private List<Mode> Modes => scope.Plan.Modes.All;

    public string SwitchTo => scope.Helper("SwitchTo", (writer, name) => writer.Block($"private void {name}(OperatingMode mode)", () => Switch(writer, name)));

    /// <summary>Makes a mode the one last asked for, and goes there.</summary>
    public string Enter(string at, Mode mode) => $"{at}{SwitchTo}({at}{scope.WantedMode} = {mode.Value})";

    public void Surface(CodeWriter writer)
    {
        if (Modes.Count == 0)
        {
            return;
        }

        scope.Fields.Line($"private OperatingMode {scope.CurrentMode};");
        scope.Fields.Line($"private OperatingMode {scope.WantedMode};");
        writer.Summary("The modes that the chip can be in.");
        writer.Block("public enum OperatingMode", () =>
        {
            writer.Summary("A switch has failed. Enter any mode, or recover.");
            writer.Line("Unknown,");
            foreach (Mode mode in Modes)
            {
                Documented(writer, mode, $"{mode.Identifier},");
            }
        });

        writer.Summary("The mode that the chip is in.");
        writer.Line($"public OperatingMode Mode => {scope.CurrentMode};");
        foreach (Mode mode in Modes)
        {
            writer.Summary($"Switches to {mode.Name}, unless the chip is there already, and returns that mode's operations.");
            writer.Method($"public {mode.View} {mode.Enter.Name}()", () =>
                operations.Run(writer, mode.Enter.Name, [], () => writer.Lines([Enter("", mode) + ";", $"return {scope.View(mode)};"]), request: $"{scope.WantedMode} = {mode.Value};"));
        }

        foreach (SharedOperation shared in scope.Plan.Surface.Dispatched)
        {
            operations.Forward(writer, shared.Member, "", access => Dispatch(writer, access, shared.Modes));
        }
    }

    public void Views(CodeWriter writer)
    {
        foreach (Mode mode in Modes)
        {
            var members = Checking.Surface.Operations(mode).ToList();
            writer.Summary($"The operations of mode {mode.Name}. They throw once the chip is in another.");
            writer.Block($"public sealed class {mode.View}", () =>
            {
                string header = $"internal {mode.View}({scope.Plan.Facts.Shell.Self} owner)";
                if (members.Count == 0)
                {
                    writer.Block(header);
                    return;
                }

                writer.Line($"private readonly {scope.Plan.Facts.Shell.Self} {scope.Owner};");
                writer.Gap();
                writer.Method(header, $"{scope.Owner} = owner;");
                members.ForEach(member => operations.Forward(writer, member, scope.Outer, access =>
                {
                    if (member.Kind != MemberKind.Event)
                    {
                        writer.Block($"if ({scope.Outer}{scope.CurrentMode} != {mode.Value})", WrongMode(scope.Outer, member, [mode]));
                    }

                    writer.Line(access.On(scope.Outer + scope.Logic(mode)));
                }));
            });
        }
    }

    private static void Documented(CodeWriter writer, Mode mode, string line)
    {
        writer.Gap();
        writer.Lines([.. mode.Type.Docs, line]);
    }

    private static void Cases(CodeWriter writer, string subject, IEnumerable<(string Label, string Statement)> cases) =>
        writer.Block($"switch ({subject})", () =>
        {
            foreach ((string label, string statement) in cases)
            {
                bool leaves = statement.StartsWith("return ", StringComparison.Ordinal) || statement.StartsWith("throw ", StringComparison.Ordinal);
                writer.Line(label + ":");
                writer.Indented(() => writer.Lines(leaves ? [statement] : [statement, "break;"]));
            }
        });

    private static void Cases(CodeWriter writer, string subject, IEnumerable<Mode> modes, Func<Mode, string> statement)
    {
        var cases = modes.Select(mode => ($"case {mode.Value}", statement(mode))).ToList();
        if (cases.Count > 0)
        {
            Cases(writer, subject, cases);
        }
    }

    private void Dispatch(CodeWriter writer, Access access, List<Mode> modes)
    {
        if (access.Member.Kind == MemberKind.Event)
        {
            writer.Lines(modes.Select(mode => access.On(scope.Logic(mode))));
            return;
        }

        Cases(writer, scope.CurrentMode, modes.Select(mode => ($"case {mode.Value}", access.On(scope.Logic(mode)))).Append(("default", WrongMode("", access.Member, modes))));
    }

    private void Switch(CodeWriter writer, string self)
    {
        ModeMachine machine = scope.Plan.Modes;
        bool ownRegisters = scope.Plan.Wiring.Cached.Any(cached => cached.Mode is not null);
        var exiting = Modes.Where(mode => mode.Type.FindInstance(Shape.Exit.Text) is not null).ToList();
        var changed = scope.Plan.Hooks(Shape.ModeChanged) ? scope.Hook("", Shape.ModeChanged, $"{NameOf}(previous), {NameOf}(mode)") : [];

        writer.Block($"if (mode == {scope.CurrentMode})", "return;");
        Cases(writer, "mode", Modes.Where(mode => machine.Via(mode) is not null), mode => $"{self}({machine.Via(mode)!.Value});");
        writer.Lines(exiting.Count + changed.Count > 0 ? [$"OperatingMode previous = {scope.CurrentMode};"] : []);
        writer.Line($"{scope.CurrentMode} = OperatingMode.Unknown;");
        writer.Try(
            () =>
            {
                Cases(writer, "previous", exiting, mode => $"{scope.Logic(mode)}.Exit();");
                writer.Lines(ownRegisters ? [$"{scope.Registers}.SelectMode((int)mode);"] : []);
                Cases(writer, "mode", Modes, mode => $"{scope.Logic(mode)}.Enter();");
                writer.Lines(ownRegisters ? [$"{scope.Registers}.Restore((int)mode);"] : []);
            },
            ("catch", ownRegisters ? [$"{scope.Registers}.SelectMode(0);"] : []));
        writer.Lines([$"{scope.CurrentMode} = mode;", .. changed]);
    }

    private string WrongMode(string at, Member member, List<Mode> needed) =>
        $"throw {Scope.Core}AggregateGuards.WrongMode(\"{member.Name}\", \"{Wording.Or(needed.Select(mode => mode.Name))}\", {NameOf}({at}{scope.CurrentMode}));";

    // On nanoCLR an enum's ToString gives its number.
    private string NameOf => scope.Helper("NameOf", (writer, name) => writer.Block($"private static string {name}(OperatingMode mode)", () =>
        Cases(writer, "mode", Modes.Select(mode => ($"case {mode.Value}", $"return \"{mode.Name}\";")).Append(("default", "return \"Unknown\";")))));
}
