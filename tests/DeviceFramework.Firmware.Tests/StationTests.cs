using System.Xml.Linq;
using DeviceFramework.Models;

namespace DeviceFramework.Firmware.Tests;

/// <summary>The main job: three chips and a multiplexer on one I2C bus, and two chips in different modes on one SPI bus.</summary>
public sealed class StationTests : TourTests
{
    private readonly Bme280Model _barometer;

    public StationTests()
    {
        _barometer = OnI2c(new Bme280Model(Clock) { Pascals = 98_765 });
        OnI2c(new Ina219Model(Clock) { Amperes = 0.625 });
        OnI2c(new Tca9548aModel(Clock)).Channel(2).Attach(new Sht3xModel(Clock) { HumidityPercent = 63.5 });
        OnSpi(new Bme280Model(Clock) { Celsius = -12.5 }, Pins.FirstSelect);
        OnSpi(new Adxl345Model(Clock) { X = -0.75 }, Pins.SecondSelect);
        OnCue(() => Wiring.I2c.Bus.Detach(_barometer));
        OnCue(() =>
        {
            _barometer.PowerCycle();
            _barometer.Pascals = 101_000;
            OnI2c(_barometer);
        });
    }

    [Fact]
    public async Task An_app_reads_them_all_and_survives_the_unplugging_and_disposing_of_one() =>
        Check(await RunThrough(Stop.Station, "deploy", await Devfw.Build("Tour"), "--monitor", "--until-exit", "--duration", "60"));

    [Fact]
    public async Task So_does_a_test_on_the_device()
    {
        using var folder = new TemporaryFolder();
        string report = folder.PathOf("report.xml");

        string output = await RunThrough(Stop.Station, "test", Devfw.ProjectOf("TourAsTest"), "-c", Dotnet.Configuration, "--junit", report);

        Assert.Contains("1 passed, 0 failed", output);
        Check(XDocument.Load(report).Descendants("system-out").Single().Value);
    }

    private static void Check(string output)
    {
        var found = new Findings(output);
        Assert.Equal(98_765, found.Number("first.pascals"), 4.0);
        Assert.Equal("ConnectionException: I2C bus 1, address 0x76: not acknowledged.", found["unplugged"]);
        Assert.Equal(101_000, found.Number("replugged.pascals"), 4.0);
        Assert.All(["first", "unplugged"], when => Assert.Equal(-12.5, found.Number(when + ".celsius"), 0.01));
        Assert.All(["first", "unplugged", "disposed"], when =>
        {
            Assert.Equal(0.625, found.Number(when + ".amperes"), 0.001);
            Assert.Equal(63.5, found.Number(when + ".humidity"), 0.01);
            Assert.Equal(-0.75, found.Number(when + ".x"), 0.005);
        });
    }
}
