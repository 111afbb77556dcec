namespace DeviceFramework;

/// <summary>Monotonic time. A connection that is also a clock, as a simulated one is, gives its device the time.</summary>
public interface IClock
{
    /// <summary>Time since some fixed moment. It never goes back.</summary>
    long Milliseconds { get; }

    /// <summary>Waits at least this long.</summary>
    void Wait(int milliseconds);
}
