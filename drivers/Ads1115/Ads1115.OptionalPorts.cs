namespace DeviceFramework.Drivers;

public sealed partial class Ads1115
{
    /// <summary>A port that also has this lets time-outs go by the clock. Without it they add up their waits.</summary>
    public interface IOptionalTimer
    {
        /// <summary>How long has surely passed since the call in which <paramref name="waited"/> was 0; never less than it.</summary>
        int Elapsed(int waited, ref long start);
    }

    /// <summary>A port that also has this lets other threads use the chip while <see cref="WaitForAlert"/> waits.</summary>
    public interface IOptionalIdle
    {
        /// <summary>Lets other threads in. Nothing may be sent until <see cref="EndIdle"/>.</summary>
        void BeginIdle();

        /// <summary>Keeps them out again. False if the wait should end, as if its time had run out.</summary>
        bool EndIdle();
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
