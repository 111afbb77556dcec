namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    /// <summary>A port that also has this gets time-outs that never end early on a coarse clock.</summary>
    public interface IOptionalClockStep
    {
        /// <summary>How much more two readings of the clock can differ than the time that really passed.</summary>
        int ClockStepMilliseconds { get; }
    }

    /// <summary>A port that also has this lets time-outs go by the clock. Without it they add up their waits.</summary>
    public interface IOptionalTimer
    {
        /// <summary>How long has surely passed since the call in which <paramref name="waited"/> was 0; never less than it.</summary>
        int Elapsed(int waited, ref long start);
    }

    /// <summary>A port that also has this lets other threads use the chip while <c>TryReceive</c> waits.</summary>
    public interface IOptionalIdle
    {
        /// <summary>Lets other threads in. Nothing may be sent until <see cref="EndIdle"/>.</summary>
        void BeginIdle();

        /// <summary>Keeps them out again. False if the wait should end, as if its time had run out.</summary>
        bool EndIdle();
    }

    private int ClockStep => _port is IOptionalClockStep clock && clock.ClockStepMilliseconds > 0 ? clock.ClockStepMilliseconds : 0;

    // The clock's present step may be nearly over, so a time-out gets one step more. One of 0 only looks.
    private long Deadline(long timeoutMilliseconds) => _port.Milliseconds + timeoutMilliseconds + (timeoutMilliseconds > 0 ? ClockStep : 0);

    // Waits between two polls, and returns how long the polling has surely lasted.
    private int Pause(int milliseconds, int waited, ref long start)
    {
        if (_port is IOptionalTimer timer)
        {
            waited = timer.Elapsed(waited, ref start);
        }

        _port.Wait(milliseconds);
        return waited + milliseconds;
    }
}
