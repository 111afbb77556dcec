using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes waiting and telling the time: by the connection's clock if it has one, else by the system's.</summary>
internal sealed class TimeEmitter(Scope scope)
{
    private const string ClockType = Scope.Core + "IClock";
    private const string SystemClock = Scope.Core + "SystemClock.Instance";

    private ConnectionLink Connection => scope.Plan.Wiring.Connection;

    private bool IsDotNet => scope.Plan.Facts.Time == SystemTime.DotNet;

    private bool IsLayered => scope.Plan.Wiring.IsLayered;

    // An interface or an aggregate may stand for a simulation, which is known only at run time.
    private bool MayHaveClock => Connection.Type.IsOpen || IsLayered;

    private bool NeedsAdapter => PassesClockOn(scope.Plan) && HasTime(Connection) && !Connection.Type.Interfaces.Contains(ClockType);

    private string ClockOfConnection => IsLayered ? $"{Scope.Core}PortSupport.ClockUnder({scope.Connection})" : $"{scope.Connection} as {ClockType}";

    private string Clock => scope.Field("_clock", name =>
    {
        scope.SetUp.Add($"{name} = {ClockOfConnection}{(IsDotNet ? $" ?? {SystemClock}" : "")};");
        return $"private readonly {ClockType}{(IsDotNet ? "" : "?")} {name};";
    });

    /// <summary>Whether the aggregate offers its connection's time to a driver over it.</summary>
    public static bool PassesClockOn(Plan plan) =>
        (HasTime(plan.Wiring.Connection) || plan.Wiring.Connection.Type.IsOpen || plan.Wiring.IsLayered)
        && plan.Surface.IsFree(new Member(MemberKind.Property, "ConnectionClock"));

    public void Surface(CodeWriter writer)
    {
        if (PassesClockOn(scope.Plan))
        {
            writer.Summary("The connection's clock, for a driver over this one; null if time is the system's.");
            writer.Line($"public {ClockType}? ConnectionClock => {(NeedsAdapter ? $"new {scope.Names["ClockAdapter"]}(this)" : ClockOfConnection)};");
            writer.Gap();
        }
    }

    public void Classes(CodeWriter writer)
    {
        if (NeedsAdapter)
        {
            scope.NestedClass(writer, scope.Names["ClockAdapter"], $"{ClockType}, {Scope.Core}IClockStep", () =>
            {
                foreach (Shape shape in new[] { Shape.Milliseconds, Shape.ClockStep, Shape.Wait })
                {
                    writer.Implement(shape, Member(scope.Outer, shape));
                }
            });
        }
    }

    /// <summary>The body of Wait, Milliseconds or ClockStepMilliseconds.</summary>
    public string Member(string at, Shape shape)
    {
        if (shape == Shape.Wait)
        {
            return Wait(at);
        }

        return shape == Shape.Milliseconds ? Now(at) : Step(at);
    }

    public string Wait(string at, string milliseconds = "milliseconds")
    {
        if (Connection.Has(Shape.Wait))
        {
            return Connection.Call(at + scope.Connection, Shape.Wait, milliseconds);
        }

        string sleep = IsDotNet ? $"{SystemClock}.Wait" : $"{Scope.Core}BoardSleep.AtLeast";
        if (!MayHaveClock)
        {
            return $"{sleep}({milliseconds})";
        }

        if (IsDotNet)
        {
            return $"{at}{Clock}.Wait({milliseconds})";
        }

        string helper = scope.Helper("Sleep", (writer, name) => writer.Block($"private void {name}(int milliseconds)", () =>
        {
            writer.Block($"if ({Clock} == null)", $"{sleep}(milliseconds);");
            writer.Block("else", $"{Clock}.Wait(milliseconds);");
        }));
        return $"{at}{helper}({milliseconds})";
    }

    public string Now(string at)
    {
        if (Connection.Has(Shape.Milliseconds))
        {
            return Connection.Call(at + scope.Connection, Shape.Milliseconds);
        }

        if (!MayHaveClock)
        {
            return SystemNow(at);
        }

        return IsDotNet ? $"{at}{Clock}.Milliseconds" : $"{at}{Clock} == null ? {SystemNow(at)} : {at}{Clock}.Milliseconds";
    }

    /// <summary>The step of the clock that <see cref="Now"/> reads.</summary>
    public string Step(string at)
    {
        if (Connection.Has(Shape.ClockStep))
        {
            return Connection.Call(at + scope.Connection, Shape.ClockStep);
        }

        // A connection's own clock is taken to be exact. Of the boards, ESP32 has the coarsest.
        string step = IsDotNet ? $"{SystemClock}.ClockStepMilliseconds" : "10";
        if (Connection.Has(Shape.Milliseconds))
        {
            step = "0";
        }

        return MayHaveClock ? $"{Scope.Core}PortSupport.ClockStepOf({at}{(IsLayered ? Clock : scope.Connection)}, {step})" : step;
    }

    private static bool HasTime(ConnectionLink connection) => connection.Has(Shape.Wait) || connection.Has(Shape.Milliseconds);

    private string SystemNow(string at) => scope.Plan.Facts.Time switch
    {
        SystemTime.DotNet => $"{SystemClock}.Milliseconds",
        SystemTime.NanoTickCount => "global::System.Environment.TickCount64",
        _ => $"{at}{scope.Field("_wallClock", name => $"private readonly {Scope.Core}SteadyWallClock {name} = new {Scope.Core}SteadyWallClock();")}.Milliseconds",
    };
}
