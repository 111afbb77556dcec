using System;
using System.IO;
using static DeviceFramework.Drivers.Ds3231.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Ds3231
{
    private const int TwelveHour = 1 << 6;
    private const int Afternoon = 1 << 5;
    private const int Century = 1 << 7;
    private const int FirstYear = 2000;

    /// <summary>Reads the time, in one burst with the flag that vouches for it.</summary>
    /// <exception cref="IOException">The clock has stopped since it was last set, or its registers hold no date.</exception>
    public DateTime ReadTime()
    {
        ReadRange(Seconds, Status);
        if ((_registers[Status] & Fields.Status.OscillatorStopped) != 0)
        {
            throw new IOException("DS3231: the oscillator has stopped since the time was set, so the time is lost. Set the time, and check the battery.");
        }

        return DecodeTime();
    }

    /// <summary>Whether the clock is new, or has stopped since it was last set.</summary>
    public bool HasOscillatorStopped() => (ReadStatus() & Fields.Status.OscillatorStopped) != 0;

    /// <summary>Sets the clock, in 24-hour form, and marks its time as good. The next second starts from now.</summary>
    /// <param name="time">From 2000 to 2199. Its fraction of a second and its time zone are not kept.</param>
    public void SetTime(DateTime time)
    {
        int years = time.Year - FirstYear;
        if (years is < 0 or > 199)
        {
            throw new ArgumentOutOfRangeException(nameof(time), $"DS3231: expected a year from 2000 to 2199, got {time.Year}.");
        }

        _registers[Seconds] = ToBcd(time.Second);
        _registers[Minutes] = ToBcd(time.Minute);
        _registers[Hours] = ToBcd(time.Hour);
        _registers[Day] = DayNumber(time);
        _registers[Date] = ToBcd(time.Day);
        _registers[Month] = (byte)(ToBcd(time.Month) | (years >= 100 ? Century : 0));
        _registers[Year] = ToBcd(years % 100);
        _port.WriteRegisters(Seconds, _registers, Seconds, 7);

        // The flag is cleared only if the chip still holds this time: one that was reset meanwhile is back in 2000.
        ReadRange(Seconds, Status);
        long drift = DecodeTime().Ticks - time.Ticks;
        if (drift is <= -TimeSpan.TicksPerSecond or > TimeSpan.TicksPerMinute)
        {
            throw new IOException("DS3231: the clock did not keep the time that was set.");
        }

        ConvertAlarmTo24Hours(Alarm1 + 2);
        ConvertAlarmTo24Hours(Alarm2 + 1);
        if ((_registers[Status] & Fields.Status.OscillatorStopped) != 0)
        {
            WriteStatus(_registers[Status], Fields.Status.OscillatorStopped, 0);
        }
    }

    private static byte ToBcd(int value) => (byte)(value + (6 * (value / 10)));

    // -1 unless both digits are decimal and the value is within the bounds.
    private static int FromBcd(int bcd, int lowest, int highest)
    {
        int value = bcd - (6 * (bcd >> 4));
        return (bcd & 0x0F) > 9 || value < lowest || value > highest ? -1 : value;
    }

    // The chip only counts 1 to 7; here Monday is 1, as in ISO 8601.
    private static byte DayNumber(DateTime time) => (byte)((((int)time.DayOfWeek + 6) % 7) + 1);

    private static int DecodeHour(int bits)
    {
        if ((bits & TwelveHour) == 0)
        {
            return FromBcd(bits, 0, 23);
        }

        int hour = FromBcd(bits & ~(TwelveHour | Afternoon), 1, 12);
        return hour < 0 ? -1 : (hour % 12) + ((bits & Afternoon) != 0 ? 12 : 0);
    }

    private static byte EncodeHour(int hour, bool twelveHour) =>
        twelveHour ? (byte)(TwelveHour | (hour >= 12 ? Afternoon : 0) | ToBcd(((hour + 11) % 12) + 1)) : ToBcd(hour);

    private DateTime DecodeTime()
    {
        byte[] r = _registers;
        int second = FromBcd(r[Seconds], 0, 59);
        int minute = FromBcd(r[Minutes], 0, 59);
        int hour = DecodeHour(r[Hours]);
        int day = FromBcd(r[Date], 1, 31);
        int month = FromBcd(r[Month] & ~Century, 1, 12);
        int years = FromBcd(r[Year], 0, 99);
        int year = FirstYear + years + ((r[Month] & Century) != 0 ? 100 : 0);
        if ((second | minute | hour | day | month | years) < 0 || day > DateTime.DaysInMonth(year, month))
        {
            throw new IOException($"DS3231: expected a date and time, got {r[0]:X2} {r[1]:X2} {r[2]:X2} {r[3]:X2} {r[4]:X2} {r[5]:X2} {r[6]:X2}. Set the time.");
        }

        return new DateTime(year, month, day, hour, minute, second);
    }
}
