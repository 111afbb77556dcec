using DeviceFramework.Captures;
using DeviceFramework.Models;
using DeviceFramework.Simulation;
using static DeviceFramework.Drivers.Sht3x;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Sht3xTests
{
    private readonly Sht3xModel _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Device _device;

    public Sht3xTests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _bus.Wait(2);
        _device = new Device(_bus);
    }

    [Fact]
    [Trait("FieldCase", "sht3x-reset-periodic")]
    public void StartUpBreaksPeriodicModeBeforeTheReset()
    {
        _device.EnterPeriodic();
        var bus = new SimulatedI2cConnection(_chip);
        TransferLog log = bus.StartLog();

        using var restarted = new Device(bus);

        Assert.Equal(["W 30 93", "W 30 A2"], log.ToLines()[..2]);
        Assert.True(log[1].Microseconds - log[0].Microseconds >= 1000);
        Assert.Equal(0, _chip.PeriodMilliseconds);
    }

    [Fact]
    [Trait("FieldCase", "ds-sensirion-crc")]
    public void ChecksumIsTheDatasheets()
    {
        _chip.RawData = Hex.Bytes("BE EF 92 BE EF 92");
        Assert.Equal(74.585, _device.Read().HumidityPercent, 0.001);

        _chip.RawData = Hex.Bytes("BE EF 92 BE EF 93");
        Assert.Equal("SHT3x: expected checksum 0x92, got 0x93.", Assert.Throws<IOException>(() => _device.Read()).Message);
    }

    [Theory]
    [InlineData("FF FF FF FF FF FF")]
    [InlineData("00 00 00 00 00 00")]
    public void StuckLineGivesNoValue(string data)
    {
        _chip.RawData = Hex.Bytes(data);

        Assert.Throws<IOException>(() => _device.Read());
    }

    [Fact]
    public void MissingChipAndWrongChipAreNamed()
    {
        var missing = Assert.Throws<ConnectionException>(() => new Device(new SimulatedI2cConnection(new SimulatedI2cBus())));
        var wrong = Assert.Throws<IOException>(() => new Device(new SimulatedI2cConnection(new OtherChip())));

        Assert.Equal(ConnectionErrorKind.AddressNotAcknowledged, missing.Kind);
        Assert.Contains("0x44", missing.Message);
        Assert.StartsWith("SHT3x: expected checksum", wrong.Message);
    }

    [Theory]
    [InlineData(Repeatability.Low, "W 24 16")]
    [InlineData(Repeatability.Medium, "W 24 0B")]
    [InlineData(Repeatability.High, "W 24 00")]
    public void SingleShotWaitsLongEnoughToReadOnce(Repeatability repeatability, string command)
    {
        _device.SetRepeatability(repeatability);
        TransferLog log = _bus.StartLog();

        Assert.Equal(21.5, _device.Read().Celsius, 0.01);
        Assert.Equal(command, log[0].ToString());
        Assert.Equal(2, log.Count);
    }

    // Table 10. For 10 a second at low repeatability Sensirion's embedded-i2c-sht3x has 0x273A; the datasheet has 0x272A.
    [Theory]
    [InlineData(Rate.Hertz0_5, 2000, "20 2F", "20 24", "20 32")]
    [InlineData(Rate.Hertz1, 1000, "21 2D", "21 26", "21 30")]
    [InlineData(Rate.Hertz2, 500, "22 2B", "22 20", "22 36")]
    [InlineData(Rate.Hertz4, 250, "23 29", "23 22", "23 34")]
    [InlineData(Rate.Hertz10, 100, "27 2A", "27 21", "27 37")]
    [InlineData(Rate.AcceleratedResponse, 250, "2B 32", "2B 32", "2B 32")]
    public void PeriodicModeGivesEachResultOnce(Rate rate, int period, params string[] commands)
    {
        _device.SetRate(rate);
        var periodic = _device.EnterPeriodic();
        foreach (Repeatability repeatability in Enum.GetValues<Repeatability>())
        {
            TransferLog log = _bus.StartLog();
            _device.SetRepeatability(repeatability);
            Assert.Equal(["W 30 93", "W " + commands[(int)repeatability]], log.ToLines());
            Assert.True(periodic.TryRead(out _));
            long start = _bus.Milliseconds;
            _chip.Celsius -= 10;

            Assert.False(periodic.TryRead(out _));
            Assert.Equal(_chip.Celsius, periodic.Read().Celsius, 0.01);
            Assert.InRange(_bus.Milliseconds - start, period * 0.8, period * 1.1);
        }
    }

    [Fact]
    public void PeriodicReadingTimesOutAfterALossOfPower()
    {
        _device.EnterPeriodic();
        _chip.PowerCycle();

        Assert.Contains("Recover()", Assert.Throws<TimeoutException>(() => _device.Read()).Message);
        Assert.True(_device.ReadStatus().HasFlag(Status.ResetDetected));
    }

    [Fact]
    public void HeaterWarmsTheChipAndSurvivesRecovery()
    {
        Assert.Equal(Status.None, _device.ReadStatus());
        _device.EnterPeriodic();
        _device.SetHeater(true);
        _chip.PowerCycle();
        _device.Recover();

        Assert.Equal(Status.HeaterOn, _device.ReadStatus());
        Assert.Equal(24.5, _device.Read().Celsius, 0.01);

        _device.SetHeater(false);
        Assert.Equal(21.5, _device.Read().Celsius, 0.01);
    }

    [Fact]
    public void AlertLimitIsPackedAsInTheApplicationNote()
    {
        _device.SetAlertLimit(AlertLimit.LowSet, 60, 80);
        Reading limit = _device.ReadAlertLimit(AlertLimit.LowSet);

        Assert.Equal(0xCD33, _chip.PeekAlertLimit(3));
        Assert.Equal(60, limit.Celsius, 0.35);
        Assert.Equal(80, limit.HumidityPercent, 0.8);
        Assert.Equal(-9, _device.ReadAlertLimit(AlertLimit.LowClear).Celsius, 0.35);
    }

    [Fact]
    public void AlertHasHysteresis()
    {
        _device.SetAlertLimit(AlertLimit.HighSet, 30, 90);
        _device.SetAlertLimit(AlertLimit.HighClear, 25, 85);
        _device.EnterPeriodic();

        foreach ((double celsius, bool alert) in new[] { (28, false), (31, true), (28, true), (24, false) })
        {
            _chip.Celsius = celsius;
            _bus.Wait(1000);
            Assert.Equal(alert, _chip.Alert.Read());
            Assert.Equal(alert ? Status.AlertPending | Status.TemperatureAlert : Status.None, _device.ReadStatus());
        }
    }

    [Fact]
    public void BadArgumentsSendNothing()
    {
        _device.EnterPeriodic();
        _bus.ResetCounters();

        Assert.Throws<ArgumentOutOfRangeException>("rate", () => _device.SetRate((Rate)6));
        Assert.Throws<ArgumentOutOfRangeException>("repeatability", () => _device.SetRepeatability((Repeatability)(-1)));
        Assert.Throws<ArgumentOutOfRangeException>("limit", () => _device.ReadAlertLimit((AlertLimit)4));
        Assert.Throws<ArgumentOutOfRangeException>("celsius", () => _device.SetAlertLimit(0, double.NaN, 50));
        Assert.Throws<ArgumentOutOfRangeException>("humidityPercent", () => _device.SetAlertLimit(0, 20, 101));
        Assert.Equal(0, _bus.Transfers);
    }

    [Fact]
    public void TrafficIsExact()
    {
        Assert.Equal((5, 8, 3), _bus.TakeCounts());

        _device.Read();
        Assert.Equal((2, 2, 6), _bus.TakeCounts());

        _device.EnterPeriodic().Read();
        Assert.Equal((3, 4, 6), _bus.TakeCounts());
    }

    [Fact]
    public void ReadingsAndSwitchesAllocateNothing() => Assert.Equal(0, Allocations.Of(() =>
    {
        _device.EnterSingleShot().Read();
        _device.EnterPeriodic().Read();
        _device.Read();
    }));

    [Fact]
    public void ReadsTheCapture()
    {
        using var capture = Capture.Open(ThirdPartyCaptures.PathOf("sht31.json"));
        var readings = new List<Reading>();
        foreach (I2cTransfer reply in capture.ReadTransfers().OfType<I2cTransfer>().Where(transfer => transfer.IsRead && transfer.Data.Length == 6))
        {
            _chip.RawData = reply.Data;
            readings.Add(_device.Read());
        }

        CapturedReadings.Match("sht31", readings, 0.0005);
    }

    [Fact]
    public void IotBindingReadsOurModel()
    {
        using var bus = new SimulatedI2cDevice(new Sht3xModel { Celsius = -12.3, HumidityPercent = 67.8 });
        bus.Connection.Wait(2);
        using var peer = new Iot.Device.Sht3x.Sht3x(bus);

        // The binding does not wait out its soft reset, for which table 4 gives 1.5 ms.
        bus.Connection.Wait(2);

        Assert.Equal(-12.3, peer.Temperature.DegreesCelsius, 0.05);
        Assert.Equal(67.8, peer.Humidity.Percent, 0.05);
    }

    private sealed class OtherChip() : RegisterChipModel(null, 0x44), II2cTarget
    {
        protected override void Reset() => ClearRegisters();

        protected override int ReadRegister(int address) => 0x55;
    }

    [Aggregate(typeof(II2cConnection), typeof(Sht3x))]
    private sealed partial class Device;
}
