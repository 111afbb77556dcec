namespace DeviceFramework.Drivers;

public sealed partial class Adxl345
{
    /// <summary>A port that also has this lets time-outs go by the clock. Without it they add up their waits.</summary>
    public interface IOptionalTimer
    {
        /// <summary>How long has surely passed since the call in which <paramref name="waited"/> was 0; never less than it.</summary>
        int Elapsed(int waited, ref long start);
    }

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
