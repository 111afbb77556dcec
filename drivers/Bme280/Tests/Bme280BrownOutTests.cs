using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Bme280BrownOutTests
{
    [Fact]
    public void AutoRecoveryBringsBackAChipThatResetWithNoErrorOnTheBus()
    {
        var chip = new Bme280Model { Celsius = -7 };
        var connection = new SimulatedSpiConnection(chip);
        using var sensor = new Unattended(connection);
        sensor.EnterNormal();

        chip.PowerCycle();
        connection.Wait(10);
        Assert.Throws<IOException>(() => sensor.Read());
        Assert.Throws<IOException>(() => sensor.Read());

        Assert.Equal(-7, sensor.Read().Celsius, 0.01);
        Assert.True(chip.IsCycling);
    }

    [Aggregate(typeof(ISpiConnection), typeof(Bme280), typeof(AutoRecovery))]
    private sealed partial class Unattended;
}
