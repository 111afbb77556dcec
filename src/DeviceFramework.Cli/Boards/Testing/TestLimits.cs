namespace DeviceFramework.Cli.Boards;

/// <summary>The time that one test may take, and all together. Building and deploying do not count.</summary>
internal sealed class TestLimits(TimeProvider time, TimeSpan each, TimeSpan? whole)
{
    private TimeSpan _used;
    private long _runStarted;
    private bool _wholeComesFirst;

    /// <summary>Whether the time for all the tests has passed, so that no more may start.</summary>
    public bool IsUsedUp { get; private set; }

    /// <summary>Returns how long to wait for the first result.</summary>
    public TimeSpan StartRun()
    {
        _runStarted = time.GetTimestamp();
        return StartTest();
    }

    /// <summary>Returns how long to wait for the next result.</summary>
    public TimeSpan StartTest()
    {
        TimeSpan left = whole - _used - time.GetElapsedTime(_runStarted) ?? TimeSpan.MaxValue;
        _wholeComesFirst = left <= each;
        return _wholeComesFirst ? TimeSpan.FromTicks(Math.Max(0, left.Ticks)) : each;
    }

    public void EndRun() => _used += time.GetElapsedTime(_runStarted);

    /// <summary>Call it when a wait has ended with no result.</summary>
    public RunEnd Expired(TestRun run)
    {
        if (_wholeComesFirst)
        {
            IsUsedUp = true;
            return new RunEnd($"The tests did not finish within {whole?.TotalSeconds:0.###} s.");
        }

        string what = run.HasStarted && run.Running is { } test ? $"{test.Class}.{test.Name}" : "The program";
        return RunEnd.InATest($"{what} did not finish within {each.TotalSeconds:0.###} s.");
    }
}
