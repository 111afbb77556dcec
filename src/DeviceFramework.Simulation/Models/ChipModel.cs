namespace DeviceFramework.Simulation;

/// <summary>The base of a chip's model. A model has no thread: it works out what has happened when it is next looked at.</summary>
/// <remarks>End the derived constructor with <see cref="PowerCycle"/>, which sets the power-on state.</remarks>
/// <param name="clock">The clock to share with other models; by default a new one.</param>
public abstract class ChipModel(VirtualClock? clock) : IChipModel
{
    private bool _powered;

    /// <inheritdoc/>
    public VirtualClock Clock { get; } = clock ?? new VirtualClock();

    /// <inheritdoc/>
    /// <remarks>A millisecond from now, unless overridden: do that for shorter pulses, or to make long waits quick.</remarks>
    public virtual long NextEventMicroseconds => Now + 1000;

    /// <summary>The time in microseconds.</summary>
    protected long Now => Clock.Now;

    /// <inheritdoc/>
    public void CatchUp()
    {
        lock (Clock.SyncRoot)
        {
            Update();
        }
    }

    /// <inheritdoc/>
    public void PowerCycle()
    {
        lock (Clock.SyncRoot)
        {
            // What finished before the power went, such as a write to an EEPROM, has happened.
            if (_powered)
            {
                Update();
            }

            _powered = true;
            if (this is ISerialTarget serial)
            {
                serial.Output.DropUnsent();
            }

            Reset();
        }
    }

    /// <summary>What an ideal converter gives: the nearest whole count within the limits. NaN gives the lowest.</summary>
    protected static int Quantize(double counts, int lowest, int highest) =>
        double.IsNaN(counts) || counts <= lowest ? lowest : counts >= highest ? highest : (int)(counts < 0 ? counts - 0.5 : counts + 0.5);

    /// <summary>Sets the state that the chip has when power comes.</summary>
    protected abstract void Reset();

    /// <summary>Does all that is due by <see cref="Now"/>: finishes conversions, fills a FIFO, sends frames.</summary>
    protected virtual void Update()
    {
    }
}
