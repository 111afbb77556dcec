namespace DeviceFramework.Drivers.Tests;

/// <summary>A pin at whose next wait another thread does something. The wait goes on only when that has ended.</summary>
internal sealed class MeddlingPin(IInputPin pin) : IInputPin
{
    private Action _meddle;

    public int LongestWaitMilliseconds { get; private set; }

    public void Meanwhile(Action meddle) => _meddle = meddle;

    public bool Read() => pin.Read();

    public bool WaitFor(bool high, int timeoutMilliseconds)
    {
        LongestWaitMilliseconds = Math.Max(LongestWaitMilliseconds, timeoutMilliseconds);
        if (timeoutMilliseconds > 0 && Interlocked.Exchange(ref _meddle, null) is { } meddle)
        {
            Threads.Finish(Threads.Start(meddle));
        }

        return pin.WaitFor(high, timeoutMilliseconds);
    }
}
