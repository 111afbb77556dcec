namespace DeviceFramework.Generator.Tests;

public class DialectAndPinTests
{
    private const string Pin = """
        public sealed class Pin(Wire wire, string name) : DeviceFramework.IInputOutputPin
        {
            public bool Read() => true;
            public bool WaitFor(bool high, int timeoutMilliseconds) { wire.Log += name + "?" + timeoutMilliseconds.ToString() + ";"; return true; }
            public void Write(bool high) => wire.Log += name + (high ? "+;" : "-;");
        }
        """;

    private const string Display = """
        public sealed class Display(Display.IPort port, int contrast = 0x7F)
        {
            public interface IPort { void WriteCommand(int command); }
            public void Initialize() => port.WriteCommand(contrast);
            public sealed class I2cDialect(I2cDialect.IPort port)
            {
                public interface IPort { void Write(byte[] b, int o, int c); }
                public void WriteCommand(int command) => port.Write([0, (byte)command], 0, 2);
            }
            public sealed class SpiDialect(SpiDialect.IPort port, SpiDialect.IPin dataCommand)
            {
                public interface IPort { void Write(byte[] b, int o, int c); void Wait(int milliseconds); }
                public interface IPin { void Write(bool high); }
                public void Initialize() => port.Wait(3);
                public void WriteCommand(int command) { dataCommand.Write(false); port.Write([(byte)command], 0, 1); }
            }
        }
        """;

    [Theory]
    [InlineData("I2c", "wire", "W007F;W007F;")]
    [InlineData("Spi", "wire, new Pin(wire, \"dc\"), contrast: 1", "wait3;dc-;W01;wait3;dc-;W01;")]
    public async Task A_dialect_serves_the_drivers_own_members_and_brings_its_parameters(string bus, string arguments, string expected) => Assert.Equal(
        expected,
        await Build.RunPortable(Sources.Wire, Pin, Display, Sources.App(
            $"[Aggregate(typeof(Wire), typeof(Display), Bus = \"{bus}\")] public sealed partial class Device;",
            $"new Device({arguments}).Recover();")));

    [Theory]
    [InlineData(
        "public void ReadRegisters(int a, byte[] b, int o, int c) => port.WriteRead([0x41, (byte)a], 0, 2, b, o, c); public void WriteRegisters(int a, byte[] b, int o, int c) => port.Write([0x40, (byte)a, b[o]], 0, 3);")]
    [InlineData(
        "public int ReadRegister(int a) { var b = new byte[1]; port.WriteRead([0x41, (byte)a], 0, 2, b, 0, 1); return b[0]; } public void WriteRegister(int a, int v) => port.Write([0x40, (byte)a, (byte)v], 0, 3);")]
    [InlineData(
        "public void WriteRead(byte[] w, int wo, int wc, byte[] r, int ro, int rc) => port.WriteRead([0x41, w[wo]], 0, 2, r, ro, rc); public void Write(byte[] b, int o, int c) => port.Write([0x40, b[o], b[o + 1]], 0, 3);")]
    public async Task The_shared_copy_sits_above_whatever_a_dialect_offers(string members) => Assert.Equal(
        "W410AR1;W400A09;",
        await Build.RunPortable(Sources.Wire, Sources.App(
            $$"""
            public sealed class Expander(Expander.IPort port)
            {
                public interface IPort { void UpdateRegister(int a, int m, int v); }
                public void Set() => port.UpdateRegister(0x0A, 8, 8);
                public static class Traits { public static class Cached { public const int Iocon = 0x0A; } }
                public sealed class SpiDialect(SpiDialect.IPort port)
                {
                    public interface IPort { void Write(byte[] b, int o, int c); void WriteRead(byte[] w, int wo, int wc, byte[] r, int ro, int rc); }
                    {{members}}
                }
            }
            [Aggregate(typeof(Wire), typeof(Expander))] public sealed partial class Device;
            """,
            "var device = new Device(wire); device.Set(); device.Set();")));

    [Fact]
    public async Task A_dialects_frame_replaces_the_logics_and_its_write_carries_a_try() => Assert.Equal(
        "WEE05;R8;3",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Meter(Meter.IPort port)
            {
                public interface IPort { bool TryWrite(byte[] b, int o, int c); void DiscardInput(); int ReadMessage(byte[] b); }
                public static int Frame(byte[] b, int o, int c) => 1;
                public int Ask() { port.DiscardInput(); return port.TryWrite([5], 0, 1) ? port.ReadMessage(new byte[4]) : -1; }
                public static class Traits { public const int MaxMessageBytes = 4; }
                public sealed class TcpDialect(TcpDialect.IPort port)
                {
                    public interface IPort { void Write(byte[] b, int o, int c); }
                    public int Frame(byte[] b, int o, int c) => c < 3 ? 0 : 3;
                    public void Write(byte[] b, int o, int c) => port.Write([0xEE, b[o]], 0, 2);
                }
            }
            [Aggregate(typeof(Wire), typeof(Meter))] public sealed partial class Device;
            """,
            "int length = new Device(wire).Ask(); wire.Log += length.ToString();")));

    [Theory]
    [InlineData("new Pin(wire, \"reset\")", "reset-;wait9;")]
    [InlineData("new Pin(wire, \"reset\"), ready: new Pin(wire, \"ready\")", "reset-;ready?9;")]
    [InlineData("null!", "closed;reset")]
    public async Task Pins_are_the_frameworks_and_may_be_optional(string arguments, string expected) => Assert.Equal(
        expected,
        await Build.RunPortable(Sources.Wire, Pin, Sources.App(
            """
            public sealed class Radio(Radio.IPort port, Radio.IReset reset, Radio.IReady? ready = null)
            {
                public interface IPort { void Wait(int milliseconds); }
                public interface IReset { void Write(bool high); }
                public interface IReady { bool Read(); bool WaitFor(bool high, int timeoutMilliseconds); }
                public void Initialize() { reset.Write(false); if (ready == null) port.Wait(9); else ready.WaitFor(ready.Read(), 9); }
            }
            [Aggregate(typeof(Wire), typeof(Radio))] public sealed partial class Device;
            """,
            $"try {{ _ = new Device(wire, {arguments}); }} catch (System.ArgumentNullException error) {{ wire.Log += error.ParamName; }}")));
}
