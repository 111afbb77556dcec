namespace DeviceFramework.Cli;

/// <summary>One run of <c>devfw read</c>. However it ends, the readings so far are printed and plotted.</summary>
internal sealed class ReadRun(SensorPlan plan, Func<Source> open, Action<string> note)
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromMilliseconds(500);

    private readonly Lock _writing = new();
    private bool _isOver;
    private bool _hasFailures;

    public long? Count { get; init; }

    public bool IsTraced { get; init; }

    public PlotOutput? Plot { get; init; }

    public async Task<int> RunAsync(IOutput output, CancellationToken cancellation)
    {
        // A transfer cannot be interrupted, so it runs on a thread that Ctrl-C can leave behind.
        Task reading = Task.Factory.StartNew(() => Read(output, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            await reading.WaitAsync(cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C also reaches sigrok-cli or whatever feeds a pipe, so a failure now says nothing.
            await Task.WhenAny(reading, Task.Delay(TimeToStop, CancellationToken.None));
        }
        finally
        {
            lock (_writing)
            {
                _isOver = true;
            }

            if (Plot?.Save() == false && !reading.IsFaulted)
            {
                note("warning: no plot was saved: there was no number to draw.");
            }
        }

        return _hasFailures ? ExitCode.Failed : ExitCode.Success;
    }

    private void Read(IOutput output, CancellationToken cancellation)
    {
        using Source source = open();
        var garbage = new GarbageCounter();
        var tracing = new Tracing(IsTraced ? new TraceWriter(note) : _ => { });
        using var sensor = new Sensor(plan, source.Connection, tracing, garbage, new FieldTrace(plan.Device.Driver, IsTraced ? note : null));
        long count = 0;
        foreach (Row row in source.Read(sensor, cancellation))
        {
            if (garbage.Take() is > 0 and long bytes)
            {
                note($"warning: skipped {bytes} {(bytes == 1 ? "byte" : "bytes")} before a message: noise, a cut-off message or a bad checksum.");
            }

            lock (_writing)
            {
                if (_isOver)
                {
                    return;
                }

                Plot?.Write(row);
                output.Write(row);
            }

            if (++count == Count)
            {
                break;
            }
        }

        _hasFailures = source.HasFailures;
    }
}
