using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Scd4xTests
{
    private readonly Scd4xModel _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Device _device;

    public Scd4xTests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _bus.Wait(30);
        _device = new Device(_bus);
    }

    [Fact]
    [Trait("FieldCase", "ds-scd4x-measurement")]
    public void WorkedExampleOfTheDatasheet()
    {
        _chip.RawData = Hex.Bytes("01 F4 33 66 67 A2 5E B9 3C");
        Scd4x.Reading reading = _device.EnterPeriodic().Read();

        Assert.Equal(500, reading.Co2Ppm);
        Assert.Equal(25.003, reading.Celsius, 0.001);
        Assert.Equal(37.002, reading.HumidityPercent, 0.001);

        _chip.RawData = Hex.Bytes("01 F4 7B 66 67 A2 5E B9 3C");
        Assert.Equal("SCD4x: expected checksum 0x33, got 0x7B.", Assert.Throws<IOException>(() => _device.Read()).Message);
    }

    [Fact]
    [Trait("FieldCase", "ds-sensirion-crc")]
    public void WrittenChecksumIsTheDatasheets()
    {
        TransferLog log = _bus.StartLog();

        _device.SetTemperatureOffset(0xBEEF * 175.0 / 65535);

        Assert.Equal("W 24 1D BE EF 92", log.ToString());
    }

    [Fact]
    [Trait("FieldCase", "scd4x-periodic-lockout")]
    public void IdleOnlyCommandStopsAndRestartsPeriodicMode()
    {
        _device.EnterPeriodic();
        TransferLog log = _bus.StartLog();

        Assert.Equal(0xF896_9F07_3BBE, _device.ReadSerialNumber());

        Assert.Equal(["W 3F 86", "W 36 82", "W 21 B1"], Commands(log));
        Assert.True(log[1].Microseconds - log[0].Microseconds >= 500_000);
        Assert.Equal(Device.OperatingMode.Periodic, _device.Mode);
    }

    [Fact]
    [Trait("FieldCase", "scd4x-periodic-lockout")]
    public void PressureAndReadingsDoNotStopPeriodicMode()
    {
        _device.EnterPeriodic();
        _bus.Wait(5000);
        TransferLog log = _bus.StartLog();

        _device.SetAmbientPressure(98_700);
        Assert.Equal(98_700, _device.ReadAmbientPressurePascals());
        _device.Read();

        Assert.Equal(["W E0 00 03 DB 42", "W E0 00", "W E4 B8", "W EC 05"], Commands(log));
        Assert.False(_bus.TryWrite([0x36, 0x82], 0, 2));
    }

    [Fact]
    [Trait("FieldCase", "scd4x-wake-nack")]
    public void UnacknowledgedWakeUpIsNoFailure()
    {
        _device.EnterPowerDown();
        TransferLog log = _bus.StartLog();

        _device.EnterIdle();

        Assert.Equal("W 36 F6 failed", log[0].ToString());
        Assert.True(log[1].Microseconds - log[0].Microseconds >= 20_000);
        Assert.False(_chip.IsAsleep);
    }

    [Fact]
    [Trait("FieldCase", "scd4x-frc-sentinel")]
    public void RecalibrationGivesASignedCorrectionOrFails()
    {
        TransferLog log = _bus.StartLog();
        Assert.Contains("recalibration failed", Assert.Throws<IOException>(() => _device.Recalibrate(550)).Message);
        Assert.Contains("R FF FF AC", log.ToLines());

        _device.EnterPeriodic().Read();

        Assert.Equal(-50, _device.Recalibrate(550));
        Assert.Contains("R 7F CE 7B", log.ToLines());
        Assert.Equal(550, _device.Read().Co2Ppm);
    }

    // Since version 1.6, the datasheet no longer has the first result after waking discarded.
    [Fact]
    public void SingleShotMeasuresOnceAfterWaking()
    {
        _device.SetTemperatureOffset(1);
        _device.EnterPowerDown();
        var singleShot = _device.EnterSingleShot();
        long start = _bus.Milliseconds;

        Assert.Equal(600, singleShot.Read().Co2Ppm);
        Assert.Equal(24.5, singleShot.Read().Celsius, 0.01);
        Assert.Equal(double.NaN, singleShot.ReadTemperatureAndHumidity().Co2Ppm);
        Assert.InRange(_bus.Milliseconds - start, 10_050, 10_100);
    }

    [Fact]
    public void EachResultIsGivenOnce()
    {
        _device.EnterLowPower();
        Assert.False(_device.TryRead(out _));
        _bus.Wait(30_000);

        Assert.True(_device.TryRead(out Scd4x.Reading reading));
        Assert.Equal(600, reading.Co2Ppm);
        Assert.False(_device.TryRead(out _));

        _chip.PowerCycle();
        _bus.Wait(30);
        Assert.Contains("Recover()", Assert.Throws<TimeoutException>(() => _device.Read()).Message);
    }

    [Fact]
    public void SettingsAreReadBackPersistedAndErased()
    {
        (double, int, bool, int, int, int) factory = (4, 0, true, 400, 44, 156);
        Assert.Equal(factory, Settings());

        _device.SetTemperatureOffset(5.4);
        _device.SetAltitude(1950);
        _device.SetSelfCalibration(false);
        _device.SetSelfCalibrationTarget(435);
        _device.SetSelfCalibrationInitialPeriod(76);
        _device.SetSelfCalibrationStandardPeriod(200);
        _device.PersistSettings();
        _device.SetAltitude(10);
        _device.ReloadSettings();
        _chip.PowerCycle();
        _device.Recover();
        Assert.Equal((5.4, 1950, false, 435, 76, 200), Settings());
        Assert.Equal(1, _chip.EepromWrites);

        _device.SetAltitude(10);
        _device.FactoryReset();
        _device.Recover();
        Assert.Equal(factory, Settings());
    }

    [Fact]
    public void SettingsAreSentAsInTheDatasheetsExamples()
    {
        TransferLog log = _bus.StartLog();

        _device.SetTemperatureOffset(5.4);
        _device.SetAltitude(1950);
        _device.SetSelfCalibration(true);
        _device.SetSelfCalibrationTarget(435);
        _device.SetSelfCalibrationInitialPeriod(76);
        _device.SetSelfCalibrationStandardPeriod(156);

        Assert.Equal(
            ["W 24 1D 07 E6 48", "W 24 27 07 9E 09", "W 24 16 00 01 B0", "W 24 3A 01 B3 99", "W 24 45 00 4C C1", "W 24 4E 00 9C C5"],
            log.ToLines());
    }

    [Fact]
    public void AltitudeReplacesPressureInRecoveryToo()
    {
        _device.SetAmbientPressure(80_000);
        _device.SetAltitude(500);
        TransferLog log = _bus.StartLog();

        _device.Recover();

        Assert.Equal(500, _chip.PeekSetting(0x2427));
        Assert.DoesNotContain(log.ToLines(), line => line.StartsWith("W E0 00", StringComparison.Ordinal));
    }

    [Fact]
    public void SelfTestTellsOfAFault()
    {
        Assert.True(_device.RunSelfTest());
        _chip.IsFaulty = true;
        Assert.False(_device.RunSelfTest());
    }

    [Fact]
    public void Scd40HasOnlyThePeriodicModes()
    {
        using var scd40 = new Device(new SimulatedI2cConnection(new Scd4xModel(isScd40: true)));

        Assert.Equal((Scd4x.Variant.Scd40, Scd4x.Variant.Scd41), (scd40.Chip, _device.Chip));
        Assert.Equal("SCD4x: an SCD40 has no single-shot mode.", Assert.Throws<NotSupportedException>(() => scd40.EnterSingleShot()).Message);
        Assert.Throws<NotSupportedException>(() => scd40.EnterPowerDown());
        Assert.Equal(600, scd40.EnterPeriodic().Read().Co2Ppm);
    }

    [Fact]
    public void MissingChipIsNamedWithinTheTimeOfASelfTest()
    {
        var bus = new SimulatedI2cConnection(new SimulatedI2cBus());

        Assert.Contains("0x62", Assert.Throws<ConnectionException>(() => new Device(bus)).Message);
        Assert.InRange(bus.Milliseconds, 10_000, 10_100);
    }

    [Fact]
    public void BadArgumentsSendNothing()
    {
        _device.EnterPeriodic();
        _bus.ResetCounters();

        Assert.Throws<ArgumentOutOfRangeException>("celsius", () => _device.SetTemperatureOffset(-1));
        Assert.Throws<ArgumentOutOfRangeException>("meters", () => _device.SetAltitude(3001));
        Assert.Throws<ArgumentOutOfRangeException>("pascals", () => _device.SetAmbientPressure(1013));
        Assert.Throws<ArgumentOutOfRangeException>("pascals", () => _device.SetAmbientPressure(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("co2Ppm", () => _device.Recalibrate(-1));
        Assert.Throws<ArgumentOutOfRangeException>("co2Ppm", () => _device.SetSelfCalibrationTarget(40_001));
        Assert.Throws<ArgumentOutOfRangeException>("hours", () => _device.SetSelfCalibrationInitialPeriod(6));
        Assert.Equal(0, _bus.Transfers);
    }

    [Fact]
    public void TrafficIsExact()
    {
        // The wake-up is refused, so its bytes do not count.
        Assert.Equal((5, 6, 3), _bus.TakeCounts());

        _device.EnterPeriodic();
        _bus.Wait(5000);
        _device.Read();
        Assert.Equal((5, 6, 12), _bus.TakeCounts());

        _device.EnterSingleShot();
        Assert.Equal((1, 2, 0), _bus.TakeCounts());

        _device.Read();
        Assert.Equal((3, 4, 9), _bus.TakeCounts());
    }

    [Fact]
    public void ReadingsAndSwitchesAllocateNothing() => Assert.Equal(0, Allocations.Of(() =>
    {
        _device.EnterPeriodic().Read();
        _device.EnterLowPower().Read();
        _device.EnterPowerDown();
        _device.EnterSingleShot().Read();
    }));

    [Fact]
    public void IotBindingReadsOurModel()
    {
        using var bus = new SimulatedI2cDevice(new Scd4xModel { Co2Ppm = 1234, Celsius = -5, HumidityPercent = 61 });
        bus.Connection.Wait(30);
        using var peer = new Iot.Device.Scd4x.Scd4x(bus);

        // The binding gives reinit 20 ms, where Sensirion's driver gives it 30.
        bus.Connection.Wait(10);
        peer.StartPeriodicMeasurements();
        bus.Connection.Wait(5000);

        var (co2, humidity, temperature) = peer.ReadPeriodicMeasurement();

        Assert.Equal(1234, co2.Value.PartsPerMillion, 0.001);
        Assert.Equal(-5, temperature.Value.DegreesCelsius, 0.01);
        Assert.Equal(61, humidity.Value.Percent, 0.01);
    }

    private static IEnumerable<string> Commands(TransferLog log) => log.ToLines().Where(line => line.StartsWith('W'));

    private (double, int, bool, int, int, int) Settings() => (
        Math.Round(_device.ReadTemperatureOffsetCelsius(), 2),
        _device.ReadAltitudeMeters(),
        _device.IsSelfCalibrating(),
        _device.ReadSelfCalibrationTargetPpm(),
        _device.ReadSelfCalibrationInitialPeriodHours(),
        _device.ReadSelfCalibrationStandardPeriodHours());

    [Aggregate(typeof(II2cConnection), typeof(Scd4x))]
    private sealed partial class Device;
}
