using System.Text.RegularExpressions;
using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes how the device ends.</summary>
internal sealed class DisposeEmitter(Scope scope)
{
    private Plan Plan => scope.Plan;

    private ConnectionLink Connection => Plan.Wiring.Connection;

    private Shell Shell => Plan.Facts.Shell;

    // Our own connection classes bear being closed twice, so an aggregate that does no more needs no flag.
    private bool NeedsFlag => Plan.Policies.Count > 0
        || Disposal.IsSynchronous(Plan.Logic)
        || Plan.Surface.HasDisposeAsync
        || DisposeBase().Count > 0
        || (CloseConnection().Count > 0 && (Connection.Type.IsOpen || !Regex.IsMatch(Connection.Type.FullName, @"^global::DeviceFramework\.\w+$")));

    public IReadOnlyList<string> CloseConnection()
    {
        if (Plan.Facts.LeavesOpen)
        {
            return [];
        }

        if (Connection.Has(Shape.Dispose))
        {
            return [Connection.Call(scope.Connection, Shape.Dispose) + ";"];
        }

        return Connection.Type.IsOpen ? [$"({scope.Connection} as {Disposal.Disposable})?.Dispose();"] : [];
    }

    public void Surface(CodeWriter writer)
    {
        string summary = Plan.Facts.LeavesOpen || Plan.Facts.HasNoConnection ? "Ends the use of the device." : "Closes the connection.";
        writer.Summary(summary);
        writer.Method($"{Declarations.Modifiers(Shape.Dispose.AsMember(), Shell)} void Dispose()", () =>
        {
            if (!NeedsFlag)
            {
                writer.Lines(CloseConnection());
            }
            else if (Disposal.IsSynchronous(Plan.Logic))
            {
                Once(writer, $"{Logic(Shape.Dispose, Disposal.Disposable)}.Dispose();");
            }
            else
            {
                Once(writer, null);
            }
        });

        if (Plan.Surface.HasDisposeAsync)
        {
            writer.Summary(summary);
            writer.Block("public async global::System.Threading.Tasks.ValueTask DisposeAsync()", () =>
                Once(writer, $"await {Logic(Shape.DisposeAsync, Disposal.AsyncDisposable)}.DisposeAsync().ConfigureAwait(false);"));
        }
    }

    private string Logic(Shape member, string face) => Plan.Logic.FindInstance(member.Text) is null ? $"(({face}){scope.Device})" : scope.Device;

    private List<string> DisposeBase() =>
        Shell.Inherited.FirstOrDefault(Shape.Dispose.AsMember().ClashesWith) is { IsAbstract: false, IsStatic: false } inherited && inherited.Shape == Shape.Dispose.Text
            ? ["base.Dispose();"]
            : [];

    // The logic may have last words for the chip, which a closed connection would refuse.
    private void Once(CodeWriter writer, string? disposeLogic)
    {
        bool waits = Plan.Hooks(Shape.BeforeDispose, Shape.AfterDispose);
        writer.Block(waits ? $"if ({MarkDisposed()}())" : $"if (!{scope.Disposed})", () =>
        {
            if (!waits)
            {
                writer.Line($"{scope.Disposed} = true;");
            }

            List<string> close = [.. CloseConnection(), .. DisposeBase()];
            if (disposeLogic is null)
            {
                writer.Lines(close);
                return;
            }

            // A chip that never started may be absent, and that is no reason for Dispose to throw.
            string[] ifAbsent = Plan.StartsLate ? [$"if (!{StartEmitter.IsStarted(scope)}) return;"] : [];
            writer.Try(() => writer.Line(disposeLogic), ("catch (global::System.IO.IOException)", ifAbsent), ("finally", close));
        });
    }

    private string MarkDisposed() => scope.Helper("MarkDisposed", (writer, name) => writer.Block($"private bool {name}()", () =>
    {
        List<string> after = scope.Hook("", Shape.AfterDispose);
        after.Reverse();
        writer.Lines(scope.Hook("", Shape.BeforeDispose));
        writer.Line($"bool isFirst = !{scope.Disposed};");
        writer.Line($"{scope.Disposed} = true;");
        writer.Lines(after);
        writer.Line("return isFirst;");
    }));
}
