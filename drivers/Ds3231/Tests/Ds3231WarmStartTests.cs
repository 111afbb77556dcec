using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ds3231WarmStartTests
{
    private readonly Ds3231Model _chip = new();

    [Fact]
    public void ALossOfPowerThatTheBatteryCoveredIsNone()
    {
        new Device(Connect()).SetTime(new DateTime(2026, 3, 9, 8, 30, 15));

        _chip.PowerCycle();
        Assert.True(Device.Reattach(Connect()).IsReattached);

        _chip.HasBattery = false;
        _chip.PowerCycle();
        Assert.False(Device.Reattach(Connect()).IsReattached);
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        var connection = new SimulatedI2cConnection(new Stranger(_chip.I2cAddress, 0x5A));

        Assert.Contains("another kind", Assert.Throws<IOException>(() => Device.Reattach(connection)).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Ds3231))]
    private sealed partial class Device;
}
