using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class StartTests
{
    [TestMethod]
    public static void A_late_start_sends_nothing_and_is_tried_at_each_operation_until_it_has_worked()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        var start = new StartOnFirstUse();
        bus.Unplug();
        using var radio = new LateRadio(bus, start);
        Assert.AreEqual(0, bus.Transfers);

        Expect.Throws(typeof(ConnectionException), () => radio.ReadLevel());
        Assert.IsFalse(start.IsStarted);
        bus.PlugIn();

        Expect.Traffic("W 02 01; W 01 00; W 04 R 00", bus, () => radio.ReadLevel());
        Expect.Traffic("W 04 R 00", bus, () => radio.ReadLevel());
        Assert.IsTrue(start.IsStarted && radio.Mode == LateRadio.OperatingMode.Idle);
    }

    [TestMethod]
    public static void A_mode_asked_for_while_the_chip_was_absent_is_the_one_it_starts_in()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        using var radio = new LateRadio(bus);
        Expect.Failure(Fault.Refuse, bus, () => radio.EnterReceive(), afterTransfers: 1);

        Expect.Traffic("W 02 01; W 01 01; W 04 R 00", bus, () => radio.Measure());
    }

    [TestMethod]
    public static void Reattach_writes_nothing_and_learns_the_mode_and_the_settings_that_a_recovery_needs()
    {
        RegisterFile chip = LeftReceiving();
        var bus = new SimulatedI2cConnection(chip);
        TransferLog log = bus.StartLog();

        using var radio = I2cRadio.Reattach(bus);

        Assert.AreEqual("W 01 R 01; W 02 R 0A; W 10 R 33; W 03 R 00; W 02 R 0A", log.ToString());
        Assert.IsTrue(radio.IsReattached && radio.Mode == I2cRadio.OperatingMode.Receive);
        chip.PowerCycle();
        radio.Recover();
        Assert.AreEqual("1 10 51", $"{chip.Peek(Radio.Control)} {chip.Peek(Radio.Gain)} {chip.Peek(Radio.Channel)}");
    }

    [TestMethod]
    public static void What_the_chip_cannot_tell_the_app_says()
    {
        RegisterFile chip = LeftReceiving();
        chip.Poke(Radio.Control, 0x00);

        using var radio = I2cRadio.Reattach(new SimulatedI2cConnection(chip), I2cRadio.OperatingMode.Transmit);

        Assert.AreEqual(2000, radio.Measure());
    }

    [TestMethod]
    public static void A_chip_that_lost_power_is_started_cold_and_the_app_can_tell()
    {
        RegisterFile chip = LeftReceiving();
        chip.PowerCycle();

        using var radio = I2cRadio.Reattach(new SimulatedI2cConnection(chip));

        Assert.IsTrue(!radio.IsReattached && radio.Mode == I2cRadio.OperatingMode.Idle);
        Assert.AreEqual(1, chip.Peek(Radio.Gain));
    }

    [TestMethod]
    public static void A_Reattach_that_fails_closes_the_connection()
    {
        var bus = new SimulatedI2cConnection(LeftReceiving());

        Expect.Failure(Fault.Refuse, bus, () => I2cRadio.Reattach(bus), afterTransfers: 3);

        Assert.IsTrue(bus.IsDisposed);
    }

    [TestMethod]
    public static void Reattach_is_a_start_so_a_late_one_does_not_follow_it()
    {
        var bus = new SimulatedI2cConnection(LeftReceiving());
        using var radio = LateRadio.Reattach(bus);

        Expect.Traffic("W 04 R 00", bus, () => radio.Measure());
    }

    [TestMethod]
    public static void After_Dispose_an_operation_throws_and_touches_no_pin()
    {
        var supply = new SimulatedPin();
        var radio = new PoweredRadio(new SimulatedI2cConnection(new RegisterFile()), new PowerPin(supply));
        PoweredRadio.ReceiveView view = radio.EnterReceive();
        radio.Dispose();
        radio.Dispose();
        int writes = supply.Writes;

        Expect.Throws(typeof(ObjectDisposedException), () => radio.ReadGain());
        Expect.Throws(typeof(ObjectDisposedException), () => radio.EnterReceive());
        Expect.Throws(typeof(ObjectDisposedException), () => view.Tune(1));
        Expect.Throws(typeof(ObjectDisposedException), radio.Recover);

        Assert.AreEqual(writes, supply.Writes);
    }

    // The aggregate is lost and not disposed, as when a board goes into deep sleep.
    private static RegisterFile LeftReceiving()
    {
        var chip = new RegisterFile();
        var radio = new I2cRadio(new SimulatedI2cConnection(chip));
        radio.SetGain(0x0A);
        radio.EnterReceive().Tune(0x33);
        return chip;
    }

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(StartOnFirstUse))]
    private sealed partial class LateRadio;

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(PowerPin), typeof(Locking))]
    private sealed partial class PoweredRadio;
}
