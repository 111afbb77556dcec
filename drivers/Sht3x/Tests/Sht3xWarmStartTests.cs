using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Sht3xWarmStartTests
{
    private readonly Sht3xModel _chip = new();

    [Fact]
    public void AnAlertIsKeptAndTheHeaterAndRateAreRecovered()
    {
        var before = new Device(Connect());
        before.SetHeater(true);
        before.SetRate(Sht3x.Rate.Hertz4);
        before.EnterPeriodic();
        _chip.Celsius = 70;
        _chip.Clock.Wait(1000);

        using var sensor = Device.Reattach(Connect(), rate: Sht3x.Rate.Hertz4, mode: Device.OperatingMode.Periodic);

        Assert.True(sensor.ReadStatus().HasFlag(Sht3x.Status.TemperatureAlert));
        Assert.True(sensor.EnterPeriodic().TryRead(out _));
        _chip.PowerCycle();
        sensor.Recover();
        Assert.Equal((true, 250), (_chip.IsHeaterOn, _chip.PeriodMilliseconds));
    }

    [Fact]
    public void WithNoModeNamedTheNextSwitchStopsTheChipFirst()
    {
        new Device(Connect()).EnterPeriodic();

        using var sensor = Device.Reattach(Connect());

        Assert.Equal((true, Device.OperatingMode.Unknown), (sensor.IsReattached, sensor.Mode));
        sensor.EnterSingleShot();
        Assert.Equal(0, _chip.PeriodMilliseconds);
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        var connection = new SimulatedI2cConnection(new Stranger(_chip.I2cAddress, 0x5A));

        Assert.Contains("checksum", Assert.Throws<IOException>(() => Device.Reattach(connection)).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Sht3x))]
    private sealed partial class Device;
}
