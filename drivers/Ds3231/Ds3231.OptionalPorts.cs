namespace DeviceFramework.Drivers;

public sealed partial class Ds3231
{
    /// <summary>A port that also has this lets time-outs go by the clock. Without it they add up their waits.</summary>
    public interface IOptionalTimer
    {
        /// <summary>How long has surely passed since the call in which <paramref name="waited"/> was 0; never less than it.</summary>
        int Elapsed(int waited, ref long start);
    }

    private int Elapsed(int waited, ref long start) => _port is IOptionalTimer timer ? timer.Elapsed(waited, ref start) : waited;
}
