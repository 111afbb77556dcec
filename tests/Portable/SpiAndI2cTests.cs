using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static class SpiAndI2cTests
{
    [TestMethod]
    public static void A_held_chip_select_makes_one_frame_of_several_calls()
    {
        var chip = new FrameChip();
        using var spi = new SimulatedSpiConnection(chip);
        byte[] bytes = [0x01, 0x02, 0x03];

        spi.HoldChipSelect();
        spi.Write(bytes, 0, 1);
        spi.TransferFullDuplex(bytes, 0, bytes, 1, 2);
        Expect.Throws(typeof(InvalidOperationException), spi.HoldChipSelect);
        spi.ReleaseChipSelect();
        spi.ReleaseChipSelect();
        spi.Write(bytes, 0, 3);

        Assert.AreEqual("[010102][01FEFD]", chip.Seen);
    }

    [TestMethod]
    public static void A_failure_ends_a_held_frame_and_no_part_of_it_can_be_repeated()
    {
        var chip = new FrameChip();
        using var spi = new SimulatedSpiConnection(chip);
        byte[] bytes = [0x01, 0x02];
        spi.HoldChipSelect();
        spi.Write(bytes, 0, 1);

        Assert.IsTrue(Expect.Failure(Fault.Refuse, spi, () => spi.Write(bytes, 1, 1)).MayHaveLanded);
        Assert.Contains("held frame failed", Expect.Throws(typeof(ConnectionException), () => spi.Write(bytes, 1, 1)).Message);
        Assert.AreEqual("[01]", chip.Seen);

        spi.ReleaseChipSelect();
        Assert.IsFalse(Expect.Failure(Fault.Refuse, spi, () => spi.Write(bytes, 1, 1)).MayHaveLanded);
    }

    [TestMethod]
    public static void On_Linux_only_a_pin_can_be_held_and_Dispose_releases_it()
    {
        var chip = new FrameChip();
        var spi = new SimulatedSpiConnection(chip) { Profile = TargetProfile.Linux };
        Assert.Contains("HoldChipSelect", Expect.Throws(typeof(NotSupportedException), spi.HoldChipSelect).Message);

        spi.SelectsByPin = true;
        spi.HoldChipSelect();
        spi.Dispose();

        Assert.AreEqual("[]", chip.Seen);
    }

    [TestMethod]
    public static void Transfers_go_to_the_selected_address_and_then_to_the_changed_one()
    {
        using var i2c = new SimulatedI2cConnection(new SimulatedI2cBus());
        i2c.UseDefaults(0x29);
        TransferLog log = i2c.StartLog();

        i2c.SelectAddress(0x1E);
        Probe(i2c);
        i2c.SelectAddress(-1);
        Probe(i2c);
        i2c.SelectAddress(0x1E);
        i2c.ChangeAddress(0x30);
        Probe(i2c);
        i2c.SelectAddress(0x29);
        i2c.SelectAddress(-1);
        i2c.SelectBlock(1);
        Probe(i2c);

        Assert.AreEqual(0x1E, log[0].Address);
        Assert.AreEqual(0x29, log[1].Address);
        Assert.AreEqual(0x30, log[2].Address);
        Assert.AreEqual(0x31, log[3].Address);
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => i2c.SelectAddress(0x7F));
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => i2c.ChangeAddress(-1));
    }

    [TestMethod]
    public static void A_connection_that_has_one_drivers_address_refuses_another_driver()
    {
        using var left = new SimulatedI2cConnection(new SimulatedI2cBus());
        using var given = new SimulatedI2cConnection(new SimulatedI2cBus(), 0x77);
        left.UseDefaults(0x76);
        left.UseDefaults(0x76);
        given.UseDefaults(0x76);
        given.UseDefaults(0x44);

        Assert.Contains("0x44", Expect.Throws(typeof(InvalidOperationException), () => left.UseDefaults(0x44)).Message);
        Assert.AreEqual(0x76, left.Address);
        Assert.AreEqual(0x77, given.Address);
    }

    private static void Probe(SimulatedI2cConnection i2c) => i2c.TryRead(new byte[1], 0, 1);
}
