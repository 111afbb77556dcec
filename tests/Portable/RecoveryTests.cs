using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class RecoveryTests
{
    [TestMethod]
    public static void Recover_initializes_then_restores_in_declared_order_then_enters_the_mode_again()
    {
        using I2cRadio radio = ModeTests.Open(out SimulatedI2cConnection bus);
        radio.SetGain(5);
        radio.SetFilter(7);
        radio.EnterReceive().Tune(9);
        bus.ResetChip();

        Expect.Traffic("W 02 01; W 03 07; W 02 05; W 01 01; W 10 09", bus, radio.Recover);
        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Receive);
    }

    [TestMethod]
    public static void A_setting_whose_write_failed_is_not_the_one_restored()
    {
        using I2cRadio radio = ModeTests.Open(out SimulatedI2cConnection bus);
        radio.SetGain(5);
        Expect.Failure(Fault.FailAfterLanding, bus, () => radio.SetGain(6));

        Expect.Traffic("W 02 01; W 02 05; W 01 00", bus, radio.Recover);
    }

    [TestMethod]
    public static void Settings_survive_a_recovery_that_fails_at_any_transfer()
    {
        for (int sent = 0; sent < 4; sent++)
        {
            using I2cRadio radio = ModeTests.Open(out SimulatedI2cConnection bus);
            radio.SetGain(5);
            radio.EnterReceive().Tune(9);
            bus.ResetChip();

            Expect.Failure(Fault.Refuse, bus, radio.Recover, afterTransfers: sent);

            Expect.Traffic("W 02 01; W 02 05; W 01 01; W 10 09", bus, radio.Recover);
        }
    }

    [TestMethod]
    public static void Recover_enters_the_mode_last_asked_for_even_if_that_switch_failed()
    {
        using I2cRadio radio = ModeTests.Open(out SimulatedI2cConnection bus);
        Expect.Failure(Fault.Refuse, bus, () => radio.EnterReceive());

        radio.Recover();

        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Receive);
    }

    [TestMethod]
    public static void Recover_ends_a_detour_that_failed_half_way()
    {
        using I2cRadio radio = ModeTests.Open(out SimulatedI2cConnection bus);
        radio.EnterTransmit();
        Expect.Failure(Fault.Refuse, bus, () => radio.SetFilter(7), afterTransfers: 1);
        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Idle);

        radio.Recover();

        Assert.IsTrue(radio.Mode == I2cRadio.OperatingMode.Transmit);
    }

    [TestMethod]
    public static void Logic_with_commands_and_no_registers_restores_itself()
    {
        var line = new SimulatedStreamConnection();
        using var lamp = new StreamLamp(line);
        lamp.Dim(0x40);

        Expect.Traffic("W 00; W 40", line, lamp.Recover);
    }

    internal sealed class Lamp(Lamp.IPort port)
    {
        private byte _brightness;

        public interface IPort
        {
            void Write(byte[] buffer, int offset, int count);
        }

        public void Initialize() => port.Write([0], 0, 1);

        public void Restore() => Dim(_brightness);

        public void Dim(byte brightness)
        {
            port.Write([brightness], 0, 1);
            _brightness = brightness;
        }
    }

    [Aggregate(typeof(IStreamConnection), typeof(Lamp))]
    internal sealed partial class StreamLamp;
}
