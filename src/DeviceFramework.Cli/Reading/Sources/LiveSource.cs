using System.Diagnostics;
using System.Globalization;

namespace DeviceFramework.Cli;

/// <summary>A chip or its model, read at an interval.</summary>
internal sealed class LiveSource(IDisposable connection, IClock? virtualClock, TimeSpan? interval, Action<string> note) : Source(connection)
{
    public const string Timestamp = "timestamp";

    private const int DefaultIntervalMilliseconds = 1000;

    // Longer than the gap between two positions of a healthy receiver.
    private const int PatienceMilliseconds = 3000;

    /// <summary>Whether virtual time may run ahead of real time.</summary>
    public bool MayHurry { get; init; }

    public override IEnumerable<Row> Read(Sensor sensor, CancellationToken cancellation)
    {
        IClock clock = virtualClock ?? SystemClock.Instance;
        bool chipSetsThePace = sensor.Plan.Device.SetsThePace(sensor.Plan.Mode);
        long period = (long?)interval?.TotalMilliseconds ?? (chipSetsThePace ? 0 : DefaultIntervalMilliseconds);
        long due = clock.Milliseconds;
        Field[] fields = Next(sensor, clock, cancellation);
        long first = clock.Milliseconds;
        DateTime start = DateTime.UtcNow;
        var realTime = Stopwatch.StartNew();
        while (true)
        {
            var elapsed = TimeSpan.FromMilliseconds(clock.Milliseconds - first);
            if (virtualClock != null && !MayHurry)
            {
                Sleep((long)(elapsed - realTime.Elapsed).TotalMilliseconds, cancellation);
            }

            DateTime now = virtualClock == null ? DateTime.UtcNow : start + elapsed;
            yield return new Row([new(Timestamp, now.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture)), .. fields], elapsed.TotalSeconds);

            // A late reading is not made up for with a burst.
            due = Math.Max(due + period, clock.Milliseconds);
            if (!chipSetsThePace)
            {
                Wait(due - clock.Milliseconds, cancellation);
            }

            // What the chip sends meanwhile is read and dropped, or it would come later as if it were new.
            do
            {
                fields = Next(sensor, clock, cancellation);
            }
            while (chipSetsThePace && clock.Milliseconds < due);
        }
    }

    private static void Sleep(long milliseconds, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne((int)Math.Max(0, milliseconds));
        cancellation.ThrowIfCancellationRequested();
    }

    // Silence ends this with the driver's time-out. Messages with no reading do not.
    private Field[] Next(Sensor sensor, IClock clock, CancellationToken cancellation)
    {
        long? firstEmpty = null;
        bool isTold = false;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (sensor.Read() is [_, ..] fields)
            {
                return fields;
            }

            if (!isTold && clock.Milliseconds - (firstEmpty ??= clock.Milliseconds) >= PatienceMilliseconds)
            {
                note($"The line works, but {sensor.Plan.Device.WhyEmpty}. Waiting; Ctrl-C ends.");
                isTold = true;
            }
        }
    }

    private void Wait(long milliseconds, CancellationToken cancellation)
    {
        if (virtualClock == null)
        {
            Sleep(milliseconds, cancellation);
        }
        else
        {
            virtualClock.Wait((int)milliseconds);
        }
    }
}
