using System;

namespace DeviceFramework.Simulation;

/// <summary>Gives the level of a model's output: true for high.</summary>
public delegate bool PinLevel();

/// <summary>Is told a pin's new level.</summary>
public delegate void PinChanged(bool high);

/// <summary>A pin on a virtual clock: one that holds what was written, or one that follows a model's output.</summary>
/// <remarks>Its edges are raised on the thread that writes it, reads it, or waits on its clock.</remarks>
public sealed class SimulatedPin : IInputOutputPin, IEdgePin, IClock, IClockStep
{
    private const long Never = long.MaxValue;

    private readonly VirtualClock _clock;
    private readonly IChipModel? _model;
    private readonly PinLevel? _output;
    private bool _high;
    private bool _laterHigh;
    private long _laterAt = Never;
    private int _debounceMilliseconds;
    private EdgeFilter? _edges;
    private Action? _rose;
    private Action? _fell;

    /// <summary>A pin that holds the level last written.</summary>
    public SimulatedPin(VirtualClock? clock = null, bool high = false)
    {
        _clock = clock ?? new VirtualClock();
        _high = high;
    }

    /// <summary>A pin that a model drives. The model is brought up to date before each look.</summary>
    public SimulatedPin(IChipModel model, PinLevel output)
    {
        _clock = model.Clock;
        _model = model;
        _output = output;
    }

    /// <summary>Raised when a write changes the level: how a model listens to its reset pin.</summary>
    public event PinChanged? Changed;

    /// <inheritdoc/>
    public event Action? Rose
    {
        add => Listen(ref _rose, value);
        remove => StopListening(ref _rose, value);
    }

    /// <inheritdoc/>
    public event Action? Fell
    {
        add => Listen(ref _fell, value);
        remove => StopListening(ref _fell, value);
    }

    /// <summary>How many times the pin was written, changed or not.</summary>
    public int Writes { get; private set; }

    /// <summary>How long a new level must hold before its edge is raised: 0 unless set.</summary>
    public int DebounceMilliseconds
    {
        get => _debounceMilliseconds;
        set => _debounceMilliseconds = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "A time is not negative.");
    }

    /// <summary>The pin's time, which a device that has only pins takes for its own.</summary>
    public VirtualClock Clock => _clock;

    /// <inheritdoc/>
    public long Milliseconds => _clock.Milliseconds;

    /// <inheritdoc/>
    public int ClockStepMilliseconds => 0;

    /// <summary>The next of the pins that the clock looks at while it waits.</summary>
    internal SimulatedPin? NextWatched { get; set; }

    /// <summary>The earliest moment at which the level may change, or an edge become due.</summary>
    internal long NextEventMicroseconds
    {
        get
        {
            long change = _model == null ? _laterAt : _model.NextEventMicroseconds;
            return _edges != null && _edges.DueMicroseconds < change ? _edges.DueMicroseconds : change;
        }
    }

    /// <inheritdoc/>
    public void Wait(int milliseconds) => _clock.Wait(milliseconds);

    /// <inheritdoc/>
    public bool Read()
    {
        lock (_clock.SyncRoot)
        {
            return Level();
        }
    }

    /// <inheritdoc/>
    public void Write(bool high)
    {
        lock (_clock.SyncRoot)
        {
            RefuseIfDriven();
            Level();
            Writes++;
            Set(high, _clock.Now);
        }
    }

    /// <summary>Sets the level after a delay on the virtual clock, in place of any change that is still to come.</summary>
    public void WriteAfter(int milliseconds, bool high)
    {
        lock (_clock.SyncRoot)
        {
            RefuseIfDriven();
            Level();
            _laterAt = _clock.Now + (milliseconds * 1000L);
            _laterHigh = high;
        }
    }

    /// <inheritdoc/>
    public bool WaitFor(bool high, int timeoutMilliseconds)
    {
        long deadline = _clock.Microseconds + (timeoutMilliseconds * 1000L);
        while (true)
        {
            lock (_clock.SyncRoot)
            {
                if (Level() == high)
                {
                    return true;
                }

                if (_clock.Now >= deadline)
                {
                    return false;
                }

                _clock.StepAndRaiseEdges(NextEventMicroseconds, deadline);
            }
        }
    }

    /// <summary>Brings the pin up to date, and raises the edges that are due.</summary>
    internal bool Level()
    {
        if (_output != null)
        {
            _model!.CatchUp();
            _high = _output();
        }
        else if (_clock.Now >= _laterAt)
        {
            long at = _laterAt;
            _laterAt = Never;
            Set(_laterHigh, at);
        }

        RaiseEdges(_clock.Now);
        return _high;
    }

    private void Set(bool high, long microseconds)
    {
        if (high != _high)
        {
            _high = high;
            Changed?.Invoke(high);
            RaiseEdges(microseconds);
        }
    }

    private void RaiseEdges(long microseconds)
    {
        if (_edges != null)
        {
            // First for the level that held until now, and then for the new one.
            RaiseIfDue(_edges, microseconds);
            _edges.See(_high, microseconds, _debounceMilliseconds);
            RaiseIfDue(_edges, microseconds);
        }
    }

    private void RaiseIfDue(EdgeFilter edges, long microseconds)
    {
        if (edges.TakeEdge(microseconds))
        {
            (edges.IsHigh ? _rose : _fell)?.Invoke();
        }
    }

    private void Listen(ref Action? handlers, Action? handler)
    {
        lock (_clock.SyncRoot)
        {
            bool high = Level();
            if (_edges == null)
            {
                _edges = new EdgeFilter(high);
                _clock.Watch(this);
            }

            handlers += handler;
        }
    }

    private void StopListening(ref Action? handlers, Action? handler)
    {
        lock (_clock.SyncRoot)
        {
            handlers -= handler;
        }
    }

    private void RefuseIfDriven()
    {
        if (_output != null)
        {
            throw new InvalidOperationException("This pin is a model's output, so the host cannot drive it.");
        }
    }
}
