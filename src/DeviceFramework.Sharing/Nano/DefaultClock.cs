namespace DeviceFramework;

/// <summary>The time for a pin that was given no clock. It needs only mscorlib, which has no monotonic clock.</summary>
internal sealed class DefaultClock : IClock
{
    private readonly SteadyWallClock _time = new();

    public long Milliseconds => _time.Milliseconds;

    public static IClock Create() => new DefaultClock();

    public void Wait(int milliseconds) => BoardSleep.AtLeast(milliseconds);
}
