using DeviceFramework.Conformance;
using DeviceFramework.Simulation;
using MyNamespace.Models;
using Xunit;

namespace MyNamespace.Tests;

public sealed class MyChipTests
{
    private readonly MyChipModel _chip = new();

    // Expected bytes come from the datasheet's examples, so they check the model as well as the driver.
    [Theory]
    [InlineData(25, "0C 80")]
    [InlineData(-0.5, "FF C0")]
    [InlineData(-40, "EC 00")]
    public void A_reading_is_one_trigger_and_one_burst(double celsius, string result)
    {
        var bus = new SimulatedI2cConnection(_chip);
        using var sensor = new I2cSensor(bus);
        _chip.Celsius = celsius;
        TransferLog log = bus.StartLog();

        Assert.Equal(celsius, sensor.ReadCelsius());
        Assert.Equal(["W 01 80", $"W 02 R 01 {result}"], log.ToLines());
    }

    [Fact]
    public void The_same_driver_reads_over_SPI()
    {
        using var sensor = new SpiSensor(new SimulatedSpiConnection(_chip));
        _chip.Celsius = 37.5;

        Assert.Equal(37.5, sensor.ReadCelsius());
    }

    [Fact]
    public void Another_chip_at_the_address_is_refused()
    {
        _chip.Poke(0x00, 0x60);

        IOException error = Assert.Throws<IOException>(() => new I2cSensor(new SimulatedI2cConnection(_chip)));
        Assert.Contains("expected id 0x5A, got 0x60", error.Message);
    }

    [Fact]
    public void A_chip_that_lost_power_gives_no_reading_until_it_is_recovered()
    {
        using var sensor = new I2cSensor(new SimulatedI2cConnection(_chip));
        sensor.SetAveraging(MyChip.Averaging.X8);
        sensor.EnterContinuous();

        _chip.PowerCycle();
        Assert.Throws<IOException>(() => sensor.ReadCelsius());

        sensor.Recover();
        Assert.Equal(_chip.Celsius, sensor.ReadCelsius());
        Assert.Equal(8, _chip.Samples);
    }

    // Fails each transfer in turn, starts from each left-over state, and sweeps the range.
    [Fact]
    public void It_passes_the_conformance_suite() => ConformanceSuite.Run(new MyChipSubject()).ThrowIfFailed();
}
