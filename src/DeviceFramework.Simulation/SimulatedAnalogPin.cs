using System;

namespace DeviceFramework.Simulation;

/// <summary>Gives the voltage of a model's output.</summary>
public delegate double PinVolts();

/// <summary>An analog input on a virtual clock: one that holds the voltage last set, or one that follows a model's output.</summary>
public sealed class SimulatedAnalogPin : IAnalogPin, IClock, IClockStep
{
    private readonly IChipModel? _model;
    private readonly PinVolts? _output;
    private double _volts;

    /// <summary>A pin that holds the voltage last set.</summary>
    public SimulatedAnalogPin(VirtualClock? clock = null, double volts = 0)
    {
        Clock = clock ?? new VirtualClock();
        _volts = volts;
    }

    /// <summary>A pin that a model drives. The model is brought up to date before each reading.</summary>
    public SimulatedAnalogPin(IChipModel model, PinVolts output)
    {
        _model = model ?? throw new ArgumentNullException(nameof(model));
        _output = output ?? throw new ArgumentNullException(nameof(output));
        Clock = model.Clock;
    }

    /// <summary>The pin's time, which a device that has only pins takes for its own.</summary>
    public VirtualClock Clock { get; }

    /// <summary>How many times the pin was read.</summary>
    public int Reads { get; private set; }

    /// <inheritdoc/>
    public long Milliseconds => Clock.Milliseconds;

    /// <inheritdoc/>
    public int ClockStepMilliseconds => 0;

    /// <inheritdoc/>
    public void Wait(int milliseconds) => Clock.Wait(milliseconds);

    /// <summary>Sets what later readings give.</summary>
    /// <exception cref="InvalidOperationException">A model drives the pin.</exception>
    public void SetVolts(double volts)
    {
        lock (Clock.SyncRoot)
        {
            _volts = _output == null ? volts : throw new InvalidOperationException("This pin is a model's output, so a test cannot set it.");
        }
    }

    /// <inheritdoc/>
    public double ReadVolts()
    {
        lock (Clock.SyncRoot)
        {
            Reads++;
            _model?.CatchUp();
            return _output == null ? _volts : _output();
        }
    }
}
