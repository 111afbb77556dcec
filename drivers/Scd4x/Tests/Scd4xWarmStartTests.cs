using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Scd4xWarmStartTests
{
    private readonly Scd4xModel _chip = new();

    [Fact]
    public void AChipThatMeasuresAnswersWithoutStartingItsPeriodAgain()
    {
        new Device(Connect()).EnterLowPower();
        _chip.Co2Ppm = 1234;
        _chip.Clock.Wait(60_000);
        long woke = _chip.Clock.Milliseconds;

        using var sensor = Device.Reattach(Connect(), mode: Device.OperatingMode.LowPower);

        Assert.Equal(1234, sensor.EnterLowPower().Read().Co2Ppm);
        Assert.InRange(_chip.Clock.Milliseconds - woke, 0, 100);
    }

    [Fact]
    public void APeriodThatTheAppDoesNotNameIsNotGuessed()
    {
        new Device(Connect()).EnterLowPower();

        using var sensor = Device.Reattach(Connect());

        Assert.Equal((true, Device.OperatingMode.Unknown, 30_000), (sensor.IsReattached, sensor.Mode, _chip.PeriodMilliseconds));
        sensor.EnterPeriodic();
        Assert.Equal(5000, _chip.PeriodMilliseconds);
    }

    [Fact]
    public void AChipThatShouldMeasureAndIdlesHasLostPowerWhateverTheAppSays()
    {
        new Device(Connect()).EnterPeriodic();
        _chip.PowerCycle();

        Assert.False(Device.Reattach(Connect(), keptPower: true, mode: Device.OperatingMode.Periodic).IsReattached);
    }

    [Fact]
    public void TheSettingsThatTheAppNamesComeBackAfterPowerDown()
    {
        new Device(Connect()).EnterPowerDown();
        using var sensor = Device.Reattach(Connect(), temperatureOffsetCelsius: 5.4, altitudeMeters: 1950, mode: Device.OperatingMode.PowerDown);

        sensor.EnterSingleShot();

        // The datasheet's examples.
        Assert.Equal((0x07E6, 0x079E), (_chip.PeekSetting(0x241D), _chip.PeekSetting(0x2427)));
    }

    [Fact]
    public void ASettingOutOfRangeIsRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>("altitudeMeters", () => Device.Reattach(Connect(), altitudeMeters: 9000));

    [Fact]
    public void AnotherChipIsRefused()
    {
        var connection = new SimulatedI2cConnection(new Stranger(_chip.I2cAddress, 0x5A));

        Assert.Contains("checksum", Assert.Throws<IOException>(() => Device.Reattach(connection)).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Scd4x))]
    private sealed partial class Device;
}
