using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Tests;

/// <summary>A port may list any member that its connection has. tests/Portable runs such ports with our policies.</summary>
public class OpenPortTests
{
    private const string Counting = """
        public sealed class Counting
        {
            public static string Seen = "";
            public void BeforeConnectionCall(string member) => Seen += member + ";";
            public bool ShouldRetry(System.Exception error, int attempt, out int delayMilliseconds) => (delayMilliseconds = 0) > 0;
        }
        """;

    [Theory]
    [InlineData("", "")]
    [InlineData(", typeof(Counting)", "Swap;Same;Hidden;Extra;Renamed;")]
    public void Every_kind_of_member_is_forwarded_and_only_methods_are_transfers(string policy, string seen) => Assert.Equal(
        "2 1 True s 5 7 12 14 9 3 tick|" + seen,
        new Build(Build.DotNet, Sources.Wire, Counting, Sources.App(
            $$"""
            public interface IHidden { int Hidden(); }
            public sealed class Bus : IHidden
            {
                private int _cell = 3;
                public event System.Action<string>? Ticked;
                public int Level { get; set; }
                public int this[int index] => index + 1;
                public bool Swap(ref int result, out int error, byte[]? unused) { error = result++; return true; }
                public T Same<T>(T value) => value;
                public int Extra(int value, int more = 10) => value + more;
                public ref int Cell() => ref _cell;
                public int Other(int value) { Ticked?.Invoke("tick"); return value * 2; }
                int IHidden.Hidden() => 5;
            }
            public static class BusTraits
            {
                public static int Renamed(Bus bus, int value) => bus.Other(value);
                public static int Unused(Bus bus) => 0;
            }
            public sealed class Chip(Chip.IPort port)
            {
                public interface IPort
                {
                    event System.Action<string> Ticked;
                    int Level { get; set; }
                    int this[int index] { get; }
                    bool Swap(ref int result, out int error, byte[] unused);
                    T Same<T>(T attempt);
                    int Hidden();
                    int Extra(int value);
                    int Renamed(int value);
                    ref int Cell();
                }
                public string UseAll()
                {
                    string heard = "";
                    int first = 1;
                    port.Ticked += text => heard = text;
                    port.Level = 9;
                    bool swapped = port.Swap(ref first, out int second, []);
                    return $"{first} {second} {swapped} {port.Same("s")} {port.Hidden()} {port[6]} {port.Extra(2)} {port.Renamed(7)} {port.Level} {port.Cell()} {heard}";
                }
            }
            [Aggregate(typeof(Bus), typeof(Chip){{policy}}, ConnectionTraits = typeof(BusTraits))] public sealed partial class Device;
            """,
            "wire.Log = new Device(new Bus()).UseAll() + \"|\" + Counting.Seen;")).Run());

    [Fact]
    public async Task A_member_may_have_the_name_of_one_of_the_shared_copys() => Assert.Equal(
        "w1=5;release;w1=5;",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Bus(Wire wire)
            {
                public void WriteRegister(int address, int value) => wire.Log += "w" + address + "=" + value + ";";
                public void Release() => wire.Log += "release;";
            }
            public sealed class Chip(Chip.IPort port)
            {
                public interface IPort { void WriteRegister(int address, int value); void Release(); }
                public void Set() { port.WriteRegister(1, 5); port.Release(); }
                public static class Traits { public static class Cached { public const int Gain = 1; } }
            }
            [Aggregate(typeof(Bus), typeof(Chip))] public sealed partial class Device;
            """,
            "var device = new Device(new Bus(wire)); device.Set(); device.Recover();")));

    [Fact]
    public async Task A_dialects_port_is_open_and_a_connections_own_messages_need_no_Frame() => Assert.Equal(
        "4",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Can
            {
                public int ReadMessage(byte[] buffer) => 3;
                public int Nudge() => 1;
                public static class Traits { public const string Bus = "Can"; }
            }
            public sealed class Chip(Chip.IPort port)
            {
                public interface IPort { int Ask(); }
                public int Ask() => port.Ask();
                public sealed class CanDialect(CanDialect.IPort port)
                {
                    public interface IPort { int ReadMessage(byte[] buffer); int Nudge(); }
                    public int Ask() => port.ReadMessage(new byte[8]) + port.Nudge();
                }
            }
            [Aggregate(typeof(Can), typeof(Chip))] public sealed partial class Device;
            """,
            "wire.Log += new Device(new Can()).Ask();")));

    [Fact]
    public void An_aggregate_from_another_assembly_is_a_connection_with_its_time()
    {
        Build.Driver().RunGeneratorsAndUpdateCompilation(
            Build.Compile("Library", Build.DotNet, Sources.Wire, Sources.Thermometer, "[DeviceFramework.Aggregate(typeof(Wire), typeof(Chips.Chip))] public sealed partial class Inner;"),
            out Compilation generated,
            out _,
            TestContext.Current.CancellationToken);
        byte[] library = Build.Image(generated);

        var build = new Build([.. Build.DotNet, MetadataReference.CreateFromImage(library)], Sources.App(
            """
            public sealed class Chip(Chip.IPort port)
            {
                public interface IPort { int ReadId(); void Wait(int milliseconds); }
                public void Work() { port.Wait(5000); port.ReadId(); }
            }
            [Aggregate(typeof(Inner), typeof(Chip))] public sealed partial class Outer;
            """,
            "using (var outer = new Outer(new Inner(wire))) { wire.Log = \"\"; outer.Work(); }"));

        Assert.Equal("wait5000;WFER2;closed;", build.Run(library));
    }

    [Fact]
    public async Task An_interface_with_a_new_pins_member_that_is_not_meant_as_a_pin_stays_a_setting() => Assert.Equal(
        "3",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Chip
            {
                private readonly IReference _reference;
                public Chip(IPort port, IReference reference) => _reference = reference;
                public interface IPort;
                public interface IReference { double ReadVolts(); }
                public int Read() => (int)_reference.ReadVolts();
            }
            public sealed class Fixed : Chip.IReference { public double ReadVolts() => 3; }
            [Aggregate(typeof(Wire), typeof(Chip))] public sealed partial class Device;
            """,
            "wire.Log += new Device(wire, new Fixed()).Read();")));
}
