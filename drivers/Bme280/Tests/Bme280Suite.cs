using DeviceFramework.Models;
using DeviceFramework.Simulation;
using static DeviceFramework.Drivers.Bme280;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Every test here runs over I2C and over SPI.</summary>
public abstract class Bme280Suite
{
    private Bme280Model _chip = new();
    private SimulatedConnection _bus;

    [Fact]
    [Trait("FieldCase", "ds-bmp280")]
    public void WorkedExampleOfTheBmp280Datasheet()
    {
        _chip = new(isBmp280: true) { RawData = Hex.Bytes("65 5A C0 7E ED 00") };
        _chip.SetCalibration(Hex.Bytes("70 6B 43 67 18 FC 7D 8E 43 D6 D0 0B 27 0B 8C 00 F9 FF 8C 3C F8 C6 70 17"));
        using IBme280 device = Open();

        Reading reading = device.Read();

        Assert.False(device.HasHumidity);
        Assert.Equal(25.082, reading.Celsius, 0.001);
        Assert.Equal(100653.26, reading.Pascals, 0.05);
        Assert.Equal(double.NaN, reading.HumidityPercent);
    }

    [Fact]
    [Trait("FieldCase", "bme280-h4h5-sign")]
    public void NegativeHumidityCalibrationKeepsItsSign()
    {
        _chip.SetCalibration([], Hex.Bytes("66 01 00 FE E9 FC 1E"));
        _chip.RawData = Hex.Bytes("65 5A C0 7E ED 00 1A 00");
        using IBme280 device = Open();

        Assert.Equal(45.999, device.Read().HumidityPercent, 0.001);
    }

    [Fact]
    public void DigH3CountsOnlyInsideTheTemperatureTerm()
    {
        // What Iot.Device.Bindings 4.2.0 reads from the same registers. Most chips have 0 there, which hides a wrong formula.
        _chip.SetCalibration([], Hex.Bytes("6A 01 02 13 29 03 1E"));
        _chip.RawData = Hex.Bytes("65 5A C0 7E ED 00 75 30");
        using IBme280 device = Open();

        Assert.Equal(55.002608, device.Read().HumidityPercent, 0.000001);
    }

    [Fact]
    public void EveryCalibrationWordCountsWithItsSign()
    {
        // The example's words with their signs turned, T1 above 32767, H1 and H3 above 127, and H6 negative.
        _chip.SetCalibration(Hex.Bytes("70 8B 43 67 E8 03 7D 8E BD 29 30 F4 D9 F4 74 FF 07 00 74 C3 08 39 90 E8 00 C8"), Hex.Bytes("66 01 C8 14 29 FD E2"));
        (_chip.Celsius, _chip.Pascals, _chip.HumidityPercent) = (-30, 80_000, 60);
        using IBme280 device = Open();

        Reading reading = device.Read();

        Assert.Equal(-30, reading.Celsius, 0.01);
        Assert.Equal(80_000, reading.Pascals, 4.0);
        Assert.Equal(60, reading.HumidityPercent, 0.02);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("FieldCase", "bme280-first-reading")]
    public void FirstReadingWaitsForAConversion(bool normal)
    {
        _chip.RawData = Hex.Bytes("65 5A C0 7E ED 00 73 61");
        using IBme280 device = Open();
        Assert.Equal(0x80, _chip.Peek(0xFA));
        long start = _bus.Clock.Microseconds;

        if (normal)
        {
            device.Cycle();
        }

        Reading reading = device.Read();

        Assert.InRange(_bus.Clock.Microseconds - start, 9300, 10_500);
        Assert.Equal(25.082, reading.Celsius, 0.001);
        Assert.Equal(100653.26, reading.Pascals, 0.05);
    }

    [Theory]
    [InlineData("80 00 00 80 00 00 80 00")]
    [InlineData("FF FF FF FF FF FF FF FF")]
    [InlineData("00 00 00 00 00 00 00 00")]
    [Trait("FieldCase", "bme280-first-reading")]
    [Trait("FieldCase", "bme280-nack")]
    public void ResetValuesAndAnUndrivenLineAreNoReading(string data)
    {
        _chip.RawData = Hex.Bytes(data);
        using IBme280 device = Open();

        Assert.Contains("no measurement", Assert.Throws<IOException>(() => device.Read()).Message);
    }

    [Theory]
    [InlineData("65 5A C0 80 00 00 73 61", Oversampling.X1)]
    [InlineData("65 5A C0 7E ED 00 80 00", Oversampling.X1)]
    [InlineData("80 00 00 7E ED 00 73 61", Oversampling.X1)]
    [InlineData("80 00 00 80 00 00 73 61", Oversampling.Skipped)]
    public void OneValueThatLooksLikeItsResetValueIsAReading(string data, Oversampling pressure)
    {
        _chip.RawData = Hex.Bytes(data);
        using IBme280 device = Open();
        device.SetOversampling(Oversampling.X1, pressure, Oversampling.X1);

        Assert.InRange(device.Read().Celsius, 25, 27);
    }

    [Theory]
    [InlineData(Oversampling.X1)]
    [InlineData(Oversampling.Skipped)]
    public void ResetInNormalModeIsNoticed(Oversampling others)
    {
        using IBme280 device = Open();
        device.SetOversampling(Oversampling.X1, others, others);
        device.Cycle();

        _chip.PowerCycle();

        Assert.Throws<IOException>(() => device.Read());
        device.Recover();
        Assert.Equal(21.5, device.Read().Celsius, 0.01);
    }

    [Fact]
    [Trait("FieldCase", "bme280-torn")]
    public void ReadingIsOneBurstFromOneConversion()
    {
        _chip.RawData = Hex.Bytes("65 5A C0 7E FF F0 73 61");
        using IBme280 device = Open();
        device.Cycle();
        TransferLog log = _bus.StartLog();

        // The two samples take turns, and the readings move across the moment at which one lands.
        for (int i = 0; i < 400; i++)
        {
            _chip.RawData = Hex.Bytes(i % 2 == 0 ? "65 5A C0 7F 00 10 73 61" : "65 5A C0 7E FF F0 73 61");
            _bus.Clock.Advance(9825);
            Assert.InRange(device.Read().Celsius, 25.1765, 25.1785);
        }

        Assert.Equal(400, log.Count);
        Assert.All(log.ToLines(), line => Assert.Matches("^W F7 R( ..){8}$", line));
    }

    [Fact]
    [Trait("FieldCase", "bme280-write-order")]
    public void SettingsAreWrittenAsleepAndCtrlMeasLast()
    {
        using IBme280 device = Open();
        device.Cycle();
        device.SetStandby(Standby.Milliseconds1000);
        TransferLog log = _bus.StartLog();

        device.SetFilter(Filter.X16);

        Assert.Equal([Written(0xF4, 0x24), Written(0xF5, 0xB0), Written(0xF2, 0x01), Written(0xF4, 0x27)], log.ToLines());
        Assert.Equal(0xB0, _chip.Peek(0xF5));
    }

    [Fact]
    [Trait("FieldCase", "bme280-spi-bit7")]
    public void AddressesFollowTheBus()
    {
        _bus = Connect(_chip);
        TransferLog log = _bus.StartLog();
        using IBme280 device = Open(_bus);
        device.Read();

        Assert.Equal("W D0 R 60", log[0].ToString());
        Assert.Contains(_bus is SimulatedSpiConnection ? "W 74 25" : "W F4 25", log.ToLines());
    }

    [Fact]
    [Trait("FieldCase", "bme280-nack")]
    public void AbsentChipGivesNoValue()
    {
        using IBme280 device = Open();
        device.Cycle();

        _bus.Unplug();

        Assert.ThrowsAny<IOException>(() => device.Read());
        Assert.ThrowsAny<IOException>(() => Open(_bus));
    }

    [Fact]
    public void AnotherChipIsNamedAndNotWrittenTo()
    {
        _chip.Poke(0xD0, 0x55);

        Assert.Equal("BME280: expected chip id 0x60 (BMP280: 0x58), got 0x55.", Assert.Throws<IOException>(Open).Message);
        Assert.Equal(1, _bus.Transfers);
    }

    [Fact]
    public void BlankCalibrationIsRefused()
    {
        _chip.SetCalibration(new byte[26]);

        Assert.Contains("calibration", Assert.Throws<IOException>(Open).Message);
    }

    [Fact]
    public void EveryOversamplingIsWaitedForAndSkippedValuesAreNaN()
    {
        using IBme280 device = Open();
        for (int i = 0; i < 5 * 6 * 6; i++)
        {
            (var pressure, var humidity) = ((Oversampling)(i / 6 % 6), (Oversampling)(i % 6));
            device.SetOversampling((Oversampling)((i / 36) + 1), pressure, humidity);
            _chip.Celsius = i / 4.0;

            Reading reading = device.Read();

            Assert.Equal(i / 4.0, reading.Celsius, 0.01);
            Assert.Equal(pressure == Oversampling.Skipped ? double.NaN : 101_325, reading.Pascals, 4.0);
            Assert.Equal(humidity == Oversampling.Skipped ? double.NaN : 45, reading.HumidityPercent, 0.02);
        }
    }

    [Theory]
    [InlineData(Filter.Off, 1)]
    [InlineData(Filter.X2, 2)]
    [InlineData(Filter.X4, 5)]
    [InlineData(Filter.X8, 11)]
    [InlineData(Filter.X16, 22)]
    public void FilterFollowsAStepAsTable6Says(Filter filter, int conversions)
    {
        _chip.Pascals = 100_000;
        using IBme280 device = Open();
        device.SetFilter(filter);
        device.Read();
        _chip.Pascals = 100_400;

        Assert.Equal(conversions, Enumerable.Range(1, 30).First(_ => device.Read().Pascals >= 100_299));
    }

    [Theory]
    [InlineData(false, Standby.Milliseconds10, 0xC0, Standby.Milliseconds2000)]
    [InlineData(false, Standby.Milliseconds20, 0xE0, Standby.Milliseconds4000)]
    [InlineData(true, Standby.Milliseconds2000, 0xC0, Standby.Milliseconds10)]
    [InlineData(true, Standby.Milliseconds4000, 0xE0, Standby.Milliseconds20)]
    public void EachChipHasItsOwnLastTwoStandbyTimes(bool isBmp280, Standby own, int config, Standby other)
    {
        _chip = new(isBmp280: isBmp280);
        using IBme280 device = Open();

        device.SetStandby(own);

        Assert.Equal(config, _chip.Peek(0xF5));
        Assert.Throws<ArgumentOutOfRangeException>("standby", () => device.SetStandby(other));
    }

    [Fact]
    public void BadCallsSendNothing()
    {
        using IBme280 device = Open();
        device.Sleep();
        _bus.ResetCounters();

        Assert.Throws<ArgumentOutOfRangeException>("temperature", () => device.SetOversampling(Oversampling.Skipped, 0, 0));
        Assert.Throws<ArgumentOutOfRangeException>("pressure", () => device.SetOversampling(Oversampling.X1, (Oversampling)6, 0));
        Assert.Throws<ArgumentOutOfRangeException>("humidity", () => device.SetOversampling(Oversampling.X1, 0, (Oversampling)(-1)));
        Assert.Throws<ArgumentOutOfRangeException>("filter", () => device.SetFilter((Filter)5));
        Assert.Throws<ArgumentOutOfRangeException>("standby", () => device.SetStandby((Standby)10));
        Assert.Throws<InvalidOperationException>(() => device.Read());
        Assert.Equal(0, _bus.Transfers);
    }

    [Fact]
    public void TrafficIsExact()
    {
        using IBme280 device = Open();
        Assert.Equal((6, 8, 35), _bus.TakeCounts());

        device.Read();
        Assert.Equal((2, 3, 8), _bus.TakeCounts());

        device.Cycle();
        Assert.Equal((1, 2, 0), _bus.TakeCounts());

        device.Read();
        Assert.Equal((1, 1, 8), _bus.TakeCounts());
    }

    [Fact]
    public void ReadingsAndSwitchesAllocateNothing()
    {
        using IBme280 device = Open();

        Assert.Equal(0, Allocations.Of(() =>
        {
            device.Cycle();
            device.Read();
            device.Sleep();
            device.Force();
            device.Read();
        }));
    }

    protected abstract SimulatedConnection Connect(Bme280Model chip);

    protected abstract IBme280 Open(SimulatedConnection connection);

    protected abstract string Written(int address, int value);

    private IBme280 Open() => Open(_bus = Connect(_chip));
}
