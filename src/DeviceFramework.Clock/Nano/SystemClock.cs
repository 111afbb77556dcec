#nullable enable

using System;

namespace DeviceFramework;

/// <summary>The board's monotonic time, which setting the date does not move.</summary>
public sealed class SystemClock : IClock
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
    public void Wait(int milliseconds) => BoardSleep.AtLeast(milliseconds);
}
