using System.Diagnostics;

namespace DeviceFramework.Simulation;

/// <summary>Adds real time to a virtual clock, for code that waits with Thread.Sleep.</summary>
internal sealed class RealTimeFollower(VirtualClock clock)
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private long _addedMicroseconds;

    // It adds what has passed rather than setting the clock, so a sleep still counts after a test has moved the clock on.
    public void CatchUp()
    {
        lock (clock.SyncRoot)
        {
            long elapsed = Stopwatch.GetElapsedTime(_start).Ticks / TimeSpan.TicksPerMicrosecond;
            clock.Advance(elapsed - _addedMicroseconds);
            _addedMicroseconds = elapsed;
        }
    }
}
