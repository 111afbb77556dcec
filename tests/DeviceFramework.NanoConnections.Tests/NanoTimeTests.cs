using DeviceFramework.Models;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoTimeOnEsp32Tests() : NanoTimeTests(Firmware.Esp32);

public sealed class NanoTimeOnStm32Tests() : NanoTimeTests(Firmware.Stm32);

public abstract class NanoTimeTests(Firmware firmware) : BoardTests(firmware)
{
    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(60)]
    public void AWaitLastsAsLongAsAskedFromAnyPointOfATick(int milliseconds) =>
        Assert.InRange(LeastMicroseconds(() => SystemClock.Instance.Wait(milliseconds)), milliseconds * 1000, (milliseconds + 11) * 1000);

    [Fact]
    public void TheClockMovesWithItsWaitsAndANegativeWaitIsNone()
    {
        SystemClock.Instance.Wait(-1);
        Assert.Equal(0, SystemClock.Instance.Milliseconds);
        SystemClock.Instance.Wait(60);
        Assert.InRange(SystemClock.Instance.Milliseconds, 60, 80);
    }

    [Fact]
    public void EachReadingOfABme280IsItsOwnConversion()
    {
        Bme280Model chip = OnI2c(new Bme280Model(Clock));
        using var barometer = new Barometer(new I2cConnection(1));
        LeastMicroseconds(() =>
        {
            chip.Celsius += 1;
            Assert.Equal(chip.Celsius, barometer.Read().Celsius, 0.01);
        });
    }

    [Fact]
    public void AnScd4xStartsFromAnyPointOfATick()
    {
        Scd4xModel chip = OnI2c(new Scd4xModel(Clock) { Co2Ppm = 876 });
        LeastMicroseconds(() =>
        {
            using var sensor = new Co2Sensor(new I2cConnection(1));
            Assert.Equal(chip.Co2Ppm, sensor.EnterPeriodic().Read().Co2Ppm);
        });
    }
}
