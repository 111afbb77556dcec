using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes a wait for an outside event, during which other threads may use the device, cancel the wait or dispose it.</summary>
internal sealed class IdleEmitter(Scope scope)
{
    public static readonly Member CancelWait = new(MemberKind.Method, "CancelWait");

    private Plan Plan => scope.Plan;

    private bool HasModes => Plan.Modes.All.Count > 0;

    private string IsCancelled => scope.Field("_isCancelled", name => $"private bool {name};");

    private string Idlers => scope.Field("_idlers", name => $"private int {name};");

    private string IdleMode => scope.Field("_idleMode", name => $"private OperatingMode {name};");

    public void Surface(CodeWriter writer)
    {
        if (Plan.Wiring.Listed.Any(member => member.Shape == Shape.EndIdle.Text) && Plan.Surface.IsFree(CancelWait))
        {
            writer.Summary("Ends an operation's wait for an outside event, as if its time had run out. With none waiting, it ends the next wait.");
            writer.Method("public void CancelWait()", $"{IsCancelled} = true;");
        }
    }

    public string Begin() => scope.Helper("LetOthersIn", (writer, name) => writer.Method($"private void {name}()", () =>
    {
        if (HasModes)
        {
            writer.Block($"if ({Idlers}++ == 0)", $"{IdleMode} = {scope.CurrentMode};");
        }

        List<string> hooks = scope.Hook("", Shape.BeforeIdle);
        hooks.Reverse();
        writer.Lines(hooks);
    }));

    public string End() => scope.Helper("TakeBack", (writer, name) => writer.Block($"private bool {name}()", () =>
    {
        writer.Lines(scope.Hook("", Shape.AfterIdle));
        if (HasModes)
        {
            writer.Line($"{Idlers}--;");
        }

        if (Plan.Policies.Count > 0)
        {
            OperationEmitter.RefuseIfDisposed(writer, scope, "");
        }

        writer.Block($"if ({IsCancelled})", $"{IsCancelled} = false;", "return false;");
        writer.Line(HasModes ? $"return {scope.CurrentMode} == {IdleMode};" : "return true;");
    }));
}
