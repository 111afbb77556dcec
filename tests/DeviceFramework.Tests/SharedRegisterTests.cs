using CsCheck;
using DeviceFramework.Tests.Fakes;

namespace DeviceFramework.Tests;

public class SharedRegisterTests : RadioTest
{
    [Fact]
    public void The_copy_keeps_only_the_bits_that_the_register_has()
    {
        Device.Set(2, -5);

        Assert.Equal(0xFB, Device.Get(2));
    }

    [Fact]
    public void A_burst_write_reaches_the_copy_unless_it_stays_on_a_fifo()
    {
        Device.Set(13, 0x13);
        Device.SetMany(1, 0x0A, 0x0B);
        Device.SetMany(12, 1, 2, 3);

        Assert.Equal("", Traffic(() => Assert.Equal((0x0A, 0x0B, 0x13), (Device.Get(1), Device.Get(2), Device.Get(13)))));
    }

    [Fact]
    public void A_modes_register_is_cached_only_while_that_mode_is_current()
    {
        Device.EnterLoRa();
        Device.Set(5, 7);
        Assert.Equal("", Traffic(() => Assert.Equal(7, Device.Get(5))));

        Device.EnterFsk();
        Assert.Equal("r5", Traffic(() => Assert.Equal(0, Device.Get(5) + Device.Get(5))));

        Device.EnterSleep();
        Assert.Equal("r5 r5", Traffic(() => _ = Device.Get(5) + Device.Get(5)));
    }

    [Fact]
    public void The_copy_never_disagrees_with_the_chip_and_recovery_brings_back_the_last_good_writes()
    {
        var step = Gen.Select(Gen.Int[0, 10], Gen.Int[1, 3].Select(pick => pick == 3 ? 5 : pick), Gen.Int[0, 0x7F], Gen.Int[0, 0x7F], Gen.Int[-8, 4], Gen.Bool);
        step.Array[1, 60].Holds(2000, Run);

        static void Run((int What, int Address, int Value, int Mask, int FailAfter, bool Lands)[] steps)
        {
            var chip = new RadioChip();
            var device = new PlainRadio(chip);
            var settings = new Dictionary<(int Address, int Page), int> { [(2, 0)] = 0x11 };
            foreach (var (what, address, value, mask, failAfter, lands) in steps)
            {
                if (failAfter >= 0)
                {
                    chip.Fail(failAfter, lands);
                }

                bool isCached = address != 5 || device.Mode is PlainRadio.OperatingMode.LoRa or PlainRadio.OperatingMode.Fsk;
                Action[] actions =
                [
                    () => device.Set(address, value), () => device.Update(address, mask, value), () => device.SetMany(address, (byte)value),
                    device.Trigger, device.Forget, () => device.EnterSleep(), () => device.EnterLoRa(), () => device.EnterFsk(), device.Recover,
                    () => device.Get(address), () => { chip.LosePower(); device.Recover(); },
                ];
                if (Record.Exception(actions[what]) is { } error)
                {
                    Assert.IsType<ConnectionException>(error);
                }
                else if (what < 3 && isCached)
                {
                    var key = (address, address == 5 ? chip[0] : 0);
                    settings[key] = what == 1 && settings.TryGetValue(key, out int old) ? (old & ~mask) | (value & mask) : chip[address];
                }

                chip.ClearFaults();
                Assert.Equal(chip[address], device.Get(address));
            }

            chip.LosePower();
            device.Recover();
            device.EnterLoRa();
            device.EnterFsk();
            Assert.All(settings, setting => Assert.Equal(setting.Value, setting.Key.Address == 5 ? chip.Paged(setting.Key.Page) : chip[setting.Key.Address]));
        }
    }
}
