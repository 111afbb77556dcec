using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Bme280WarmStartTests
{
    private readonly Bme280Model _chip = new();

    [Fact]
    public void ASkippedValueStaysSkippedAndTheChipIsOnlyRead()
    {
        var before = new Device(Connect());
        before.SetOversampling(Bme280.Oversampling.X16, Bme280.Oversampling.Skipped, Bme280.Oversampling.X16);
        before.Read();
        _chip.Celsius = -7.25;
        SimulatedI2cConnection connection = Connect();
        TransferLog log = connection.StartLog();

        using var sensor = Device.Reattach(connection);

        Assert.All(log.ToLines(), line => Assert.Matches("^W .. R ", line));
        Assert.Equal((true, Device.OperatingMode.Forced), (sensor.IsReattached, sensor.Mode));
        Bme280.Reading reading = sensor.Read();
        Assert.Equal(-7.25, reading.Celsius, 0.01);
        Assert.Equal(double.NaN, reading.Pascals);
    }

    [Fact]
    public void TheAppNamesSleepModeButCannotOverruleAChipThatCycles()
    {
        var before = new Device(Connect());
        before.Read();
        Assert.Equal(Device.OperatingMode.Sleep, Device.Reattach(Connect(), mode: Device.OperatingMode.Sleep).Mode);

        before.EnterNormal();
        Assert.Equal(Device.OperatingMode.Normal, Device.Reattach(Connect(), mode: Device.OperatingMode.Sleep).Mode);
    }

    [Fact]
    public void AChipThatNeverGotItsOversamplingIsStartedCold()
    {
        new Device(Connect()).SetOversampling(Bme280.Oversampling.X2, Bme280.Oversampling.X2, Bme280.Oversampling.X2);

        Assert.False(Device.Reattach(Connect()).IsReattached);
    }

    [Fact]
    public void ABmp280IsToldFromABme280()
    {
        var chip = new Bme280Model(isBmp280: true);
        new Device(new SimulatedI2cConnection(chip)).Read();

        using var sensor = Device.Reattach(new SimulatedI2cConnection(chip));

        Assert.Equal((true, false, double.NaN), (sensor.IsReattached, sensor.HasHumidity, sensor.Read().HumidityPercent));
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        _ = new Device(Connect());
        _chip.Poke(0xD0, 0x61);

        Assert.Contains("got 0x61", Assert.Throws<IOException>(() => Device.Reattach(Connect())).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Bme280))]
    private sealed partial class Device;
}
