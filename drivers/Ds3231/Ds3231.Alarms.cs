using System;
using static DeviceFramework.Drivers.Ds3231.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Ds3231
{
    private const int Ignored = 1 << 7;
    private const int DayOfTheWeek = 1 << 6;
    private const int AlarmPollMilliseconds = 100;
    private const int IdlePollMilliseconds = 50;

    /// <summary>Sets an alarm, clears its flag, and has it pull INT/SQW low, which ends any square wave.</summary>
    /// <param name="alarm">Which one.</param>
    /// <param name="time">Any moment at which it should fire. For alarm two, its second must be 0.</param>
    /// <param name="repeat">How often it fires. The chip has no alarm that fires only once.</param>
    public void SetAlarm(Alarm alarm, DateTime time, Repeat repeat)
    {
        int bit = BitOf(alarm);
        if (repeat > Repeat.Monthly || repeat < (alarm == Alarm.One ? Repeat.EverySecond : Repeat.EveryMinute))
        {
            throw new ArgumentOutOfRangeException(nameof(repeat), "DS3231: this alarm cannot repeat in that way.");
        }

        if (alarm == Alarm.Two && time.Second != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(time), $"DS3231: alarm two fires only at second 0, not {time.Second}.");
        }

        ReadRange(Seconds, Status);
        if (repeat == Repeat.Weekly)
        {
            // Whoever set the clock may have begun the week on another day.
            byte today = DayNumber(DecodeTime());
            if (_registers[Day] != today)
            {
                _port.WriteRegister(Day, today);
            }
        }

        // Alarm two's registers are as alarm one's, less the seconds.
        _registers[Alarm1] = repeat >= Repeat.EveryMinute ? ToBcd(time.Second) : (byte)Ignored;
        _registers[Alarm1 + 1] = repeat >= Repeat.Hourly ? ToBcd(time.Minute) : (byte)Ignored;
        _registers[Alarm1 + 2] = repeat >= Repeat.Daily ? EncodeHour(time.Hour, (_registers[Hours] & TwelveHour) != 0) : (byte)Ignored;
        _registers[Alarm1 + 3] = repeat switch
        {
            Repeat.Weekly => (byte)(DayOfTheWeek | DayNumber(time)),
            Repeat.Monthly => ToBcd(time.Day),
            _ => (byte)Ignored,
        };
        int skipped = alarm == Alarm.One ? 0 : 1;
        _port.WriteRegisters(alarm == Alarm.One ? Alarm1 : Alarm2, _registers, Alarm1 + skipped, 4 - skipped);
        WriteStatus(_registers[Status], bit, 0);
        UpdateControl(Fields.Control.PinSignalsAlarms | bit, Fields.Control.PinSignalsAlarms | bit);
    }

    /// <summary>Stops an alarm from pulling INT/SQW low, and clears its flag. The chip still raises the flag at the alarm's time.</summary>
    public void DisableAlarm(Alarm alarm)
    {
        UpdateControl(BitOf(alarm), 0);
        ClearAlarm(alarm);
    }

    /// <summary>Whether an alarm has fired since it was last cleared.</summary>
    public bool HasAlarmFired(Alarm alarm) => (BitOf(alarm) & ReadStatus()) != 0;

    /// <summary>Clears an alarm's flag, and so lets go of INT/SQW. The alarm stays set.</summary>
    public void ClearAlarm(Alarm alarm)
    {
        int bit = BitOf(alarm);
        WriteStatus(ReadStatus(), bit, 0);
    }

    /// <summary>Waits until an alarm has fired, and clears it.</summary>
    /// <returns>False if the time ran out first.</returns>
    public bool WaitForAlarm(Alarm alarm, int timeoutMilliseconds)
    {
        int bit = BitOf(alarm);
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds), "DS3231: a time-out cannot be negative.");
        }

        bool letsOthersIn = _port is IOptionalIdle;
        int longestStep = letsOthersIn ? IdlePollMilliseconds : AlarmPollMilliseconds;
        IInterruptPin? pin = PinFor(bit);
        long start = 0;
        for (int waited = 0; ;)
        {
            waited = Elapsed(waited, ref start);
            int left = waited < timeoutMilliseconds ? timeoutMilliseconds - waited : 0;
            int step = left < longestStep ? left : longestStep;
            bool shouldLook = true;
            if (pin is not null && !Idle(pin, step, out shouldLook))
            {
                return false;
            }

            if (shouldLook)
            {
                int status = ReadStatus();
                if ((status & bit) != 0)
                {
                    WriteStatus(status, bit, 0);
                    return true;
                }

                if (!Idle(null, step, out _))
                {
                    return false;
                }
            }

            if (left == 0)
            {
                return false;
            }

            waited += step;
            if (letsOthersIn)
            {
                // Another thread may have given the pin another job.
                pin = PinFor(bit);
            }
        }
    }

    // The pin tells nothing if it carries a wave or this alarm is disabled, nor while the other alarm holds it low.
    private IInterruptPin? PinFor(int bit) =>
        (_port.ReadRegister(Control) & (Fields.Control.PinSignalsAlarms | bit)) == (Fields.Control.PinSignalsAlarms | bit) ? _interruptPin : null;

    // An alarm has the same bit in the control and status registers.
    private static int BitOf(Alarm alarm) => alarm is Alarm.One or Alarm.Two
        ? 1 << (int)alarm
        : throw new ArgumentOutOfRangeException(nameof(alarm), "DS3231: the alarm must be One or Two.");

    // An alarm's hour matches only if it is in the same form as the clock's.
    private void ConvertAlarmTo24Hours(int address)
    {
        int bits = _registers[address];
        if ((bits & (Ignored | TwelveHour)) == TwelveHour && DecodeHour(bits) >= 0)
        {
            _port.WriteRegister(address, ToBcd(DecodeHour(bits)));
        }
    }
}
