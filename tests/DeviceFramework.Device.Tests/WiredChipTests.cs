using DeviceFramework.Drivers;
using nanoFramework.TestFramework;

namespace DeviceFramework.Device.Tests;

/// <summary>A smoke test of a real BME280 or BMP280, indoors. The project file has the wiring.</summary>
[TestClass]
public static partial class WiredChipTests
{
    [TestMethod]
    public static void A_wired_BME280_gives_the_same_plausible_air_in_both_modes()
    {
        SkipUnlessWired(Bus);
        ConfigurePins();
        using var sensor = new Sensor(new I2cConnection(Bus, Address));

        Bme280.Reading forced = sensor.Read();
        Bme280.Reading normal = sensor.EnterNormal().Read();

        OutputHelper.WriteLine($"{forced.Celsius:F2} C, {forced.Pascals:F0} Pa");
        Assert.IsTrue(forced.Celsius is > 0 and < 50);
        Assert.IsTrue(forced.Pascals is > 60_000 and < 110_000);
        Assert.IsTrue(normal.Celsius - forced.Celsius is > -2 and < 2);
        Assert.IsTrue(normal.Pascals - forced.Pascals is > -100 and < 100);
    }

    private static void SkipUnlessWired(int bus)
    {
        if (bus == 0)
        {
            Assert.SkipTest("No chip is wired: give its I2C bus with -p WiredBus=1.");
        }
    }

    static partial void ConfigurePins();

    [Aggregate(typeof(I2cConnection), typeof(Bme280))]
    private sealed partial class Sensor;
}
