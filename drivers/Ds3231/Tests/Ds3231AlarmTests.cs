using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed class Ds3231AlarmTests : IDisposable
{
    private const int Day = 86_400;

    // A Wednesday.
    private static readonly DateTime Start = new(2026, 1, 14, 13, 20, 10);

    private readonly Ds3231Model _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Ds3231Tests.Rtc _rtc;

    public Ds3231AlarmTests()
    {
        _chip.RunFrom(Start);
        _bus = new SimulatedI2cConnection(_chip);
        _rtc = new Ds3231Tests.Rtc(_bus, _chip.InterruptPin);
    }

    public void Dispose() => _rtc.Dispose();

    [Theory]
    [InlineData(Ds3231.Alarm.One, Ds3231.Repeat.EverySecond, 1, 1)]
    [InlineData(Ds3231.Alarm.One, Ds3231.Repeat.EveryMinute, 5, 60)]
    [InlineData(Ds3231.Alarm.One, Ds3231.Repeat.Hourly, 125, 3600)]
    [InlineData(Ds3231.Alarm.One, Ds3231.Repeat.Daily, 7325, Day)]
    [InlineData(Ds3231.Alarm.One, Ds3231.Repeat.Weekly, (4 * Day) + 5, 7 * Day)]
    [InlineData(Ds3231.Alarm.One, Ds3231.Repeat.Monthly, (10 * Day) + 5, 31 * Day)]
    [InlineData(Ds3231.Alarm.Two, Ds3231.Repeat.EveryMinute, 50, 60)]
    [InlineData(Ds3231.Alarm.Two, Ds3231.Repeat.Hourly, 170, 3600)]
    [InlineData(Ds3231.Alarm.Two, Ds3231.Repeat.Daily, 7250, Day)]
    [InlineData(Ds3231.Alarm.Two, Ds3231.Repeat.Weekly, (5 * Day) + 50, 7 * Day)]
    [InlineData(Ds3231.Alarm.Two, Ds3231.Repeat.Monthly, (10 * Day) + 50, 31 * Day)]
    public void FiresAtItsTimeAndThenRepeats(Ds3231.Alarm alarm, Ds3231.Repeat repeat, int inSeconds, int everySeconds)
    {
        _rtc.SetAlarm(alarm, Start.AddSeconds(inSeconds), repeat);

        AssertFiresIn(alarm, inSeconds);
        AssertFiresIn(alarm, everySeconds);
    }

    [Theory]
    [InlineData(10, 40)]
    [InlineData(22, 40)]
    [InlineData(2, 0)]
    public void FiresOnAClockThatAnotherProgramSetTo12Hours(int inHours, int andMinutes)
    {
        _chip.Poke(0x02, 0x61);

        _rtc.SetAlarm(Ds3231.Alarm.One, Start.AddHours(inHours).AddMinutes(andMinutes), Ds3231.Repeat.Daily);

        Assert.Equal(0x61, _chip.Peek(0x02));
        AssertFiresIn(Ds3231.Alarm.One, (inHours * 3600) + (andMinutes * 60));
    }

    [Fact]
    public void A12HourAlarmStillFiresAfterTheClockIsSet()
    {
        _chip.Supply(0x0B, Hex.Bytes("21 61 80 1E"));

        _rtc.SetTime(Start);

        AssertFiresIn(Ds3231.Alarm.Two, 50);
    }

    [Fact]
    public void AWeeklyAlarmFiresOnAClockWhoseWeekBeginsOnSunday()
    {
        _chip.Poke(0x03, 4);

        _rtc.SetAlarm(Ds3231.Alarm.One, Start.AddDays(2), Ds3231.Repeat.Weekly);

        AssertFiresIn(Ds3231.Alarm.One, 2 * Day);
    }

    // A 0 clears a flag, and alarm two fires between the read of the status and the write.
    [Fact]
    public void ClearingOneAlarmDoesNotLoseTheOther()
    {
        _rtc.SetAlarm(Ds3231.Alarm.One, Start, Ds3231.Repeat.EverySecond);
        _rtc.SetAlarm(Ds3231.Alarm.Two, Start.Date, Ds3231.Repeat.EveryMinute);
        _bus.Clock.AdvanceTo(49_999_990);
        var log = _bus.StartLog();

        _rtc.ClearAlarm(Ds3231.Alarm.One);

        Assert.Equal("W 0F R 09; W 0F 0A", log.ToString());
        Assert.Equal((false, true), (_rtc.HasAlarmFired(Ds3231.Alarm.One), _rtc.HasAlarmFired(Ds3231.Alarm.Two)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WaitsWithOrWithoutThePin(bool wired)
    {
        var bus = new SimulatedI2cConnection(_chip);
        using var rtc = new Ds3231Tests.Rtc(bus, wired ? _chip.InterruptPin : null);
        rtc.SetAlarm(Ds3231.Alarm.One, Start.AddSeconds(5), Ds3231.Repeat.Daily);
        bus.ResetCounters();

        Assert.False(rtc.WaitForAlarm(Ds3231.Alarm.One, 2050));
        Assert.InRange(bus.Milliseconds, 2050, 2060);
        Assert.Equal(wired, bus.Transfers == 0);

        Assert.True(rtc.WaitForAlarm(Ds3231.Alarm.One, int.MaxValue));
        Assert.InRange(bus.Milliseconds, 5000, 5100);
        Assert.False(rtc.HasAlarmFired(Ds3231.Alarm.One));
    }

    [Fact]
    public void TheOtherAlarmHoldingThePinDoesNotEndAWait()
    {
        _rtc.SetAlarm(Ds3231.Alarm.One, Start, Ds3231.Repeat.EverySecond);
        _rtc.SetAlarm(Ds3231.Alarm.Two, Start.Date, Ds3231.Repeat.EveryMinute);

        Assert.False(_rtc.WaitForAlarm(Ds3231.Alarm.Two, 10_000));
        Assert.True(_rtc.WaitForAlarm(Ds3231.Alarm.Two, 45_000));
        Assert.InRange(_bus.Milliseconds, 50_000, 50_101);
    }

    [Fact]
    public void ADisabledAlarmLetsGoOfThePin()
    {
        _rtc.SetAlarm(Ds3231.Alarm.One, Start, Ds3231.Repeat.EverySecond);
        Assert.True(_chip.InterruptPin.WaitFor(false, 2000));

        _rtc.DisableAlarm(Ds3231.Alarm.One);

        Assert.False(_chip.InterruptPin.WaitFor(false, 2000));
    }

    [Theory]
    [InlineData(Ds3231.SquareWave.Hertz1, true, 0x40)]
    [InlineData(Ds3231.SquareWave.Hertz1024, false, 0x08)]
    [InlineData(Ds3231.SquareWave.Hertz4096, false, 0x10)]
    [InlineData(Ds3231.SquareWave.Hertz8192, false, 0x18)]
    [InlineData(Ds3231.SquareWave.Off, false, 0x04)]
    public void SetsTheSquareWave(Ds3231.SquareWave wave, bool onBattery, int control)
    {
        _rtc.SetSquareWave(wave, onBattery);

        Assert.Equal(control, _chip.Peek(0x0E));
        Assert.Equal(wave != Ds3231.SquareWave.Off, _chip.InterruptPin.WaitFor(true, 1000) && _chip.InterruptPin.WaitFor(false, 1000));
    }

    private void AssertFiresIn(Ds3231.Alarm alarm, int seconds)
    {
        _bus.Clock.Advance((seconds - 1) * 1_000_000L);
        Assert.Equal((false, true), (_rtc.HasAlarmFired(alarm), _chip.InterruptPin.Read()));
        _bus.Wait(1000);
        Assert.Equal((true, false), (_rtc.HasAlarmFired(alarm), _chip.InterruptPin.Read()));
        _rtc.ClearAlarm(alarm);
    }
}
