using System;
using System.Threading;

namespace DeviceFramework;

/// <summary>Takes one sample: reads a device and does something with the value.</summary>
/// <param name="milliseconds">The clock's time as the sample began.</param>
public delegate void SampleHandler(long milliseconds);

/// <summary>Hears of a sample that failed.</summary>
public delegate void SampleErrorHandler(Exception error);

/// <summary>
/// Samples at fixed moments: the first at once, the nth exactly n periods later, however long each takes. A moment
/// that passes while a sample is still running is skipped and counted, so samples never come in a burst.
/// </summary>
public sealed partial class Sampler : IDisposable
{
    // IClock.Wait cannot be interrupted, so this is how long Dispose can take between samples.
    private const int SliceMilliseconds = 50;

    private readonly object _gate = new();
    private readonly IClock _clock;
    private SampleHandler? _due;
    private Delegate[] _handlers = new Delegate[0];
    private Thread? _thread;
    private long _next;
    private long _samples;
    private long _errors;
    private long _overruns;
    private bool _started;
    private bool _stopped;

    /// <summary>Makes a sampler that has not started.</summary>
    /// <param name="periodMilliseconds">The time from the start of one sample to the start of the next.</param>
    /// <param name="clock"><c>SystemClock.Instance</c>, or a simulation's clock.</param>
    public Sampler(int periodMilliseconds, IClock clock)
    {
        PeriodMilliseconds = periodMilliseconds > 0 ? periodMilliseconds : throw new ArgumentOutOfRangeException(nameof(periodMilliseconds), "A period is at least 1 ms.");
        _clock = clock ?? throw new ArgumentNullException(nameof(clock));
    }

    /// <summary>A sample is due. Handlers run in turn on the sampler's thread, and one that throws does not stop the others.</summary>
    public event SampleHandler Due
    {
        add => Change(value, adding: true);
        remove => Change(value, adding: false);
    }

    /// <summary>A sample threw. Sampling goes on.</summary>
    public event SampleErrorHandler? Failed;

    /// <summary>The time from the start of one sample to the start of the next.</summary>
    public int PeriodMilliseconds { get; }

    /// <summary>How many moments were sampled, with or without an error.</summary>
    public long Samples => Read(ref _samples);

    /// <summary>How many exceptions were caught, those from <see cref="Failed"/>'s handlers included.</summary>
    public long Errors => Read(ref _errors);

    /// <summary>How many moments were skipped because the sample before was still running.</summary>
    public long Overruns => Read(ref _overruns);

    /// <summary>The latest exception, if there has been one.</summary>
    public Exception? LastError { get; private set; }

    /// <summary>Starts a thread that raises <see cref="Due"/> until the sampler is disposed.</summary>
    /// <exception cref="InvalidOperationException">It has started already.</exception>
    public void Start()
    {
        lock (_gate)
        {
            Begin();
            _thread = new Thread(Run);
            Prepare(_thread);
            _thread.Start();
        }
    }

    /// <summary>Stops, and waits for a sample that is running, so that the device can be disposed next. A handler may call it.</summary>
    public void Dispose()
    {
        Thread? thread;
        lock (_gate)
        {
            _stopped = true;
            thread = _thread;
        }

        if (thread != null && thread != Thread.CurrentThread)
        {
            thread.Join();
        }

        AwaitRead();
    }

    static partial void Prepare(Thread thread);

    partial void AwaitRead();

    private void Begin()
    {
        if (_stopped)
        {
            throw new ObjectDisposedException(nameof(Sampler));
        }

        _started = _started ? throw new InvalidOperationException("The sampler has started already.") : true;
        _next = _clock.Milliseconds;
    }

    private void Run()
    {
        while (!_stopped)
        {
            int slice = NextWait();
            if (slice > 0)
            {
                _clock.Wait(slice);
                continue;
            }

            long now = _clock.Milliseconds;
            Add(ref _samples, 1);
            foreach (Delegate handler in _handlers)
            {
                Raise((SampleHandler)handler, now);
            }

            Schedule();
        }
    }

    private void Raise(SampleHandler handler, long now)
    {
        try
        {
            if (!_stopped)
            {
                handler(now);
            }
        }
        catch (Exception error)
        {
            Report(error);
        }
    }

    private void Report(Exception error)
    {
        LastError = error;
        Add(ref _errors, 1);
        try
        {
            Failed?.Invoke(error);
        }
        catch (Exception second)
        {
            LastError = second;
            Add(ref _errors, 1);
        }
    }

    private int NextWait()
    {
        long left = _next - _clock.Milliseconds;
        return left <= 0 ? 0 : left < SliceMilliseconds ? (int)left : SliceMilliseconds;
    }

    // Moments are counted from the start and never from now, so lateness does not add up.
    private void Schedule()
    {
        _next += PeriodMilliseconds;
        long late = _clock.Milliseconds - _next;
        if (late > 0)
        {
            long skipped = (late + PeriodMilliseconds - 1) / PeriodMilliseconds;
            _next += skipped * PeriodMilliseconds;
            Add(ref _overruns, skipped);
        }
    }

    private void Change(SampleHandler handler, bool adding)
    {
        lock (_gate)
        {
            _due = adding ? _due + handler : _due - handler;
            _handlers = _due == null ? new Delegate[0] : _due.GetInvocationList();
        }
    }

    // A long is not read or written in one step on a 32-bit board.
    private long Read(ref long counter)
    {
        lock (_gate)
        {
            return counter;
        }
    }

    private void Add(ref long counter, long amount)
    {
        lock (_gate)
        {
            counter += amount;
        }
    }
}
