using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the modes as an app sees them: the enum, the switches, the shared operations and the views.</summary>
internal sealed class ModeEmitter(Scope scope, OperationEmitter operations, SwitchEmitter switches)
{
    private List<Mode> Modes => scope.Plan.Modes.All;

    public void Surface(CodeWriter writer)
    {
        if (Modes.Count == 0)
        {
            return;
        }

        scope.Fields.Line($"private OperatingMode {scope.CurrentMode};");
        scope.Fields.Line($"private OperatingMode {scope.WantedMode};");
        Enum(writer);
        writer.Summary("The mode that the chip is in.");
        writer.Line($"public OperatingMode Mode => {scope.CurrentMode};");
        foreach (Mode mode in Modes)
        {
            Enter(writer, mode);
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
            writer.Summary($"The operations of mode {mode.Name}. They throw once the chip is in another.");
            writer.Block($"public sealed class {mode.View}", () => View(writer, mode));
        }
    }

    private void Enum(CodeWriter writer)
    {
        writer.Summary("The modes that the chip can be in.");
        writer.Block("public enum OperatingMode", () =>
        {
            writer.Summary("A switch has failed. Enter any mode, or recover.");
            writer.Line("Unknown,");
            foreach (Mode mode in Modes)
            {
                writer.Gap();
                writer.Lines(mode.Type.Docs);
                writer.Line($"{mode.Identifier},");
            }
        });
    }

    private void Enter(CodeWriter writer, Mode mode)
    {
        string request = $"{scope.WantedMode} = {mode.Value};";
        writer.Summary($"Switches to {mode.Name}, unless the chip is there already, and returns that mode's operations.");
        writer.Method($"public {mode.View} {mode.Enter.Name}()", () => operations.Run(writer, mode.Enter.Name, [], Body, request: request));

        void Body()
        {
            writer.Line(switches.Enter("", mode) + ";");
            writer.Line($"return {scope.View(mode)};");
        }
    }

    private void Dispatch(CodeWriter writer, Access access, List<Mode> modes)
    {
        // A handler stays subscribed whatever the mode.
        if (access.Member.Kind == MemberKind.Event)
        {
            writer.Lines(modes.Select(mode => access.On(scope.Logic(mode))));
            return;
        }

        writer.Block($"switch ({scope.CurrentMode})", () =>
        {
            foreach (Mode mode in modes)
            {
                writer.Case($"case {mode.Value}", access.On(scope.Logic(mode)));
            }

            writer.Case("default", WrongMode("", access.Member, modes));
        });
    }

    private void View(CodeWriter writer, Mode mode)
    {
        string aggregate = scope.Plan.Facts.Shell.Self;
        string constructor = $"internal {mode.View}({aggregate} owner)";
        List<Member> members = [.. Checking.Surface.Operations(mode)];
        if (members.Count == 0)
        {
            writer.Block(constructor);
            return;
        }

        writer.Line($"private readonly {aggregate} {scope.Owner};");
        writer.Gap();
        writer.Method(constructor, $"{scope.Owner} = owner;");
        foreach (Member member in members)
        {
            operations.Forward(writer, member, scope.Outer, access =>
            {
                if (member.Kind != MemberKind.Event)
                {
                    writer.Block($"if ({scope.Outer}{scope.CurrentMode} != {mode.Value})", WrongMode(scope.Outer, member, [mode]));
                }

                writer.Line(access.On(scope.Outer + scope.Logic(mode)));
            });
        }
    }

    private string WrongMode(string at, Member member, List<Mode> needed)
    {
        string names = Wording.Or(needed.Select(mode => mode.Name));
        return $"throw {Scope.Core}AggregateGuards.WrongMode(\"{member.Name}\", \"{names}\", {switches.NameOf}({at}{scope.CurrentMode}));";
    }
}
