#nullable enable

using System;

namespace DeviceFramework;

/// <summary>The board's monotonic time, which setting the date does not move.</summary>
public sealed class SystemClock : IClock, IClockStep
{
    private static SystemClock? s_instance;

    private SystemClock()
    {
    }

    /// <summary>The one clock.</summary>
    /// <remarks>Made at first use, so that another class's static initialiser can ask for it whichever runs first.</remarks>
    public static SystemClock Instance => s_instance ??= new SystemClock();

    /// <inheritdoc/>
    public long Milliseconds => Environment.TickCount64;

    /// <inheritdoc/>
    /// <remarks>This is ESP32's tick, the coarsest of any board.</remarks>
    public int ClockStepMilliseconds => 10;

    /// <inheritdoc/>
    public void Wait(int milliseconds) => BoardSleep.AtLeast(milliseconds);
}
