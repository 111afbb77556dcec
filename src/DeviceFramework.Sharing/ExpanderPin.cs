using System;

namespace DeviceFramework;

/// <summary>A chip with numbered pins. List it on an expander's aggregate, whose forwarded members then satisfy it.</summary>
public interface IPinExpander
{
    /// <summary>Whether a pin is high.</summary>
    bool ReadPin(int pin);

    /// <summary>Sets an output's level.</summary>
    void WritePin(int pin, bool high);
}

/// <summary>One pin of an expander, for use wherever a GPIO pin fits.</summary>
/// <remarks>Set its direction on the expander first. If several threads use one expander's pins, give its aggregate the Locking policy.</remarks>
/// <param name="expander">The expander, which stays the app's to dispose.</param>
/// <param name="pin">The expander's number for the pin.</param>
/// <param name="clock">The time for <see cref="WaitFor"/>. By default it is the system's.</param>
public sealed class ExpanderPin(IPinExpander expander, int pin, IClock? clock = null) : IInputOutputPin
{
    // ESP32's, in milliseconds.
    private const int CoarsestClockStep = 10;

    private readonly IPinExpander _expander = expander ?? throw new ArgumentNullException(nameof(expander));
    private readonly int _pin = pin >= 0 ? pin : throw new ArgumentOutOfRangeException(nameof(pin), "A pin's number is not negative.");

    /// <inheritdoc/>
    public bool Read() => _expander.ReadPin(_pin);

    /// <inheritdoc/>
    public void Write(bool high) => _expander.WritePin(_pin, high);

    /// <inheritdoc/>
    /// <remarks>It reads the pin each millisecond, or as often as the target's shortest wait allows.</remarks>
    public bool WaitFor(bool high, int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds), "A time-out is not negative.");
        }

        IClock time = clock ?? DefaultClock.Create();
        int step = time is IClockStep known ? known.ClockStepMilliseconds : CoarsestClockStep;
        long start = 0;
        int waited = 0;
        while (Read() != high)
        {
            if (waited >= timeoutMilliseconds)
            {
                return false;
            }

            waited = PortSupport.Elapsed(waited, ref start, time.Milliseconds, step);
            if (waited < timeoutMilliseconds)
            {
                time.Wait(1);
                waited++;
            }
        }

        return true;
    }

    /// <summary>The pin's number, as error messages give it.</summary>
    public override string ToString() => "expander pin " + _pin;
}
