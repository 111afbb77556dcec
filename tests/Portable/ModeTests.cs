using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static class ModeTests
{
    [TestMethod]
    public static void The_constructor_initializes_and_enters_the_initial_mode()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        TransferLog log = bus.StartLog();

        using var radio = new I2cRadio(bus);

        Assert.AreEqual("W 02 01; W 01 00", log.ToString());
        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Idle);
    }

    [TestMethod]
    public static void Entering_the_current_mode_sends_nothing_and_gives_the_same_view()
    {
        using I2cRadio radio = Open(out SimulatedI2cConnection bus);
        I2cRadio.ReceiveView view = radio.EnterReceive();

        Expect.Traffic("", bus, () => Assert.AreSame(view, radio.EnterReceive()));
    }

    [TestMethod]
    public static void A_switch_exits_the_old_mode_and_passes_through_the_one_that_the_new_mode_names()
    {
        using I2cRadio radio = Open(out SimulatedI2cConnection bus);
        radio.EnterReceive();

        Expect.Traffic("W 01 E1; W 01 00; W 01 02", bus, () => radio.EnterTransmit());
    }

    [TestMethod]
    public static void An_operation_of_several_modes_goes_to_the_current_one()
    {
        using I2cRadio radio = Open(out _);

        radio.EnterReceive();
        Assert.AreEqual(1000, radio.Measure());
        radio.EnterTransmit();
        Assert.AreEqual(2000, radio.Measure());
    }

    [TestMethod]
    public static void An_operation_that_the_mode_lacks_names_the_modes_and_sends_nothing()
    {
        using I2cRadio radio = Open(out SimulatedI2cConnection bus);
        TransferLog log = bus.StartLog();

        string message = Expect.Throws(typeof(InvalidOperationException), () => radio.Measure()).Message;

        Assert.AreEqual("Measure needs mode Receive or Transmit, but the mode is Idle.", message);
        Assert.AreEqual(0, log.Count);
    }

    [TestMethod]
    public static void A_view_is_refused_until_its_mode_is_back()
    {
        using I2cRadio radio = Open(out SimulatedI2cConnection bus);
        I2cRadio.ReceiveView view = radio.EnterReceive();
        radio.EnterTransmit();

        Expect.Traffic("", bus, () => Assert.AreEqual(
            "Tune needs mode Receive, but the mode is Transmit.", Expect.Throws(typeof(InvalidOperationException), () => view.Tune(3)).Message));
        radio.EnterReceive();
        Expect.Traffic("W 10 R 00; W 10 03", bus, () => view.Tune(3));
    }

    [TestMethod]
    public static void After_a_failed_switch_the_mode_is_unknown_and_the_next_switch_works()
    {
        using I2cRadio radio = Open(out SimulatedI2cConnection bus);

        Expect.Failure(Fault.FailAfterLanding, bus, () => radio.EnterReceive());

        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Unknown);
        Expect.Traffic("W 01 00", bus, () => radio.EnterIdle());
    }

    [TestMethod]
    public static void A_switch_through_another_mode_may_fail_at_any_step()
    {
        for (int step = 0; step < 3; step++)
        {
            using I2cRadio radio = Open(out SimulatedI2cConnection bus);
            radio.EnterReceive();

            Expect.Failure(Fault.Refuse, bus, () => radio.EnterTransmit(), afterTransfers: step);

            Assert.Contains("the mode is Unknown.", Expect.Throws(typeof(InvalidOperationException), () => radio.Measure()).Message);
            Expect.Traffic("W 01 00; W 01 02", bus, () => radio.EnterTransmit());
        }
    }

    [TestMethod]
    public static void An_operation_can_switch_modes_for_good_or_for_a_moment()
    {
        using I2cRadio radio = Open(out SimulatedI2cConnection bus);
        radio.EnterTransmit();

        Expect.Traffic("W 01 00; W 03 07; W 01 02", bus, () => radio.SetFilter(7));
        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Transmit);

        radio.Stop();
        radio.Recover();
        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Idle);
    }

    [TestMethod]
    public static void Modes_share_one_copy_and_a_mode_s_own_registers_are_cached_only_while_it_lasts()
    {
        using I2cRadio radio = Open(out SimulatedI2cConnection bus);
        radio.SetGain(5);
        I2cRadio.ReceiveView view = radio.EnterReceive();
        view.Tune(3);

        Expect.Traffic("", bus, () => view.Tune(3));
        radio.EnterTransmit();
        radio.EnterReceive();
        Expect.Traffic("", bus, () => radio.SetGain(5));
        Expect.Traffic("W 10 R 03; W 10 03", bus, () => view.Tune(3));
    }

    internal static I2cRadio Open(out SimulatedI2cConnection bus)
    {
        bus = new SimulatedI2cConnection(new RegisterFile());
        return new I2cRadio(bus);
    }
}
