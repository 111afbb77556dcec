namespace DeviceFramework.Firmware.Tests;

/// <summary>RTC. It tells the time since the board was powered, on one fixed day, and cannot be set.</summary>
internal sealed class RealTimeClock(Machine machine) : Peripheral(machine, 0x4000_2800)
{
    private const int Time = 0x00;
    private const int Date = 0x04;
    private const int Status = 0x0C;
    private const int Prescaler = 0x10;
    private const int SubSeconds = 0x28;
    private const long Second = 1_000_000_000;

    // In BCD. ChibiOS counts years from 1980, so this is 1 January 2026.
    private const uint Today = 0x46_2101;
    private const uint AlwaysReady = 0x27;

    public override uint Read(int offset)
    {
        long seconds = Now / Second;
        long steps = Field(this[Prescaler], 0, 15) + 1;
        return offset switch
        {
            Time => (Bcd(seconds / 3600) << 16) | (Bcd(seconds / 60 % 60) << 8) | Bcd(seconds % 60),
            Date => Today,
            Status => AlwaysReady | (IsSet(this[Status], 7) ? Bit(7) | Bit(6) : 0),
            SubSeconds => (uint)(steps - 1 - (Now % Second * steps / Second)),
            _ => this[offset],
        };
    }

    private static uint Bcd(long value) => (uint)((value / 10 * 16) + (value % 10));
}
