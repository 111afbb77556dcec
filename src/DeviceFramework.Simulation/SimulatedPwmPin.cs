using System;

namespace DeviceFramework.Simulation;

/// <summary>A PWM output on a virtual clock, which holds what was last written.</summary>
/// <param name="clock">Its time, which a device that has only pins takes for its own.</param>
public sealed class SimulatedPwmPin(VirtualClock? clock = null) : IPwmPin, IClock, IClockStep
{
    private const int MaxHertz = 40_000_000;

    /// <summary>Raised after each write: how a model listens to the pin.</summary>
    public event Action? Written;

    /// <summary>The pin's time.</summary>
    public VirtualClock Clock { get; } = clock ?? new VirtualClock();

    /// <summary>The frequency; 0 before the first write.</summary>
    public double Hertz { get; private set; }

    /// <summary>The part of each period that is high, from 0 to 1.</summary>
    public double DutyCycle { get; private set; }

    /// <summary>How long each period is high, which is what a servo goes by.</summary>
    public double HighMicroseconds => Hertz == 0 ? 0 : DutyCycle * 1_000_000 / Hertz;

    /// <summary>How many times the pin was written.</summary>
    public int Writes { get; private set; }

    /// <inheritdoc/>
    public long Milliseconds => Clock.Milliseconds;

    /// <inheritdoc/>
    public int ClockStepMilliseconds => 0;

    /// <inheritdoc/>
    public void Wait(int milliseconds) => Clock.Wait(milliseconds);

    /// <inheritdoc/>
    public void WritePwm(double hertz, double dutyCycle)
    {
        if (double.IsNaN(hertz) || hertz < 1 || hertz > MaxHertz)
        {
            throw new ArgumentOutOfRangeException(nameof(hertz), "A PWM frequency is from 1 Hz to 40 MHz.");
        }

        if (double.IsNaN(dutyCycle) || dutyCycle < 0 || dutyCycle > 1)
        {
            throw new ArgumentOutOfRangeException(nameof(dutyCycle), "A duty cycle is from 0 to 1.");
        }

        lock (Clock.SyncRoot)
        {
            Hertz = hertz;
            DutyCycle = dutyCycle;
            Writes++;
            Written?.Invoke();
        }
    }
}
