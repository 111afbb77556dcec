using System;
using System.Diagnostics;
using System.Threading;

namespace DeviceFramework;

/// <summary>The machine's monotonic time.</summary>
public sealed class SystemClock : IClock, IClockStep
{
    private readonly long _start = Stopwatch.GetTimestamp();

    private SystemClock()
    {
    }

    /// <summary>The one clock.</summary>
    public static SystemClock Instance { get; } = new();

    /// <inheritdoc/>
    public long Milliseconds => Stopwatch.GetElapsedTime(_start).Ticks / TimeSpan.TicksPerMillisecond;

    /// <inheritdoc/>
    public int ClockStepMilliseconds => 1;

    /// <inheritdoc/>
    public void Wait(int milliseconds)
    {
        // Windows can end a sleep up to one timer tick early, before a chip has finished converting.
        long start = Stopwatch.GetTimestamp();
        for (double left = milliseconds; left > 0; left = milliseconds - Stopwatch.GetElapsedTime(start).TotalMilliseconds)
        {
            Thread.Sleep((int)Math.Ceiling(left));
        }
    }
}
