namespace DeviceFramework.Generator.Tests;

/// <summary>Legal C# that few would write in a driver. It compiles with no warning, and works.</summary>
public class UnusualCodeTests
{
    private const string Port = "public interface IPort { void Write(byte[] b, int o, int c); }";

    private const string Policies = """
        public sealed class Guard { public void BeforeOperation() { } public void AfterOperation() { } public void OperationFailed(System.Exception e) { } }
        public sealed class Namer { public void BeforeOperation(string name) { } public void AfterOperation(string name) { } }
        """;

    private const string Guarded = "[Aggregate(typeof(Wire), typeof(Chip), typeof(Guard), typeof(Namer))] public sealed partial class Device;";

    [Fact]
    public void Parameters_may_have_the_names_of_generated_fields_and_locals() => Assert.Equal("10", Run(
        $$"""
        public sealed class Chip
        {
            public Chip(IPort port, int _connection, int _device) { }
            public int Sum(int error, int _device, int _guardPolicy, int _disposed) => error + _device + _guardPolicy + _disposed;
        }
        {{Guarded}}
        """,
        "wire.Log += new Device(wire, 0, 0).Sum(1, 2, 3, 4);"));

    [Fact]
    public void Keywords_may_be_names() => Assert.Equal("5lock", Run(
        """
        namespace @namespace
        {
            public class @for
            {
                private readonly int _base;
                public @for(IPort @this, int @params) => _base = @params;
                public int @int(int @out) => @out + _base;
                public class lockMode { public lockMode(@for chip) { } public void Enter() { } public void @goto() { } }
                public class LockMode { public LockMode(@for chip) { } public void Enter() { } }
            }
            [Aggregate(typeof(Wire), typeof(@for), typeof(Guard))] public sealed partial class @event;
        }
        """,
        "var device = new @namespace.@event(wire, @params: 3); device.Enterlock().@goto(); wire.Log = $\"{device.@int(@out: 2)}{device.Mode}\";"));

    [Fact]
    public void Aggregates_may_differ_only_in_case() => Assert.Equal("3", Run(
        """
        public sealed class Chip { public Chip(IPort port) { } public int One() => 1; }
        namespace Home { [Aggregate(typeof(Wire), typeof(Chip))] partial class Lamp; [Aggregate(typeof(Wire), typeof(Chip))] partial class LAMP; }
        namespace HOME { [Aggregate(typeof(Wire), typeof(Chip))] partial class Lamp; }
        """,
        "wire.Log += new Home.Lamp(wire).One() + new Home.LAMP(wire).One() + new HOME.Lamp(wire).One();"));

    [Fact]
    public void Pointers_constraints_and_attributes_are_forwarded() => Assert.Equal("7 2 d", Run(
        $$"""
        public sealed class Chip
        {
            public unsafe Chip(IPort port, byte* memory = null) { }
            public unsafe delegate*<int, void> Handler => null;
            public unsafe int Peek(byte* at) => *at;
            public int Two<T>(T value) where T : allows ref struct => 2;
            public T? Maybe<T>(T? value) where T : notnull => value;
            public dynamic Echo(dynamic value) => value;
            public void Skip([System.Runtime.InteropServices.Optional] int first, int second) { }
            [System.Diagnostics.CodeAnalysis.Experimental("X001")] public void New() { }
            [System.Obsolete("Gone.", true)] public void Gone() { }
            [System.Obsolete("Going.", DiagnosticId = "X002")] public void Going() { }
            [System.Diagnostics.Conditional("NEVER")] public void Debug() => throw null!;
        }
        {{Guarded}}
        """,
        """
        unsafe
        {
            var device = new Device(wire);
            byte seven = 7;
            device.Debug();
            wire.Log = $"{device.Peek(&seven)} {device.Two<System.Span<int>>(default)} {(object)device.Echo("d")}";
        }
        """));

    [Fact]
    public void A_base_class_has_its_members_overridden_and_is_disposed() => Assert.Equal("1closed;base;", Run(
        """
        public sealed class Chip { public Chip(IPort port) { } public int Read() => 1; public int Plain() => 2; }
        public abstract class Sensor : System.IDisposable
        {
            public Wire? Log;
            public abstract int Read();
            public int Plain() => 0;
            public virtual void Dispose() => Log!.Log += "base;";
        }
        [Aggregate(typeof(Wire), typeof(Chip))] public sealed partial class Device : Sensor;
        """,
        "Sensor sensor = new Device(wire) { Log = wire }; wire.Log += sensor.Read(); sensor.Dispose(); sensor.Dispose();"));

    [Fact]
    public async Task A_logic_that_is_disposable_only_through_the_interface_is_disposed() => Assert.Equal(
        "W08;closed;",
        await Build.RunPortable(Sources.Wire, Port, Sources.App(
            """
            public sealed class Chip(IPort port) : System.IDisposable { public void Dispose(int unused) { } void IDisposable.Dispose() => port.Write([8], 0, 1); }
            [Aggregate(typeof(Wire), typeof(Chip))] public sealed partial class Device;
            """.Insert(0, "using System;"),
            "new Device(wire).Dispose();")));

    [Theory]
    [InlineData("public ValueTask DisposeAsync()")]
    [InlineData("ValueTask System.IAsyncDisposable.DisposeAsync()")]
    public void Disposing_asynchronously_disposes_the_logic_and_then_the_connection(string declaration) => Assert.Equal("W08;closed;", Run(
        $$"""
        using System.Threading.Tasks;
        public sealed class Chip(IPort port) : System.IAsyncDisposable { {{declaration}} { port.Write([8], 0, 1); return default; } }
        {{Guarded}}
        """,
        "var device = new Device(wire); ((System.IAsyncDisposable)device).DisposeAsync().AsTask().Wait(); device.Dispose();"));

    [Fact]
    public async Task A_shared_operations_default_is_the_current_modes() => Assert.Equal(
        "1 2000 2000 2005 7",
        await Build.RunPortable(Sources.Wire, Port, Sources.App(
            """
            public sealed class Chip
            {
                public Chip(IPort port) { }
                public class IdleMode { public IdleMode(Chip chip) { } public void Enter() { } public int Read(int add = 0, int timeout = 1) => add + timeout; }
                public class RxMode { public RxMode(Chip chip) { } public void Enter() { } public int Read(int add = 0, int timeout = 2000) => add + timeout; }
            }
            [Aggregate(typeof(Wire), typeof(Chip))] public sealed partial class Device;
            """,
            """
            var device = new Device(wire);
            wire.Log = device.Read() + " " + device.EnterRx().Read() + " " + device.Read() + " " + device.Read(5) + " " + device.Read(timeout: 7);
            """)));

    [Fact]
    public void The_users_own_members_win_over_generated_ones_that_are_new() => Assert.Equal("1234", Run(
        """
        public sealed class Chip
        {
            public Chip(IIdlePort port) { }
            public interface IIdlePort { bool EndIdle(); }
            public int Reattach() => 1;
            public int IsReattached => 2;
            public int CancelWait() => 3;
            public int ConnectionClock => 4;
            public class WarmStart { public WarmStart(Chip chip) { } public bool Reattach() => true; }
        }
        [Aggregate(typeof(Wire), typeof(Chip))] public sealed partial class Device;
        """,
        "var device = new Device(wire); wire.Log = $\"{device.Reattach()}{device.IsReattached}{device.CancelWait()}{device.ConnectionClock}\";"));

    private static string Run(string declarations, string body) => new Build(Build.DotNet, Sources.Wire, Port, Policies, Sources.App(declarations, body)).Run();
}
