namespace DeviceFramework.Simulation;

/// <summary>Gives the level of a model's output: true for high.</summary>
public delegate bool PinLevel();

/// <summary>Is told a pin's new level.</summary>
public delegate void PinChanged(bool high);

/// <summary>A pin on a virtual clock: one that holds what was written, or one that follows a model's output.</summary>
public sealed class SimulatedPin : IInputOutputPin
{
    private const long Never = long.MaxValue;

    private readonly VirtualClock _clock;
    private readonly IChipModel? _model;
    private readonly PinLevel? _output;
    private bool _high;
    private bool _laterHigh;
    private long _laterAt = Never;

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

    /// <summary>How many times the pin was written, changed or not.</summary>
    public int Writes { get; private set; }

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
            Set(high);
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

                _clock.StepTowards(_model == null ? _laterAt : _model.NextEventMicroseconds, deadline);
            }
        }
    }

    private bool Level()
    {
        if (_output != null)
        {
            _model!.CatchUp();
            return _output();
        }

        if (_clock.Now >= _laterAt)
        {
            _laterAt = Never;
            Set(_laterHigh);
        }

        return _high;
    }

    private void Set(bool high)
    {
        if (high != _high)
        {
            _high = high;
            Changed?.Invoke(high);
        }
    }

    private void RefuseIfDriven()
    {
        if (_output != null)
        {
            throw new System.InvalidOperationException("This pin is a model's output, so the host cannot drive it.");
        }
    }
}
