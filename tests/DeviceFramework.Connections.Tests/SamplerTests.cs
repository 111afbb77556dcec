using DeviceFramework.Simulation;

namespace DeviceFramework.Connections.Tests;

public sealed class SamplerTests
{
    private readonly VirtualClock _clock = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void SamplesThatTakeTimeDoNotDrift()
    {
        using var sampler = new Sampler(130, _clock);
        List<long> times = Run(sampler, 1000, index => _clock.Wait(index % 130));
        Assert.Equal(Enumerable.Range(0, 1000).Select(index => index * 130L), times);
        Assert.Equal((1000, 0, 0), (sampler.Samples, sampler.Errors, sampler.Overruns));
    }

    [Fact]
    public void MomentsThatPassDuringASampleAreSkippedAndCounted()
    {
        using var sampler = new Sampler(100, _clock);
        int[] durations = [100, 250, 101, 0];
        Assert.Equal([0, 100, 400, 600], Run(sampler, 4, index => _clock.Wait(durations[index])));
        Assert.Equal(3, sampler.Overruns);
    }

    [Fact]
    public void ErrorsAreReportedAndStopNeitherOtherHandlersNorSampling()
    {
        using var sampler = new Sampler(100, _clock);
        var reported = new List<string>();
        sampler.Due += milliseconds => throw new IOException($"at {milliseconds}");
        sampler.Failed += error => reported.Add(error.Message);
        sampler.Failed += _ => throw new InvalidOperationException("logger");
        Assert.Equal([0, 100], Run(sampler, 2, _ => { }));
        Assert.Equal(["at 0", "at 100"], reported);
        Assert.Equal((4, "logger"), (sampler.Errors, sampler.LastError.Message));
    }

    [Fact]
    public void DisposeWaitsForTheSampleButNotForThePeriod()
    {
        var sampler = new Sampler(int.MaxValue);
        using var started = new ManualResetEventSlim();
        bool finished = false;
        sampler.Due += _ =>
        {
            started.Set();
            Thread.Sleep(50);
            finished = true;
        };
        sampler.Start();
        Assert.Throws<InvalidOperationException>(sampler.Start);
        Assert.True(started.Wait(Peer.Patience, Token));
        sampler.Dispose();
        Assert.True(finished);
        Assert.Throws<ObjectDisposedException>(sampler.Start);
        Assert.Throws<ArgumentOutOfRangeException>(() => new Sampler(0));
    }

    [Fact]
    public async Task TheStreamCarriesValuesAndErrorsAndCountsASlowConsumer()
    {
        using var sampler = new Sampler(100, _clock);
        var seen = new List<string>();
        await foreach (Sample<int> sample in sampler.ReadAllAsync(() => seen.Count == 1 ? throw new IOException("loose wire") : seen.Count, Token).Take(4))
        {
            seen.Add($"{sample.Milliseconds}: {(sample.Error == null ? sample.Value : Assert.Throws<InvalidOperationException>(() => sample.Value).InnerException.Message)}");
            _clock.Wait(seen.Count == 3 ? 150 : 30);
        }

        Assert.Equal(["0: 0", "100: loose wire", "200: 2", "400: 3"], seen);
        Assert.Equal((4, 1, 1), (sampler.Samples, sampler.Errors, sampler.Overruns));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task CancellationOrDisposeEndsAWaitingStream(bool cancel)
    {
        using var sampler = new Sampler(int.MaxValue);
        using var source = new CancellationTokenSource();
        await using IAsyncEnumerator<Sample<int>> samples = sampler.ReadAllAsync(() => 1, Token).GetAsyncEnumerator(source.Token);
        Assert.True(await samples.MoveNextAsync());
        Task<bool> next = samples.MoveNextAsync().AsTask().WaitAsync(TimeSpan.FromMilliseconds(Peer.Patience), Token);
        await Task.Delay(20, Token);
        if (cancel)
        {
            await source.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => next);
        }
        else
        {
            sampler.Dispose();
            Assert.False(await next);
        }
    }

    // The last handler disposes the sampler from its own thread.
    private static List<long> Run(Sampler sampler, int count, Action<int> work)
    {
        var times = new List<long>();
        using var done = new ManualResetEventSlim();
        sampler.Due += milliseconds =>
        {
            work(times.Count);
            times.Add(milliseconds);
            if (times.Count == count)
            {
                sampler.Dispose();
                done.Set();
            }
        };
        sampler.Start();
        Assert.True(done.Wait(Peer.Patience, Token));
        sampler.Dispose();
        return times;
    }
}
