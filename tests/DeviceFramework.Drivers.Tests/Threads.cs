using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Threads for tests of waiting. Real time only limits how long a test that has failed takes to say so.</summary>
internal static class Threads
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static Task Start(Action action) =>
        Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Starts an operation, and returns once it has waited for a simulated second.</summary>
    public static Task StartWaiting(VirtualClock clock, Action wait)
    {
        long start = clock.Milliseconds;
        Task task = Start(wait);
        Assert.True(SpinWait.SpinUntil(() => task.IsCompleted || clock.Milliseconds > start + 1000, Patience), "The operation never began to wait.");
        Assert.False(task.IsCompleted, "The operation did not wait.");
        return task;
    }

    /// <summary>Waits for a thread, and throws what it threw.</summary>
    public static void Finish(Task task)
    {
        Assert.True(Task.WaitAny([task], Patience) == 0, "The thread is blocked.");
        task.GetAwaiter().GetResult();
    }
}
