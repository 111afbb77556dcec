using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ina219WarmStartTests
{
    private readonly Ina219Model _chip = new();

    [Fact]
    public void TheRangeThatWasSetStillBoundsTheReadings()
    {
        new Device(Connect()).SetCalibration(shuntOhms: 0.1, maxAmperes: 0.4);

        using var meter = Device.Reattach(Connect(), shuntOhms: 0.1);

        _chip.Amperes = 0.3;
        Assert.Equal(0.3, meter.Read().Amperes, 0.0001);
        _chip.Amperes = 0.5;
        Assert.True(meter.Read().Overflow);
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        var connection = new SimulatedI2cConnection(new Stranger(_chip.I2cAddress, 0x5A));

        Assert.Contains("another kind", Assert.Throws<IOException>(() => Device.Reattach(connection)).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Ina219))]
    private sealed partial class Device;
}
