namespace DeviceFramework.Connections.Tests;

/// <summary>Checks that the tests of both runtimes' connections share.</summary>
internal static class Check
{
    public static ConnectionException Fails(ConnectionErrorKind kind, Action transfer, params string[] words)
    {
        ConnectionException error = Assert.Throws<ConnectionException>(transfer);
        Assert.True(error.Kind == kind, $"Expected {kind}, got {error.Kind}: {error.Message}");
        Assert.All(words, word => Assert.Contains(word, error.Message, StringComparison.Ordinal));
        return error;
    }

    public static void RefusesBadRanges(Action<byte[], int, int> transfer)
    {
        Assert.ThrowsAny<ArgumentException>(() => transfer(null, 0, 1));
        Assert.ThrowsAny<ArgumentException>(() => transfer(new byte[2], -1, 1));
        Assert.ThrowsAny<ArgumentException>(() => transfer(new byte[2], 0, -1));
        Assert.ThrowsAny<ArgumentException>(() => transfer(new byte[2], 1, 2));
    }

    /// <summary>Runs the work on this many threads of their own at once, and rethrows what any of them threw.</summary>
    public static void OnThreads(int count, Action<int> work)
    {
        using var start = new Barrier(count);
        Task.WaitAll(Enumerable.Range(0, count).Select(index => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                work(index);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));
    }
}

/// <summary>A pin that tells a delegate of each write.</summary>
internal sealed class ReportingPin(Action<bool> written) : IOutputPin
{
    public void Write(bool high) => written(high);
}
