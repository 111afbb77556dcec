using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ds3231Subject : ConformanceSubject
{
    private const int SecondsPerDay = 86_400;

    private readonly DateTime _first = new(2000, 1, 1);
    private Ds3231Model _chip;
    private Device _device;

    public Ds3231Subject()
    {
        DetectsReset = true;
        Setting("alarm one", () => _device.SetAlarm(Ds3231.Alarm.One, new DateTime(2026, 1, 15, 0, 30, 45), Ds3231.Repeat.Hourly), () =>
            _chip.Peek(0x07) == 0x45 && _chip.Peek(0x08) == 0x30 && _chip.Peek(0x09) == 0x80 && (_chip.Peek(0x0E) & 0x05) == 0x05);
        Setting("alarm two", () => _device.SetAlarm(Ds3231.Alarm.Two, new DateTime(2026, 1, 15, 6, 59, 0), Ds3231.Repeat.Monthly), () =>
            _chip.Peek(0x0B) == 0x59 && _chip.Peek(0x0D) == 0x15 && (_chip.Peek(0x0E) & 0x06) == 0x06);
        Setting("aging offset", () => _device.SetAgingOffset(-7), () => _chip.Peek(0x10) == 0xF9);
        Setting("32 kHz off", () => _device.Set32KilohertzOutput(false), () => (_chip.Peek(0x0F) & 0x08) == 0);

        // The tolerance is for the seconds that a stalled transfer takes.
        Reading("time", seconds => _chip.RunFrom(At(seconds)), () => SecondsOf(_device.ReadTime()), 0, 73_000.0 * SecondsPerDay, 2);
        Reading("Celsius", celsius => _chip.Celsius = celsius, () => _device.MeasureCelsius(), -40, 85, 0.125);
        Operation("SetTime", round =>
        {
            DateTime time = At(round % 1000 * 3_000_017.0);
            _device.SetTime(time);
            Expect(SecondsOf(time), SecondsOf(_device.ReadTime()), 2);
        });

        WakeUp("an alarm", "", RingAlarmOne, () => Expect(_device.HasAlarmFired(Ds3231.Alarm.One), "the alarm to have fired"));
        LeftOver("a 12-hour clock that stops on its battery, with both alarms fired", () =>
        {
            _chip.Poke(0x02, 0x72);
            _chip.Poke(0x0E, 0x87);
            _chip.Poke(0x0F, 0x8B);
        });
    }

    // With no battery, a loss of power takes everything.
    protected override void CreateModel() => _chip = new() { HasBattery = false };

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_chip.Celsius, device.MeasureCelsius(), 0.125), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    private void RingAlarmOne()
    {
        _chip.RunFrom(new DateTime(2026, 1, 15, 9, 30, 44));
        _device.ClearAlarm(Ds3231.Alarm.One);
        _chip.Clock.Wait(1500);
    }

    private DateTime At(double seconds) => new(_first.Ticks + ((long)seconds * TimeSpan.TicksPerSecond));

    private double SecondsOf(DateTime time) => (time.Ticks - _first.Ticks) / TimeSpan.TicksPerSecond;

    [Aggregate(typeof(II2cConnection), typeof(Ds3231))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Ds3231), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
