using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class RegisterTests
{
    private const int Setting = 0x01;
    private const int Status = 0x02;

    [TestMethod]
    public static void A_cached_register_is_read_once_and_any_other_every_time()
    {
        using Narrow chip = Open(out SimulatedI2cConnection bus);

        Expect.Traffic("W 01 R 00; W 02 R 00", bus, () => chip.ReadBoth());
        Expect.Traffic("W 02 R 00", bus, () => chip.ReadBoth());
        chip.Forget();
        Expect.Traffic("W 01 R 00; W 02 R 00", bus, () => chip.ReadBoth());
    }

    [TestMethod]
    public static void An_update_keeps_the_other_bits_and_sends_nothing_if_they_are_set()
    {
        using Narrow chip = Open(out SimulatedI2cConnection bus);
        chip.Write(Setting, 0xA5);

        Expect.Traffic("W 01 A3", bus, () => chip.Update(Setting, 0x0F, 0xF3));
        Expect.Traffic("", bus, () => chip.Update(Setting, 0x0F, 0x03));
        Expect.Traffic("W 01 A3", bus, () => chip.Write(Setting, 0xA3));
    }

    [TestMethod]
    public static void A_trigger_is_not_remembered()
    {
        using Narrow chip = Open(out SimulatedI2cConnection bus);
        chip.Write(Setting, 0x01);

        Expect.Traffic("W 01 81", bus, () => chip.Trigger(Setting, 0x80));
        Expect.Traffic("W 01 03", bus, () => chip.Update(Setting, 0x02, 0x02));
    }

    [TestMethod]
    public static void After_a_failed_write_the_chip_is_asked_and_no_write_is_skipped()
    {
        using Narrow chip = Open(out SimulatedI2cConnection bus);
        chip.Write(Setting, 0x01);

        Expect.Failure(Fault.FailAfterLanding, bus, () => chip.Write(Setting, 0x02));

        Assert.AreEqual(0x02, chip.Read(Setting));
        Expect.Traffic("W 01 R 02; W 01 01", bus, () => chip.Update(Setting, 0xFF, 0x01));

        Expect.Failure(Fault.Refuse, bus, () => chip.Write(Setting, 0x02));

        Expect.Traffic("W 01 R 01; W 01 01", bus, () => chip.Update(Setting, 0xFF, 0x01));
        Expect.Traffic("", bus, () => chip.Read(Setting));
    }

    [TestMethod]
    public static void A_burst_goes_to_the_chip_and_a_written_one_reaches_the_copy()
    {
        using Narrow chip = Open(out SimulatedI2cConnection bus);
        byte[] buffer = new byte[4];

        Expect.Traffic("W 00 11 22 33", bus, () => chip.WriteBurst(0x00, [0xFF, 0x11, 0x22, 0x33], 1, 3));
        Expect.Traffic("", bus, () => Assert.AreEqual(0x22, chip.Read(Setting)));
        Expect.Traffic("W 01 R 22 33", bus, () => chip.ReadBurst(Setting, buffer, 2, 2));
        Assert.AreEqual(0x002233, (buffer[1] << 16) | (buffer[2] << 8) | buffer[3]);
    }

    [TestMethod]
    public static void Wide_registers_go_high_byte_first_and_read_as_unsigned()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile(registerBytes: 2));
        using var chip = new Wide(bus);

        Expect.Traffic("W 02 FE DC", bus, () => chip.Write(Status, 0xFEDC));
        Assert.AreEqual(0xFEDC, chip.Read(Status));
    }

    [TestMethod]
    public static void A_32_bit_register_with_its_top_bit_set_is_a_negative_int_in_every_way()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        using var chip = new LittleEndian(bus);

        Expect.Traffic("W 02 00 FF FF FF", bus, () => chip.Write(Status, -256));
        Assert.AreEqual(-16, chip.Read(Status) >> 4);
        Assert.AreEqual(-256L, chip.Read(Status));
    }

    [TestMethod]
    public static void The_same_logic_sets_the_read_flag_on_SPI()
    {
        var bus = new SimulatedSpiConnection(new RegisterFile());
        using var chip = new OnSpi(bus);

        Expect.Traffic("W 02 5A", bus, () => chip.Write(Status, 0x5A));
        Expect.Traffic("W 82 R 5A", bus, () => chip.Read(Status));
    }

    private static Narrow Open(out SimulatedI2cConnection bus)
    {
        bus = new SimulatedI2cConnection(new RegisterFile());
        return new Narrow(bus);
    }

    /// <summary>Logic that hands its port to the test.</summary>
    internal sealed class Probe(Probe.IPort port)
    {
        public interface IPort
        {
            int ReadRegister(int address);

            void WriteRegister(int address, int value);

            void ReadRegisters(int address, byte[] buffer, int offset, int count);

            void WriteRegisters(int address, byte[] buffer, int offset, int count);

            void UpdateRegister(int address, int mask, int value);

            void TriggerRegister(int address, int bits);

            void ForgetRegisters();
        }

        public int Read(int address) => port.ReadRegister(address);

        public int ReadBoth() => Read(Setting) + Read(Status);

        public void Write(int address, int value) => port.WriteRegister(address, value);

        public void ReadBurst(int address, byte[] buffer, int offset, int count) => port.ReadRegisters(address, buffer, offset, count);

        public void WriteBurst(int address, byte[] buffer, int offset, int count) => port.WriteRegisters(address, buffer, offset, count);

        public void Update(int address, int mask, int value) => port.UpdateRegister(address, mask, value);

        public void Trigger(int address, int bits) => port.TriggerRegister(address, bits);

        public void Forget() => port.ForgetRegisters();

        public static class Traits
        {
            public static class I2c
            {
                public const int Address = 0x20;
            }

            public static class Spi
            {
                public const int ReadFlag = 0x80;
            }

            public static class Cached
            {
                public const int Setting = RegisterTests.Setting;
            }
        }
    }

    internal static class TwoBytes
    {
        public const int RegisterBytes = 2;
    }

    internal static class FourBytesLowFirst
    {
        public const int RegisterBytes = 4;
        public const bool LowByteFirst = true;
    }

    [Aggregate(typeof(II2cConnection), typeof(Probe))]
    internal sealed partial class Narrow;

    [Aggregate(typeof(II2cConnection), typeof(Probe), DeviceTraits = typeof(TwoBytes))]
    internal sealed partial class Wide;

    [Aggregate(typeof(II2cConnection), typeof(Probe), DeviceTraits = typeof(FourBytesLowFirst))]
    internal sealed partial class LittleEndian;

    [Aggregate(typeof(ISpiConnection), typeof(Probe))]
    internal sealed partial class OnSpi;
}
