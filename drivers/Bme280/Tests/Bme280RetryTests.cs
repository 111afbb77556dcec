using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Bme280RetryTests
{
    // A board's firmware does not say whether a failed write landed.
    [Fact]
    public void ATriggerThatMayHaveLandedIsRetried()
    {
        var chip = new Bme280Model();
        var connection = new SimulatedI2cConnection(chip);
        using var sensor = new Retrying(connection);
        chip.Celsius = -7;

        connection.Faults.Inject(Fault.FailAfterLanding);

        Assert.Equal(-7, sensor.Read().Celsius, 0.01);
        Assert.Equal(1, connection.Faults.Injected);
    }

    [Fact]
    public void AWriteThatTheTraitsDoNotListIsNot()
    {
        var connection = new SimulatedI2cConnection(new Bme280Model());
        using var sensor = new Retrying(connection);

        connection.Faults.Inject(Fault.FailAfterLanding);

        Assert.Throws<ConnectionException>(() => sensor.SetFilter(Bme280.Filter.X4));
    }

    [Aggregate(typeof(II2cConnection), typeof(Bme280), typeof(Retry))]
    private sealed partial class Retrying;
}
