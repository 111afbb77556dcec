namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    /// <summary>A port that also has this lets time-outs go by the clock. Without it they add up their waits.</summary>
    public interface IOptionalTimer
    {
        /// <summary>How long has surely passed since the call in which <paramref name="waited"/> was 0; never less than it.</summary>
        int Elapsed(int waited, ref long start);
    }

    /// <summary>A port that also has this lets other threads use the chip while <see cref="WaitForInterrupts"/> waits.</summary>
    public interface IOptionalIdle
    {
        /// <summary>Lets other threads in. Nothing may be sent until <see cref="EndIdle"/>.</summary>
        void BeginIdle();

        /// <summary>Keeps them out again. False if the wait should end, as if its time had run out.</summary>
        bool EndIdle();
    }

    private int Elapsed(int waited, ref long start) => _port is IOptionalTimer timer ? timer.Elapsed(waited, ref start) : waited;

    // Waits for the pin, or with none for the whole time, and lets other threads in meanwhile. False if the wait was called off.
    private bool Idle(IInterruptPin? pin, bool high, int milliseconds, out bool signalled)
    {
        IOptionalIdle? idle = milliseconds > 0 ? _port as IOptionalIdle : null;
        bool goesOn;
        signalled = false;
        idle?.BeginIdle();
        try
        {
            if (pin is null)
            {
                _port.Wait(milliseconds);
            }
            else
            {
                signalled = pin.WaitFor(high, milliseconds);
            }
        }
        finally
        {
            goesOn = idle is null || idle.EndIdle();
        }

        return goesOn;
    }
}
