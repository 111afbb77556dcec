using DeviceFramework.NanoConnections;

// The board's sources are in this namespace, so they find these types before those of .NET.
namespace DeviceFramework;

public sealed class Thread(Action run)
{
    private readonly BoardDouble _board = BoardDouble.Current;

    public void Start() => _board.OtherThreads.Enqueue(run);

    public void Join() => _board.RunOtherThreads();

    public static void Sleep(int milliseconds) => BoardDouble.Current.Sleep(milliseconds, () => false);
}

public static class Environment
{
    public static long TickCount64 => BoardDouble.Current.TickCount();
}

internal readonly record struct DateTime(long Ticks)
{
    public static DateTime UtcNow => new(BoardDouble.Current.TimeOfDayTicks());
}

internal sealed class AutoResetEvent(bool isSet)
{
    public void Set() => isSet = true;

    public bool WaitOne(int milliseconds, bool exitContext)
    {
        _ = exitContext;
        BoardDouble.Current.Sleep(milliseconds, () => isSet);
        bool wasSet = isSet;
        isSet = false;
        return wasSet;
    }
}
