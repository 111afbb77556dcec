using System;

namespace DeviceFramework.Conformance;

/// <summary>Sets a physical value on a model.</summary>
public delegate void ValueSetter(double value);

/// <summary>Reads a physical value through a driver.</summary>
public delegate double ValueReader();

/// <summary>A physical value that a subject reads.</summary>
public sealed class ReadingStep : ConformanceStep
{
    private const int SweepIntervals = 32;
    private const int MostQueuedSamples = 2000;

    private readonly ValueSetter _set;
    private readonly ValueReader _read;
    private readonly double _minimum;
    private readonly double _maximum;
    private readonly double _tolerance;
    private readonly double[] _earlier = new double[8];
    private int _valuesSet;
    private int _settleMilliseconds;
    private bool _queued;

    internal ReadingStep(string name, ValueSetter set, ValueReader read, double minimum, double maximum, double tolerance)
        : base(name)
    {
        // Else any reading at all, or a stale one, would pass.
        if (double.IsNaN(minimum + maximum + tolerance) || tolerance < 0 || maximum - minimum <= tolerance * 8)
        {
            throw new ArgumentException("The range of " + name + " must be more than eight times its tolerance.");
        }

        _set = set;
        _read = read;
        _minimum = minimum;
        _maximum = maximum;
        _tolerance = tolerance;
    }

    /// <summary>Lets this time pass between setting the value and reading it, for a chip that converts by itself.</summary>
    public ReadingStep Settling(int milliseconds)
    {
        _settleMilliseconds = milliseconds;
        return this;
    }

    /// <summary>Says that samples queue up, in a stream or a FIFO. Values set earlier may then come first, and it is read until the newest does.</summary>
    public ReadingStep Queued()
    {
        _queued = true;
        return this;
    }

    // On nanoCLR NaN is greater than everything, so it is asked for by name.
    internal static bool Agree(double expected, double actual, double tolerance) =>
        double.IsNaN(expected) || double.IsNaN(actual)
            ? double.IsNaN(expected) && double.IsNaN(actual)
            : actual - expected <= tolerance && expected - actual <= tolerance;

    internal static ConformanceException Wrong(double expected, double actual) =>
        new("expected " + expected.ToString() + ", got " + actual.ToString());

    internal override void Begin()
    {
        _valuesSet = 0;
        Set(ValueOf(0));
    }

    internal override void Run(IClock clock, int round) => Check(clock, ValueOf(_valuesSet));

    internal void Sweep(IClock clock)
    {
        for (int i = 0; i <= SweepIntervals; i++)
        {
            Check(clock, i == SweepIntervals ? _maximum : At((double)i / SweepIntervals));
        }

        // Sign faults live just either side of zero.
        double small = _tolerance == 0 ? 1 : _tolerance * 3;
        for (int i = -1; i <= 1; i++)
        {
            if (i * small >= _minimum && i * small <= _maximum)
            {
                Check(clock, i * small);
            }
        }
    }

    // Steps of the golden ratio: each value is far from the last few, and in time they cover the range.
    private double ValueOf(int index) => At((((index % 1000 * 618) + 809) % 1000) / 1000.0);

    private double At(double fraction)
    {
        double value = _minimum + ((_maximum - _minimum) * fraction);
        return _tolerance > 0 ? value : (long)(value < 0 ? value - 0.5 : value + 0.5);
    }

    private void Set(double value)
    {
        _earlier[_valuesSet++ % _earlier.Length] = value;
        _set(value);
    }

    private void Check(IClock clock, double value)
    {
        Set(value);
        clock.Wait(_settleMilliseconds);
        double actual = _read();
        for (int reads = 1; !Agree(value, actual, _tolerance); reads++)
        {
            if (!_queued || reads == MostQueuedSamples || !WasSetEarlier(actual))
            {
                throw Wrong(value, actual);
            }

            actual = _read();
        }
    }

    private bool WasSetEarlier(double actual)
    {
        for (int i = 0; i < _earlier.Length && i < _valuesSet; i++)
        {
            if (Agree(_earlier[i], actual, _tolerance))
            {
                return true;
            }
        }

        return false;
    }
}
