using DeviceFramework.Tests.Fakes;

namespace DeviceFramework.Tests;

public partial class RecoveryTests : RadioTest
{
    [Fact]
    public void It_initialises_restores_in_the_declared_order_and_enters_the_mode_again()
    {
        Device.Set(1, 0x05);
        Device.Set(2, 0x22);
        Device.EnterLoRa();
        Device.Set(5, 7);
        Chip.LosePower();

        Assert.Equal("w2=11 w2=22 w1=05 w0=00 w0=01 w5=07", Traffic(Device.Recover));
    }

    [Fact]
    public void Another_modes_settings_come_back_when_it_is_next_entered_and_only_then()
    {
        Device.EnterLoRa();
        Device.Set(5, 7);
        Device.EnterSleep();
        Device.Recover();

        Assert.Equal("w0=01 w5=07", Traffic(() => Device.EnterLoRa()));
        Device.EnterSleep();
        Assert.Equal("w0=01", Traffic(() => Device.EnterLoRa()));
    }

    [Fact]
    public void An_update_repeated_after_a_power_loss_does_not_make_the_power_on_bits_the_setting()
    {
        Device.Set(2, 0xF0);
        Chip.LosePower();
        Failing(() => Device.Update(2, 1, 1));
        Device.Update(2, 1, 1);
        Device.Update(2, 2, 2);
        Device.Recover();

        Assert.Equal(0xF3, Chip[2]);
    }

    [Fact]
    public void A_setting_that_the_chip_happened_to_have_is_restored_too()
    {
        Chip.Poke(1, 0x05);
        Device.Get(1);
        Assert.Equal("", Traffic(() => Device.Update(1, 0x0F, 0x05)));
        Chip.LosePower();
        Device.Recover();

        Assert.Equal(0x05, Chip[1]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Settings_survive_a_failed_recovery_and_can_change_after_it(int step)
    {
        Device.Set(2, 0x22);
        Device.Set(1, 0x05);
        Failing(Device.Recover, after: step);
        Device.Set(1, 0x06);
        Chip.LosePower();
        Device.Recover();

        Assert.Equal((0x22, 0x06), (Chip[2], Chip[1]));
    }

    [Fact]
    public void A_logic_with_Restore_also_gets_back_the_cached_settings_that_it_does_not_write()
    {
        var device = new CommandDevice(Chip);
        device.SetLevel(9);
        device.SetGain(7);

        Assert.Equal("w3=00 w4=09 w5=07", Traffic(device.Recover));
    }

    public sealed class Commanded(Commanded.IPort port)
    {
        private int _level;

        public interface IPort
        {
            void WriteRegister(int address, int value);
        }

        public void Initialize() => port.WriteRegister(3, 0);

        public void Restore() => port.WriteRegister(4, _level);

        public void SetLevel(int level) => port.WriteRegister(4, _level = level);

        public void SetGain(int gain) => port.WriteRegister(5, gain);

        public static class Traits
        {
            public static class Cached
            {
                public const int Level = 4;
                public const int Gain = 5;
            }
        }
    }

    [Aggregate(typeof(RadioChip), typeof(Commanded))]
    private sealed partial class CommandDevice;
}
