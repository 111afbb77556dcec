using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class MyChipTests
{
    private readonly MyChipModel _chip = new();

    // Expected bytes come from the datasheet's examples, so they check the model as well as the driver.
    [Theory]
    [InlineData(25, "0C 80")]
    [InlineData(-0.5, "FF C0")]
    public void AReadingIsOneBurst(double celsius, string result)
    {
        var bus = new SimulatedI2cConnection(_chip);
        using var sensor = new Sensor(bus);
        _chip.Celsius = celsius;
        TransferLog log = bus.StartLog();

        Assert.Equal(celsius, sensor.Read().Celsius);
        Assert.Equal([$"W 02 R 01 {result}"], log.ToLines());
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        _chip.Poke(0x00, 0x60);

        IOException error = Assert.Throws<IOException>(() => new Sensor(new SimulatedI2cConnection(_chip)));

        Assert.Contains("expected id 0x5A, got 0x60", error.Message);
    }

    [Aggregate(typeof(II2cConnection), typeof(MyChip))]
    private sealed partial class Sensor;
}
