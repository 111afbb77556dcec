using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes how the device starts, recovers and ends.</summary>
internal sealed class LifetimeEmitter(Scope scope, OperationEmitter operations, ModeEmitter modes)
{
    private Plan Plan => scope.Plan;

    private Wiring Wiring => Plan.Wiring;

    private bool PolicyRecovers => Plan.Policies.Any(policy => policy.Asks(Shape.Recover));

    // An operation's EnterX() changes the mode last asked for, which start-up must not do.
    private bool LogicEntersModes => Plan.Modes.All.Any(mode => Wiring.Port.Members.Any(member => member.Shape == mode.Enter.Text));

    private string Started => scope.Field("_started", name => $"private readonly bool {name};");

    public void Start(CodeWriter writer, IEnumerable<Parameter> parameters)
    {
        operations.Run(writer, "Initialize", parameters, () =>
        {
            string[] want = Plan.Modes.Initial is { } initial ? [$"{scope.WantedMode} = {initial.Value};"] : [];
            writer.Lines([.. want, .. Initialize(), .. LogicEntersModes ? want : [], .. EnterWanted()]);
        });
        writer.Lines(PolicyRecovers ? [$"{Started} = true;"] : []);
    }

    public void Surface(CodeWriter writer)
    {
        writer.Summary("Brings back a chip that lost power: initialises it, restores its settings and enters the mode last asked for.");
        writer.Method("public void Recover()", () => operations.Run(writer, "Recover", [], () =>
        {
            if (PolicyRecovers)
            {
                writer.Line($"{Restart()}();");
            }
            else
            {
                Recover(writer);
            }
        }));

        writer.Summary("Closes the connection.");
        writer.Method("public void Dispose()", () =>
        {
            if (Plan.Logic.FindInstance(Shape.Dispose.Text) is null)
            {
                writer.Lines(CloseConnection());
                return;
            }

            // The logic may have last words for the chip, which a closed connection would refuse.
            string disposed = scope.Field("_disposed", name => $"private bool {name};");
            writer.Block($"if (!{disposed})", () =>
            {
                writer.Line($"{disposed} = true;");
                writer.Try(() => writer.Line($"{scope.Device}.Dispose();"), ("finally", CloseConnection()));
            });
        });
    }

    /// <summary>A policy's Recover: it is inside an operation already, and has nothing to do during the first one.</summary>
    public void RecoverForPolicy(CodeWriter writer) => writer.Block($"if ({scope.Outer}{Started})", $"{scope.Outer}{Restart()}();");

    public string[] CloseConnection() =>
        Wiring.Connection.Has(Shape.Dispose) ? [Wiring.Connection.Call(scope.Connection, Shape.Dispose) + ";"]
        : Wiring.Connection.Type.IsOpen ? [$"({scope.Connection} as global::System.IDisposable)?.Dispose();"]
        : [];

    private string Restart() => scope.Helper("Restart", (writer, name) => writer.Method($"private void {name}()", () => Recover(writer)));

    private void Recover(CodeWriter writer)
    {
        bool isCached = Wiring.Cached.Count > 0;
        bool logicRestores = Plan.Logic.FindInstance(Shape.Restore.Text) is not null;
        writer.Lines(Plan.Modes.All.Count > 0 ? [$"{scope.CurrentMode} = OperatingMode.Unknown;"] : []);
        writer.Lines(LogicEntersModes ? [$"OperatingMode wanted = {scope.WantedMode};"] : []);
        writer.Lines(Wiring.HasMessageBuffer ? [$"{scope.Messages}.Clear();"] : []);
        writer.Lines(isCached ? [$"{scope.Port}.Lose();"] : []);
        writer.Try(
            () => writer.Lines([.. Initialize(), .. logicRestores ? [$"{scope.Device}.Restore();"] : isCached ? new[] { $"{scope.Port}.Restore(0);" } : []]),
            ("finally", [.. isCached ? new[] { $"{scope.Port}.Release();" } : [], .. LogicEntersModes ? new[] { $"{scope.WantedMode} = wanted;" } : []]));
        writer.Lines(EnterWanted());
    }

    private IEnumerable<string> Initialize() => new[] { (Type: Wiring.Dialect?.Type, Field: scope.Dialect), (Type: Plan.Logic, Field: scope.Device) }
        .Where(part => part.Type?.FindInstance(Shape.Initialize.Text) is not null)
        .Select(part => $"{part.Field}.Initialize();");

    private string[] EnterWanted() => Plan.Modes.All.Count > 0 ? [$"{modes.SwitchTo}({scope.WantedMode});"] : [];
}
