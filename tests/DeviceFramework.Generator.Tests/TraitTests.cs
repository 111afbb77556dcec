namespace DeviceFramework.Generator.Tests;

/// <summary>How traits lay registers out on the wire. The wire answers 01, 02, 03 and so on.</summary>
public class TraitTests
{
    private const string Spi = "public static class I2c; public static class Spi { public const int ReadFlag = 0x80; public const int BurstFlag = 0x40; }";

    [Theory]
    [InlineData("", "", "W12R1;=1;W1234;W12R2;W12AABB;")]
    [InlineData("public const int RegisterBytes = 2;", "", "W12R2;=102;W121234;W12R2;W12AABB;")]
    [InlineData("public const int RegisterBytes = 3; public const bool LowByteFirst = true;", "", "W12R3;=30201;W12341200;W12R2;W12AABB;")]
    [InlineData("public const byte RegisterBytes = 4;", "", "W12R4;=1020304;W1200001234;W12R2;W12AABB;")]
    [InlineData("public const int AddressBytes = 2;", "", "W0012R1;=1;W001234;W0012R2;W0012AABB;")]
    [InlineData("public const int AddressBytes = 2; public const bool AddressLowByteFirst = true;", "", "W1200R1;=1;W120034;W1200R2;W1200AABB;")]
    [InlineData("public const int WriteFlag = 0x80;", "", "W12R1;=1;W9234;W12R2;W92AABB;")]
    [InlineData("public const int ReadFlag = 0x10;", "", "W12R1;=1;W0234;W12R2;W02AABB;")]
    [InlineData(Spi, ", Bus = \"Spi\"", "W92R1;=1;W1234;WD2R2;W52AABB;")]
    [InlineData(Spi, ", Bus = \"I2c\"", "W12R1;=1;W1234;W12R2;W12AABB;")]
    [InlineData(Spi, ", Bus = \"Spi\", DeviceTraits = typeof(Clone)", "W92R1;=1;W1234;WB2R2;W32AABB;")]
    [InlineData("public static class I2c { public const int Address = 1; } public static class Spi { public const int ClockMode = 3; }", "", "W12R1;=1;W1234;W12R2;W12AABB;")]
    [InlineData("public static class Can { public const string Bus = \"Can\"; public const int Id = 5; public const int ReadFlag = 1; }", "", "W13R1;=1;W1234;W13R2;W12AABB;")]
    [InlineData("public static class Pulse { public const bool IdleHigh = true; public const int Other = 1; }", "", "W12R1;=1;W1234;W12R2;W12AABB;")]
    [InlineData("public static class Pulse { public const string Bus = \"Pulse\"; public const int IdleHigh = 1; }", "", "W12R1;=1;W1234;W12R2;W12AABB;")]
    public async Task Registers_go_on_the_wire_as_the_traits_say(string traits, string arguments, string expected) => Assert.Equal(
        expected,
        await Build.RunPortable(Sources.Wire, Sources.App(
            $$"""
            public sealed class Chip(Chip.IPort port)
            {
                public interface IPort
                {
                    int ReadRegister(int a);
                    void WriteRegister(int a, int v);
                    void ReadRegisters(int a, byte[] b, int o, int c);
                    void WriteRegisters(int a, byte[] b, int o, int c);
                }
                public int Get() => port.ReadRegister(0x12);
                public void Rest()
                {
                    port.WriteRegister(0x12, 0x1234);
                    port.ReadRegisters(0x12, new byte[3], 1, 2);
                    port.WriteRegisters(0x12, [0, 0xAA, 0xBB], 1, 2);
                }
                public static class Traits { {{traits}} }
            }
            public static class Clone { public static class Spi { public const int BurstFlag = 0x20; } }
            [Aggregate(typeof(Wire), typeof(Chip){{arguments}})] public sealed partial class Device;
            """,
            """var device = new Device(wire); int value = device.Get(); wire.Log += "=" + value.ToString("X") + ";"; device.Rest();""")));

    [Fact]
    public async Task A_write_only_chip_needs_no_read_to_be_recovered() => Assert.Equal(
        "W0507;W0507;",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Out(Wire wire) { public void Write(byte[] b, int o, int c) => wire.Write(b, o, c); }
            public sealed class Dac(Dac.IPort port)
            {
                public interface IPort { void WriteRegisters(int a, byte[] b, int o, int c); }
                public void Set(byte level) => port.WriteRegisters(5, [level], 0, 1);
                public static class Traits { public static class Cached { public const int Level = 5; } }
            }
            [Aggregate(typeof(Out), typeof(Dac))] public sealed partial class Device;
            """,
            "var device = new Device(new Out(wire)); device.Set(7); device.Recover();")));
}
