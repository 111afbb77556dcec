using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes waiting and telling the time: by the connection's clock if it has one, else by the system's.</summary>
internal sealed class TimeEmitter(Scope scope)
{
    private ConnectionLink Connection => scope.Plan.Wiring.Connection;

    // An interface may stand for a simulation, which is known only at run time.
    private string Clock => scope.Field("_clock", name =>
    {
        scope.SetUp.Add($"{name} = {scope.Connection} as {Scope.Core}IClock{(IsDotNet ? $" ?? {Scope.Core}SystemClock.Instance" : "")};");
        return $"private readonly {Scope.Core}IClock{(IsDotNet ? "" : "?")} {name};";
    });

    private bool IsDotNet => scope.Plan.Facts.Time == SystemTime.DotNet;

    public string Wait(string at, string milliseconds = "milliseconds")
    {
        if (Connection.Has(Shape.Wait))
        {
            return Connection.Call(at + scope.Connection, Shape.Wait, milliseconds);
        }

        string sleep = IsDotNet ? $"{Scope.Core}SystemClock.Instance.Wait" : $"{Scope.Core}BoardSleep.AtLeast";
        string wait = !Connection.Type.IsOpen ? sleep
            : IsDotNet ? $"{at}{Clock}.Wait"
            : at + scope.Helper("Sleep", (writer, name) => writer.Block($"private void {name}(int milliseconds)", () =>
            {
                writer.Block($"if ({Clock} == null)", $"{sleep}(milliseconds);");
                writer.Block("else", $"{Clock}.Wait(milliseconds);");
            }));
        return $"{wait}({milliseconds})";
    }

    public string Now(string at) =>
        Connection.Has(Shape.Milliseconds) ? Connection.Call(at + scope.Connection, Shape.Milliseconds)
        : !Connection.Type.IsOpen ? SystemNow(at)
        : IsDotNet ? $"{at}{Clock}.Milliseconds"
        : $"{at}{Clock} == null ? {SystemNow(at)} : {at}{Clock}.Milliseconds";

    /// <summary>The step of the clock that <see cref="Now"/> reads.</summary>
    public string Step(string at)
    {
        if (Connection.Has(Shape.ClockStep))
        {
            return Connection.Call(at + scope.Connection, Shape.ClockStep);
        }

        // A connection's own clock is taken to be exact. Of the boards, ESP32 has the coarsest.
        string step = IsDotNet ? $"{Scope.Core}SystemClock.Instance.ClockStepMilliseconds" : "10";
        if (Connection.Has(Shape.Milliseconds))
        {
            step = "0";
        }

        return Connection.Type.IsOpen ? $"{Scope.Core}PortSupport.ClockStepOf({at}{scope.Connection}, {step})" : step;
    }

    private string SystemNow(string at) => scope.Plan.Facts.Time switch
    {
        SystemTime.DotNet => $"{Scope.Core}SystemClock.Instance.Milliseconds",
        SystemTime.NanoTickCount => "global::System.Environment.TickCount64",
        _ => $"{at}{scope.Field("_wallClock", name => $"private readonly {Scope.Core}SteadyWallClock {name} = new {Scope.Core}SteadyWallClock();")}.Milliseconds",
    };
}
