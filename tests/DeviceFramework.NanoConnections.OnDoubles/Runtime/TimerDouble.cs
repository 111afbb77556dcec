#nullable enable

using DeviceFramework.NanoConnections;

namespace DeviceFramework;

/// <summary>A double of a board's one-shot timer. Like a sleep, it counts whole ticks from the last one. It fires while the test sleeps.</summary>
internal sealed class Timer : IDisposable
{
    private readonly BoardDouble _board = BoardDouble.Current;
    private readonly Action _callback;
    private long _due;

    public Timer(TimerCallback callback, object? state, int dueTime, int period)
    {
        _callback = () => callback(state);
        Change(dueTime, period);
        _board.Timers.Add(this);
    }

    public void Change(int dueTime, int period)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(period, Timeout.Infinite);
        _due = dueTime == Timeout.Infinite ? long.MaxValue : _board.EndOfSleep(dueTime);
    }

    public void Dispose() => _board.Timers.Remove(this);

    internal void FireIfDue()
    {
        if (_board.Clock.Microseconds >= _due)
        {
            _due = long.MaxValue;
            _callback();
        }
    }
}
