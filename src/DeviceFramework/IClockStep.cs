namespace DeviceFramework;

/// <summary>A clock that says how coarse it is, so that a time-out by it need never end early.</summary>
public interface IClockStep
{
    /// <summary>
    /// The clock moves in steps of at most this, so two readings can differ by this much more than the time that
    /// really passed. It is -1 in the replay of a recording that does not say: then polling is not timed by the clock.
    /// </summary>
    int ClockStepMilliseconds { get; }
}
