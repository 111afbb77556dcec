namespace DeviceFramework.Generator.Tests;

/// <summary>Each way that a connection can have a capability.</summary>
public class CapabilityTests
{
    private const string Echo = """
        public sealed class Echo(Echo.IPort port)
        {
            public interface IPort { int Read(byte[] b, int o, int c); void Write(byte[] b, int o, int c); }
            public void Run() { var b = new byte[2]; port.Write(b, 0, port.Read(b, 0, 2)); }
        }
        """;

    [Fact]
    public async Task Logic_and_a_connection_that_name_no_framework_type_compose() => Assert.Equal(
        "W0160A0;W0161A0;W01E1A0;wait35;W00R2;258;W0160A0;W0160E0;W00R2;772;closed;",
        await Build.RunPortable(Sources.Wire, Sources.Thermometer, Sources.App(
            "[Aggregate(typeof(Wire), typeof(Chips.Chip))] public sealed partial class Device;",
            """
            using (var device = new Device(wire))
            {
                int first = device.Read();
                wire.Log += first.ToString() + ";";
                device.EnterContinuous().SetRate(3);
                int second = device.Read();
                wire.Log += second.ToString() + ";";
            }
            """)));

    [Fact]
    public async Task Interfaces_serve_even_when_implemented_explicitly() => Assert.Equal(
        "R2;W0102;closed;",
        await Build.RunPortable(Sources.Wire, Echo, Sources.App(
            """
            public sealed class Hidden(Wire wire) : IReadable, IWriteable, System.IDisposable
            {
                int IReadable.Read(byte[] b, int o, int c) => wire.Read(b, o, c);
                void IWriteable.Write(byte[] b, int o, int c) => wire.Write(b, o, c);
                void System.IDisposable.Dispose() => wire.Dispose();
            }
            [Aggregate(typeof(Hidden), typeof(Echo))] public sealed partial class Device;
            """,
            "using (var device = new Device(new Hidden(wire))) device.Run();")));

    [Fact]
    public async Task An_interface_connection_is_closed_and_gives_the_time_if_the_object_can() => Assert.Equal(
        "wait7;closed;",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Timed(Wire wire) : IWriteable, IClock, System.IDisposable
            {
                public long Milliseconds => 7;
                public void Write(byte[] b, int o, int c) { }
                public void Wait(int milliseconds) => wire.Wait(milliseconds);
                public void Dispose() => wire.Dispose();
            }
            public sealed class Sleeper(Sleeper.IPort port)
            {
                public interface IPort { void Wait(int milliseconds); long Milliseconds { get; } }
                public void Nap() => port.Wait((int)port.Milliseconds);
            }
            [Aggregate(typeof(IWriteable), typeof(Sleeper))] public sealed partial class Device;
            """,
            "using (var device = new Device(new Timed(wire))) device.Nap();")));

    [Fact]
    public void A_stream_serves_as_it_is() => Assert.Equal(
        "07-08-07-08",
        new Build(Build.DotNet, Sources.Wire, Echo, Sources.App(
            "[Aggregate(typeof(System.IO.Stream), typeof(Echo))] public sealed partial class Device;",
            """
            byte[] bytes = [7, 8, 0, 0];
            new Device(new System.IO.MemoryStream(bytes)).Run();
            wire.Log = System.BitConverter.ToString(bytes);
            """)).Run());

    [Fact]
    public async Task A_sealed_third_party_type_serves_through_external_traits() => Assert.Equal(
        "R2;W0102;closed;",
        await Build.RunPortable(Sources.Wire, Echo, Sources.App(
            """
            public sealed class Vendor(Wire wire)
            {
                public int Receive(byte[] into, int length) => wire.Read(into, 0, length);
                public void Transmit(byte[] from, int length) => wire.Write(from, 0, length);
                public void Shutdown() => wire.Dispose();
            }
            public static class VendorTraits
            {
                public const string Bus = "Serial";
                public static int Read(Vendor vendor, byte[] buffer, int offset, int count) => vendor.Receive(buffer, count);
                public static void Write(Vendor vendor, byte[] buffer, int offset, int count) => vendor.Transmit(buffer, count);
                public static void Dispose(Vendor vendor) => vendor.Shutdown();
            }
            [Aggregate(typeof(Vendor), typeof(Echo), ConnectionTraits = typeof(VendorTraits))] public sealed partial class Device;
            """,
            "using (var device = new Device(new Vendor(wire))) device.Run();")));

    [Fact]
    public async Task Memory_mapped_registers_are_called_directly_and_keep_their_width() => Assert.Equal(
        "read1;1=12345678;2=1;3=2;read2;read3;1,2,12345678",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Block(Wire wire)
            {
                private readonly int[] _words = [0, 0x12345600, 0, 0];
                public int ReadRegister(int address) { wire.Log += "read" + address.ToString() + ";"; return _words[address]; }
                public void WriteRegister(int address, int value) { wire.Log += address.ToString() + "=" + value.ToString("X") + ";"; _words[address] = value; }
            }
            public sealed class Card(Card.IPort port)
            {
                public interface IPort
                {
                    int ReadRegister(int a);
                    void UpdateRegister(int a, int m, int v);
                    void ReadRegisters(int a, byte[] b, int o, int c);
                    void WriteRegisters(int a, byte[] b, int o, int c);
                }
                public string Run()
                {
                    port.UpdateRegister(1, 0xFF, 0x78);
                    port.WriteRegisters(2, [9, 1, 2], 1, 2);
                    var back = new byte[3];
                    port.ReadRegisters(2, back, 1, 2);
                    return back[1].ToString() + "," + back[2].ToString() + "," + port.ReadRegister(1).ToString("X");
                }
                public static class Traits { public static class Cached { public const int Control = 1; } }
            }
            [Aggregate(typeof(Block), typeof(Card))] public sealed partial class Device;
            """,
            "string result = new Device(new Block(wire)).Run(); wire.Log += result;")));

    [Fact]
    public async Task Try_members_fall_back_on_the_kind_of_error() => Assert.Equal(
        "False,False,True,True,Timeout",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Bus
            {
                public int Error = -1;
                public void Write(byte[] b, int o, int c) { if (Error >= 0) throw new ConnectionException((ConnectionErrorKind)Error, "no"); }
                public int Read(byte[] b, int o, int c) { Write(b, o, c); b[o] = 5; return 1; }
            }
            public sealed class Memory(Memory.IPort port)
            {
                public interface IPort { bool TryWrite(byte[] b, int o, int c); bool TryRead(byte[] b, int o, int c); }
                public string Put() => port.TryWrite([1], 0, 1).ToString() + ",";
                public string Get() { var b = new byte[3]; return (port.TryRead(b, 0, 3) && b[2] == 5).ToString() + ","; }
            }
            [Aggregate(typeof(Bus), typeof(Memory))] public sealed partial class Device;
            """,
            """
            var bus = new Bus { Error = (int)ConnectionErrorKind.AddressNotAcknowledged };
            var device = new Device(bus);
            wire.Log = device.Put();
            bus.Error = (int)ConnectionErrorKind.DataNotAcknowledged;
            wire.Log += device.Get();
            bus.Error = -1;
            wire.Log += device.Put() + device.Get();
            bus.Error = (int)ConnectionErrorKind.Timeout;
            try { device.Put(); } catch (ConnectionException error) { wire.Log += error.Kind.ToString(); }
            """)));

    [Fact]
    public async Task A_connection_takes_the_traits_that_its_parameters_name() => Assert.Equal(
        "mode 3, 5000000 Hz, 8 bits",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Spi(Wire wire)
            {
                public void UseDefaults(int maxHertz, int clockMode = 0, int bits = 8) =>
                    wire.Log += "mode " + clockMode.ToString() + ", " + maxHertz.ToString() + " Hz, " + bits.ToString() + " bits";
                public static class Traits { public const string Bus = "Spi"; }
            }
            public sealed class Chip
            {
                public Chip(IPort port) { }
                public interface IPort;
                public static class Traits
                {
                    public static class I2c { public const int Address = 1; }
                    public static class Spi { public const int ClockMode = 3; public const int MaxHertz = 5_000_000; }
                }
            }
            [Aggregate(typeof(Spi), typeof(Chip))] public sealed partial class Device;
            """,
            "_ = new Device(new Spi(wire));")));

    [Fact]
    public async Task A_constructor_that_fails_closes_the_connection() => Assert.Equal(
        "closed;wrong chip",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Chip
            {
                public Chip(IPort port) { }
                public interface IPort;
                public void Initialize() => throw new System.IO.IOException("wrong chip");
            }
            [Aggregate(typeof(Wire), typeof(Chip))] public sealed partial class Device;
            """,
            "try { _ = new Device(wire); } catch (System.IO.IOException error) { wire.Log += error.Message; }")));
}
