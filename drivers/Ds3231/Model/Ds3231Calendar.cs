using System;

namespace DeviceFramework.Models;

/// <summary>The DS3231's chain of BCD counters and its two alarm comparators, working on registers 0x00 to 0x0D.</summary>
internal sealed class Ds3231Calendar(int[] registers)
{
    public void Set(DateTime time)
    {
        registers[0] = Pack(time.Second);
        registers[1] = Pack(time.Minute);
        registers[2] = Pack(time.Hour);
        registers[3] = time.DayOfWeek == DayOfWeek.Sunday ? 7 : (int)time.DayOfWeek;
        registers[4] = Pack(time.Day);
        registers[5] = Pack(time.Month) | (time.Year >= 2100 ? 0x80 : 0);
        registers[6] = Pack(time.Year % 100);
    }

    /// <returns>The flags of the alarms that matched on the way.</returns>
    public int Advance(long seconds)
    {
        int flags = 0;
        while (seconds > 0)
        {
            // An alarm can match only at its own second or at second 0, so those in between are skipped.
            int second = Unpack(registers[0]);
            int alarmSecond = Unpack(registers[7] & 0x7F);
            int stop = alarmSecond > second && alarmSecond < 60 ? alarmSecond : 60;
            int step = second >= 60 ? 1 : seconds < stop - second ? (int)seconds : stop - second;
            seconds -= step;
            registers[0] = second + step < 60 ? Pack(second + step) : 0;
            if (registers[0] == 0 && Count(1, 0x7F, 0, 59) && CountHour())
            {
                CountDay();
            }

            flags |= Matches(7, 0) && MatchesFromMinutes(8) ? 1 : 0;
            flags |= registers[0] == 0 && MatchesFromMinutes(11) ? 2 : 0;
        }

        return flags;
    }

    private static int Pack(int value) => ((value / 10) << 4) | (value % 10);

    private static int Unpack(int digits) => ((digits >> 4) * 10) + (digits & 15);

    // True if it rolled over.
    private bool Count(int address, int bits, int first, int last)
    {
        int value = Unpack(registers[address] & bits);
        registers[address] = (registers[address] & ~bits) | Pack(value >= last ? first : value + 1);
        return value >= last;
    }

    private bool CountHour()
    {
        if ((registers[2] & 0x40) == 0)
        {
            return Count(2, 0x3F, 0, 23);
        }

        Count(2, 0x1F, 1, 12);
        if ((registers[2] & 0x1F) == 0x12)
        {
            registers[2] ^= 0x20;
        }

        return registers[2] == 0x52;
    }

    private void CountDay()
    {
        // The chip takes every fourth year for a leap year, 2100 too.
        int month = Unpack(registers[5] & 0x1F);
        int days = month == 2 ? (Unpack(registers[6]) % 4 == 0 ? 29 : 28) : month is 4 or 6 or 9 or 11 ? 30 : 31;
        Count(3, 0x07, 1, 7);
        if (Count(4, 0x3F, 1, days) && Count(5, 0x1F, 1, 12) && Count(6, 0xFF, 0, 99))
        {
            registers[5] ^= 0x80;
        }
    }

    private bool Matches(int alarm, int time) => registers[alarm] >= 0x80 || registers[alarm] == registers[time];

    private bool MatchesFromMinutes(int first)
    {
        int day = registers[first + 2];
        return Matches(first, 1) && Matches(first + 1, 2) && (day >= 0x80 || (day & 0x3F) == registers[(day & 0x40) != 0 ? 3 : 4]);
    }
}
