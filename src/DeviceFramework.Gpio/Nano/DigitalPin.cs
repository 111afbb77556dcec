#nullable enable

using System;
using System.Device.Gpio;
using System.Threading;

namespace DeviceFramework;

/// <summary>A GPIO pin, over nanoFramework.System.Device.Gpio.</summary>
public sealed class DigitalPin : IInputOutputPin, IDisposable
{
    // Even with interrupts the level is looked at this often: none is delivered while an event handler is the one waiting.
    private const int RecheckMilliseconds = 10;

    private readonly GpioPin _pin;
    private GpioController? _controller;
    private AutoResetEvent? _changed;
    private SteadyWallClock? _clock;
    private bool _isOutput;
    private bool _disposed;

    /// <summary>Takes over an open pin, in the mode that it has.</summary>
    public DigitalPin(GpioPin pin) => _pin = pin ?? throw new ArgumentNullException(nameof(pin));

    internal GpioPin Pin => _pin;

    /// <summary>Opens a pin as an input.</summary>
    /// <param name="number">The GPIO number on ESP32; on STM32, 16 times the port (A is 0) plus the pin.</param>
    /// <param name="mode">Input, InputPullUp or InputPullDown.</param>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    public static DigitalPin Input(int number, PinMode mode = PinMode.Input) =>
        mode < PinMode.Output ? Open(number, mode) : throw new ArgumentOutOfRangeException(nameof(mode));

    /// <summary>Opens a pin as an output.</summary>
    /// <param name="number">The GPIO number on ESP32; on STM32, 16 times the port (A is 0) plus the pin.</param>
    /// <param name="high">The level to start at. The library cannot set it before the mode, so the pin may show the other level for a moment.</param>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    public static DigitalPin Output(int number, bool high = false)
    {
        DigitalPin pin = Open(number, PinMode.Output);
        pin.Write(high);
        return pin;
    }

    /// <inheritdoc/>
    public bool Read() => _disposed ? throw new ObjectDisposedException(ToString()) : (bool)_pin.Read();

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The pin is an input.</exception>
    public void Write(bool high)
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        // Asked once, because asking takes a lock.
        _isOutput = _isOutput || _pin.GetPinMode() >= PinMode.Output ? true : throw new InvalidOperationException(this + " is an input.");
        _pin.Write(high);
    }

    /// <inheritdoc/>
    /// <remarks>It sleeps until an interrupt, and polls where the pin has none.</remarks>
    public bool WaitFor(bool high, int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds));
        }

        if (Read() == high)
        {
            return true;
        }

        // The monotonic clock would cost the app another assembly.
        SteadyWallClock clock = _clock ??= new SteadyWallClock();
        long deadline = clock.Milliseconds + timeoutMilliseconds;
        for (bool expired = timeoutMilliseconds == 0; Read() != high;)
        {
            if (expired)
            {
                return false;
            }

            // There is one more look after the deadline. The clock drops fractions, so the deadline's own millisecond must pass.
            long left = deadline + 1 - clock.Milliseconds;
            expired = left <= 0;
            if (!expired)
            {
                (_changed ?? Listen()).WaitOne(left < RecheckMilliseconds ? (int)left : RecheckMilliseconds, false);
            }
        }

        return true;
    }

    /// <summary>Closes the pin.</summary>
    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;

            // Disposing the controller would close every pin of the app, whichever controller opened it.
            _controller?.ClosePin(_pin.PinNumber);
            _pin.Dispose();
        }
    }

    /// <summary>The pin's number, as error messages give it.</summary>
    public override string ToString() => "GPIO " + _pin.PinNumber;

    private static DigitalPin Open(int number, PinMode mode)
    {
        DigitalPin? pin = null;
        try
        {
            var controller = new GpioController();
            pin = new DigitalPin(controller.OpenPin(number)) { _controller = controller };
            pin._pin.SetPinMode(mode);
            return pin;
        }
        catch (Exception error)
        {
            pin?.Dispose();
            throw new ConnectionException(ConnectionErrorKind.Other, "GPIO " + number + ": check that the pin exists, is free and has this mode.", error) { MayHaveLanded = false };
        }
    }

    private AutoResetEvent Listen()
    {
        _changed = new AutoResetEvent(false);
        try
        {
            _pin.ValueChanged += OnChanged;
        }
        catch (Exception)
        {
            // The pin has no interrupt, or on STM32 shares its line with another. Polling serves.
        }

        return _changed;
    }

    private void OnChanged(object sender, PinValueChangedEventArgs change) => _changed!.Set();
}
