using System;

namespace DeviceFramework;

/// <summary>
/// Time for deadlines in an app that does not reference nanoFramework.Runtime.Native, which has the monotonic clock.
/// It follows the time of day, less any step back and any step forward of over a day.
/// </summary>
public sealed class SteadyWallClock
{
    private long _last;
    private long _ticks;

    /// <summary>Time since some fixed moment. It never goes back.</summary>
    public long Milliseconds
    {
        get
        {
            long now = DateTime.UtcNow.Ticks;
            long step = now - _last;
            if (step is > 0 and < TimeSpan.TicksPerDay)
            {
                _ticks += step;
            }

            _last = now;
            return _ticks / TimeSpan.TicksPerMillisecond;
        }
    }
}
