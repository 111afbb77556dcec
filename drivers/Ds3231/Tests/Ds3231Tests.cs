using System.Globalization;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ds3231Tests : IDisposable
{
    private readonly Ds3231Model _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Rtc _rtc;

    public Ds3231Tests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _rtc = new Rtc(_bus);
    }

    public void Dispose() => _rtc.Dispose();

    // With the tick at every moment of the read. The seven bytes of time lead one burst, which goes on to the stop flag.
    [Fact]
    [Trait("FieldCase", "ds3231-torn")]
    public void ATickDuringAReadDoesNotTearIt()
    {
        HashSet<string> seen = [];
        for (int before = 1000; before >= 0; before -= 10)
        {
            _chip.Supply(0, Hex.Bytes("59 59 23 03 31 12 25"));
            _bus.Clock.Advance(1_000_000 - before);
            _bus.ResetCounters();

            seen.Add(Text(_rtc.ReadTime()));

            Assert.Equal(1, _bus.Transfers);
        }

        Assert.Equal(["2025-12-31T23:59:59", "2026-01-01T00:00:00"], seen.Order());
        Assert.Equal("00 00 00 04 01 01 26", Registers(0, 7));
    }

    [Theory]
    [InlineData("59 59 23 01 28 02 24", "2024-02-28T23:59:59", "2024-02-29T00:00:00")]
    [InlineData("59 59 23 01 28 02 25", "2025-02-28T23:59:59", "2025-03-01T00:00:00")]
    [InlineData("59 59 23 04 31 12 99", "2099-12-31T23:59:59", "2100-01-01T00:00:00")]
    [InlineData("59 59 19 01 30 86 50", "2150-06-30T19:59:59", "2150-06-30T20:00:00")]
    [InlineData("59 59 51 01 30 06 26", "2026-06-30T11:59:59", "2026-06-30T12:00:00")]
    [InlineData("59 59 72 01 30 06 26", "2026-06-30T12:59:59", "2026-06-30T13:00:00")]
    [InlineData("59 59 71 01 30 06 26", "2026-06-30T23:59:59", "2026-07-01T00:00:00")]
    [InlineData("59 59 52 01 30 06 26", "2026-06-30T00:59:59", "2026-06-30T01:00:00")]
    public void ReadsBothHourFormsAndBothCenturiesAcrossATick(string registers, string now, string next)
    {
        _chip.Supply(0, Hex.Bytes(registers));

        Assert.Equal(now, Text(_rtc.ReadTime()));
        _bus.Wait(1000);
        Assert.Equal(next, Text(_rtc.ReadTime()));
    }

    [Theory]
    [InlineData("2020-09-07T14:05:53", "53 05 14 01 07 09 20")]
    [InlineData("2000-01-02T00:00:00", "00 00 00 07 02 01 00")]
    [InlineData("2199-12-31T23:59:59", "59 59 23 02 31 92 99")]
    public void SetsTheRegisters(string time, string registers)
    {
        _rtc.SetTime(DateTime.Parse(time, CultureInfo.InvariantCulture).AddMilliseconds(999));

        Assert.Equal(registers, Registers(0, 7));
    }

    [Fact]
    public void TheModelKeepsTheCalendarForYears()
    {
        var start = new DateTime(2023, 11, 5, 1, 2, 3);
        _rtc.SetTime(start);

        _bus.Clock.Advance(50_000_000L * 1_000_000);

        Assert.Equal(start.AddSeconds(50_000_000), _rtc.ReadTime());
    }

    [Theory]
    [InlineData("5A 00 00 01 01 01 26")]
    [InlineData("00 60 00 01 01 01 26")]
    [InlineData("00 00 24 01 01 01 26")]
    [InlineData("00 00 40 01 01 01 26")]
    [InlineData("00 00 00 01 00 01 26")]
    [InlineData("00 00 00 01 29 82 00")]
    [InlineData("00 00 00 01 01 13 26")]
    [InlineData("FF FF FF FF FF FF FF")]
    public void RegistersThatHoldNoDateAreAnErrorThatSettingMends(string registers)
    {
        _chip.Supply(0, Hex.Bytes(registers));

        Assert.Contains($"DS3231: expected a date and time, got {registers}.", Assert.Throws<IOException>(() => _rtc.ReadTime()).Message);
        _rtc.SetTime(new DateTime(2026, 3, 4));
        Assert.Equal(new DateTime(2026, 3, 4), _rtc.ReadTime());
    }

    [Fact]
    public void AClockThatStoppedGivesNoTimeUntilItIsSet()
    {
        Assert.True(_rtc.HasOscillatorStopped());
        Assert.True(_rtc.Read().OscillatorStopped);
        Assert.Contains("the time is lost", Assert.Throws<IOException>(() => _rtc.ReadTime()).Message);

        _rtc.ClearAlarm(Ds3231.Alarm.One);
        _rtc.Set32KilohertzOutput(false);
        _rtc.Recover();
        Assert.True(_rtc.HasOscillatorStopped());

        _rtc.SetTime(new DateTime(2026, 3, 4));
        Assert.False(_rtc.Read().OscillatorStopped);
    }

    [Fact]
    public void StartingLosesNothingAndMakesTheClockRunOnItsBattery()
    {
        _chip.Supply(0, Hex.Bytes("53 05 62 02 07 09 20 00 30 47 80 15 80 80 87 03 F9"));

        using var rtc = new Rtc(new SimulatedI2cConnection(_chip));
        _chip.PowerCycle();

        Assert.Equal("53 05 62 02 07 09 20 00 30 47 80 15 80 80 07 03 F9", Registers(0, 17));
        Assert.Equal(-7, rtc.ReadAgingOffset());
    }

    [Theory]
    [InlineData("19 40", 25.25)]
    [InlineData("FF C0", -0.25)]
    [InlineData("E6 C0", -25.25)]
    [InlineData("00 00", 0)]
    public void KeepsTheTemperaturesSign(string registers, double celsius)
    {
        _chip.Supply(0x11, Hex.Bytes(registers));

        Assert.Equal((celsius, celsius), (_rtc.ReadCelsius(), _rtc.Read().Celsius));
    }

    [Fact]
    public void TheFirstTemperatureIsNotTheResetValue()
    {
        Assert.Equal(0, _chip.Peek(0x11));

        Assert.Equal(25, _rtc.Read().Celsius);
    }

    [Fact]
    public void TheTemperatureIsOldUntilMeasuredOr64SecondsPass()
    {
        _rtc.ReadCelsius();
        _chip.Celsius = -10.5;
        Assert.Equal(25, _rtc.ReadCelsius());
        Assert.Equal(-10.5, _rtc.MeasureCelsius());

        _chip.Celsius = 40;
        _bus.Wait(64_200);
        Assert.Equal(40, _rtc.ReadCelsius());
    }

    [Fact]
    public void AConversionThatNeverEndsTimesOut()
    {
        _rtc.ReadCelsius();
        _chip.Poke(0x0E, 0x3C);

        Assert.StartsWith("DS3231:", Assert.Throws<TimeoutException>(() => _rtc.MeasureCelsius()).Message);
    }

    [Fact]
    public void AnotherChipAtItsAddressIsNotWrittenTo()
    {
        _chip.Poke(0x0F, 0x6B);
        _bus.ResetCounters();

        Assert.Contains("another kind", Assert.Throws<IOException>(() => new Rtc(_bus)).Message);
        Assert.Equal(1, _bus.Transfers);
    }

    [Fact]
    public void RefusesBadArguments() => _bus.AssertRefusedUnsent(
        () => _rtc.SetTime(new DateTime(1999, 12, 31)),
        () => _rtc.SetTime(new DateTime(2200, 1, 1)),
        () => _rtc.SetAgingOffset(128),
        () => _rtc.SetAgingOffset(-129),
        () => _rtc.SetSquareWave((Ds3231.SquareWave)5),
        () => _rtc.SetAlarm((Ds3231.Alarm)2, default, Ds3231.Repeat.Daily),
        () => _rtc.SetAlarm(Ds3231.Alarm.One, default, (Ds3231.Repeat)6),
        () => _rtc.SetAlarm(Ds3231.Alarm.Two, default, Ds3231.Repeat.EverySecond),
        () => _rtc.SetAlarm(Ds3231.Alarm.Two, new DateTime(2026, 1, 1, 0, 0, 30), Ds3231.Repeat.Daily),
        () => _rtc.DisableAlarm((Ds3231.Alarm)2),
        () => _rtc.ClearAlarm((Ds3231.Alarm)2),
        () => _rtc.HasAlarmFired((Ds3231.Alarm)(-1)),
        () => _rtc.WaitForAlarm(Ds3231.Alarm.One, -1));

    [Fact]
    public void CountsOnTheWire()
    {
        Assert.Equal((3, 4, 2), _bus.TakeCounts());
        _bus.Wait(200);

        _rtc.SetTime(new DateTime(2026, 3, 4));
        Assert.Equal((3, 11, 16), _bus.TakeCounts());

        _rtc.ReadTime();
        Assert.Equal((1, 1, 16), _bus.TakeCounts());

        _rtc.Read();
        Assert.Equal((1, 1, 19), _bus.TakeCounts());
    }

    [Fact]
    public void AllocatesNothing()
    {
        _chip.RunFrom(new DateTime(2026, 3, 4));

        Assert.Equal(0, Allocations.Of(() => _ = (_rtc.Read(), _rtc.ReadTime(), _rtc.MeasureCelsius())));
    }

    // The chip in the capture shows 2020 with its century bit clear. Of the temperature, only the high byte was read.
    [Fact]
    public void ReadsARealCapture()
    {
        using var capture = Captures.Capture.Open(ThirdPartyCaptures.PathOf("ds3231.json"));
        byte[][] reads = [.. capture.ReadTransfers().OfType<Captures.I2cTransfer>().Where(t => t is { Address: 0x68, IsRead: true }).Select(t => t.Data)];
        _chip.Supply(0x0E, reads[0]);
        _chip.Supply(0x0F, reads[1]);
        _chip.Supply(0x00, reads[2]);
        _chip.Supply(0x11, reads[3]);

        Ds3231.Reading reading = _rtc.Read();

        Assert.Equal(("2020-09-07T14:05:53", 25, false), (Text(reading.Time), (int)reading.Celsius, reading.OscillatorStopped));
    }

    [Fact]
    public void IotBindingsAgreeWithTheModelButForCenturyAndSign()
    {
        using var peer = new Iot.Device.Rtc.Ds3231(new SimulatedI2cDevice(_chip)) { LocalTimeZone = TimeZoneInfo.Utc };
        var time = new DateTime(2028, 2, 28, 23, 30, 0, DateTimeKind.Utc);
        peer.DateTime = time;
        peer.SetAlarmTwo(new Iot.Device.Rtc.Ds3231AlarmTwo(29, new TimeSpan(0, 15, 0), Iot.Device.Rtc.Ds3231AlarmTwoMatchMode.DayOfMonthHoursMinutes));
        peer.EnabledAlarm = Iot.Device.Rtc.Ds3231Alarm.AlarmTwo;
        Assert.True(_chip.InterruptPin.Read());
        _chip.Clock.Wait(3_600_000);

        Assert.InRange(peer.DateTime, time.AddHours(1), time.AddMinutes(70));
        Assert.False(_chip.InterruptPin.Read());
        Assert.Equal(25, peer.Temperature.DegreesCelsius);

        // The datasheet says only that the century bit toggles. The binding takes it clear for 19xx, which would make
        // the real capture 1920, and the chip's leap years are right from 2000 to 2099. So we take it clear for 20xx.
        Assert.Equal(2128, _rtc.Read().Time.Year);

        // The temperature is two's complement, and the binding reads it as unsigned.
        _chip.Celsius = -10;
        Assert.Equal(-10, _rtc.MeasureCelsius());
        Assert.Equal(246, peer.Temperature.DegreesCelsius);
    }

    private static string Text(DateTime time) => time.ToString("s", CultureInfo.InvariantCulture);

    private string Registers(int first, int count) => Hex.Text([.. Enumerable.Range(first, count).Select(address => (byte)_chip.Peek(address))]);

    [Aggregate(typeof(II2cConnection), typeof(Ds3231))]
    internal sealed partial class Rtc;
}
