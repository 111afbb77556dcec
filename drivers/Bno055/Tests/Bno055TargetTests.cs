using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Bno055TargetTests
{
    [Theory]
    [InlineData(400_000, "25 microseconds")]
    [InlineData(100_000, "100 microseconds")]
    public void OnAClassicEsp32sI2cItFailsAndSaysThatTheClockWasStretched(int hertz, string allowed)
    {
        var connection = new SimulatedI2cConnection(new Bno055Model()) { Profile = TargetProfile.Esp32 };
        connection.Bus.Hertz = hertz;

        var error = Assert.Throws<ConnectionException>(() => new Imu(connection));

        Assert.Equal(ConnectionErrorKind.Timeout, error.Kind);
        Assert.Contains("stretched the clock for more than the target's " + allowed, error.Message);
    }

    [Aggregate(typeof(II2cConnection), typeof(Bno055))]
    private sealed partial class Imu;
}
