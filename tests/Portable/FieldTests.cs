using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class FieldTests
{
    private const int Setting = 0x01;
    private const int Status = 0x02;
    private const int Gain = 0b11 << 3;

    [TestMethod]
    public static void A_field_is_shifted_and_the_other_bits_are_kept()
    {
        var model = new RegisterFile();
        model.Poke(Setting, 0xE7);
        var bus = new SimulatedI2cConnection(model);
        using var chip = new WithCopy(bus);

        Expect.Traffic("W 01 R E7; W 01 F7", bus, () => chip.Write(Setting, Gain, 2));
        Expect.Traffic("", bus, () => Assert.AreEqual(2, chip.Read(Setting, Gain)));
    }

    [TestMethod]
    public static void A_field_may_hold_the_top_bit_of_a_wide_register()
    {
        const int Top = unchecked((int)0xF0000000);
        var bus = new SimulatedI2cConnection(new RegisterFile(registerBytes: 4));
        using var chip = new Wide(bus);

        Expect.Traffic("W 02 R 00 00 00 00; W 02 90 00 00 00", bus, () => chip.Write(Status, Top, 9));
        Assert.AreEqual(9, chip.Read(Status, Top));
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => chip.Write(Status, Top, 16));
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => chip.Write(Status, Top, -1));
    }

    [TestMethod]
    public static void A_value_that_does_not_fit_is_refused_before_anything_is_sent()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        using var chip = new WithCopy(bus);

        Expect.Traffic("", bus, () =>
        {
            Expect.Throws(typeof(ArgumentOutOfRangeException), () => chip.Write(Setting, Gain, 4));
            Expect.Throws(typeof(ArgumentOutOfRangeException), () => chip.Write(Setting, Gain, -1));
            Expect.Throws(typeof(ArgumentOutOfRangeException), () => chip.Write(Setting, 0, 0));
            Expect.Throws(typeof(ArgumentOutOfRangeException), () => chip.Await(Setting, Gain, 4, 10));
        });
    }

    [TestMethod]
    public static void A_wait_asks_the_chip_and_lasts_until_its_time_out()
    {
        var model = new RegisterFile();
        var bus = new SimulatedI2cConnection(model);
        using var chip = new WithCopy(bus);
        chip.Write(Setting, Gain, 1);
        model.Poke(Setting, 0x18);

        Expect.Traffic("W 01 R 18", bus, () => Assert.IsTrue(chip.Await(Setting, Gain, 3, 0)));

        long start = bus.Milliseconds;
        Assert.IsFalse(chip.Await(Setting, Gain, 1, 25));
        long waited = bus.Milliseconds - start;
        Assert.IsTrue(waited >= 25 && waited < 30, "It waited " + waited + " ms.");
    }

    public class FieldChip(FieldChip.IPort port)
    {
        public interface IPort
        {
            int ReadField(int address, int mask);

            void WriteField(int address, int mask, int value);

            bool WaitForField(int address, int mask, int value, int timeoutMilliseconds);
        }

        public int Read(int address, int mask) => port.ReadField(address, mask);

        public void Write(int address, int mask, int value) => port.WriteField(address, mask, value);

        public bool Await(int address, int mask, int value, int milliseconds) => port.WaitForField(address, mask, value, milliseconds);
    }

    private static class OneCached
    {
        public static class Cached
        {
            public const int Setting = FieldTests.Setting;
        }
    }

    private static class FourBytes
    {
        public const int RegisterBytes = 4;
    }

    [Aggregate(typeof(SimulatedI2cConnection), typeof(FieldChip), DeviceTraits = typeof(OneCached))]
    private sealed partial class WithCopy;

    [Aggregate(typeof(II2cConnection), typeof(FieldChip), DeviceTraits = typeof(FourBytes))]
    private sealed partial class Wide;
}
