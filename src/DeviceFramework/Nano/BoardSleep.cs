using System.Threading;

namespace DeviceFramework;

/// <summary>Waiting on a board, where <see cref="Thread.Sleep(int)"/> can end early.</summary>
public static class BoardSleep
{
    /// <summary>Waits at least this long, and at most two timer ticks longer. Zero or less does not wait.</summary>
    public static void AtLeast(int milliseconds)
    {
        // The firmware counts a sleep from the last timer tick, which on ESP32 may be 10 ms ago.
        // The first sleep ends on a tick, however long ticks are, so the second is whole.
        if (milliseconds > 0)
        {
            Thread.Sleep(1);
            Thread.Sleep(milliseconds);
        }
    }
}
