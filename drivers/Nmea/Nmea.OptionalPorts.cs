namespace DeviceFramework.Drivers;

public sealed partial class Nmea
{
    /// <summary>A port that also has this gets time-outs that never end early on a coarse clock.</summary>
    public interface IOptionalClockStep
    {
        /// <summary>How much more two readings of the clock can differ than the time that really passed.</summary>
        int ClockStepMilliseconds { get; }
    }

    private int ClockStep => _port is IOptionalClockStep clock && clock.ClockStepMilliseconds > 0 ? clock.ClockStepMilliseconds : 0;

    // The clock's present step may be nearly over, so a time-out gets one step more. One of 0 only looks.
    private long Deadline(long timeoutMilliseconds) => _port.Milliseconds + timeoutMilliseconds + (timeoutMilliseconds > 0 ? ClockStep : 0);
}
