namespace DeviceFramework.Tests.Support;

/// <summary>Counts what code allocates once it is warm.</summary>
internal static class Allocations
{
    private const int Rounds = 20;

    /// <summary>The bytes that this thread allocates in twenty calls, after twenty that are not counted.</summary>
    public static long Of(Action action)
    {
        long before = 0;
        for (int round = -Rounds; round < Rounds; round++)
        {
            if (round == 0)
            {
                before = GC.GetAllocatedBytesForCurrentThread();
            }

            action();
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
