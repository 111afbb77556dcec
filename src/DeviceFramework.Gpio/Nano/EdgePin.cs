#nullable enable

using System;
using System.Device.Gpio;
using System.Runtime.CompilerServices;
using System.Threading;

namespace DeviceFramework;

/// <summary>
/// A GPIO input that reports its edges, over nanoFramework.System.Device.Gpio. Rose and Fell take turns. They come on the
/// firmware's thread for events, or when debounced on its thread for timers, so a handler must not take long.
/// </summary>
public sealed class EdgePin : IEdgePin, IDisposable
{
    private const int Esp32TickMilliseconds = 10;
    private const int Stm32Lines = 16;

    private static int s_takenLines;

    private readonly object _reporting = new();
    private readonly DigitalPin _pin;
    private readonly int _settleMilliseconds;
    private readonly Timer? _settled;
    private readonly int _line;
    private bool _isHigh;
    private bool _disposed;

    /// <summary>Takes over an open input.</summary>
    /// <param name="pin">The pin.</param>
    /// <param name="debounceMilliseconds">How long a new level must hold before it counts. With 0, every edge counts at once.</param>
    /// <exception cref="ConnectionException">The pin has no interrupt.</exception>
    public EdgePin(GpioPin pin, int debounceMilliseconds = 0)
        : this(pin == null ? throw new ArgumentNullException(nameof(pin)) : pin.PinNumber, debounceMilliseconds, pin, PinMode.Input)
    {
    }

    private EdgePin(int number, int debounceMilliseconds, GpioPin? given, PinMode mode)
    {
        if (debounceMilliseconds is < 0 or > int.MaxValue - Esp32TickMilliseconds)
        {
            throw new ArgumentOutOfRangeException(nameof(debounceMilliseconds));
        }

        // The line is taken before the pin is opened, because closing the pin again would turn the line off.
        _line = TakeLine(number);
        try
        {
            _pin = given == null ? DigitalPin.Input(number, mode) : new DigitalPin(given);
            if (debounceMilliseconds > 0)
            {
                // A timer counts from the last tick. The firmware's own debouncing takes one look, however the pin bounced before it.
                _settleMilliseconds = debounceMilliseconds + (BoardFirmware.IsStm32 ? 1 : Esp32TickMilliseconds);
                _settled = new Timer(OnSettled, null, Timeout.Infinite, Timeout.Infinite);
            }

            Listen();
        }
        catch (Exception)
        {
            Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public event Action? Rose;

    /// <inheritdoc/>
    public event Action? Fell;

    /// <summary>Opens a pin.</summary>
    /// <param name="number">The GPIO number on ESP32; on STM32, 16 times the port (A is 0) plus the pin.</param>
    /// <param name="mode">Input, InputPullUp or InputPullDown.</param>
    /// <param name="debounceMilliseconds">How long a new level must hold before it counts. With 0, every edge counts at once.</param>
    /// <exception cref="ConnectionException">It cannot be opened, or has no interrupt.</exception>
    public static EdgePin Input(int number, PinMode mode = PinMode.Input, int debounceMilliseconds = 0) => new(number, debounceMilliseconds, null, mode);

    /// <inheritdoc/>
    /// <remarks>It is not debounced.</remarks>
    public bool Read() => _pin.Read();

    /// <inheritdoc/>
    public bool WaitFor(bool high, int timeoutMilliseconds) => _pin.WaitFor(high, timeoutMilliseconds);

    /// <summary>Waits for a handler that is running on another thread, and closes the pin. No event comes after it.</summary>
    public void Dispose()
    {
        lock (_reporting)
        {
            if (!_disposed)
            {
                _disposed = true;
                _settled?.Dispose();
                _pin?.Dispose();
                FreeLine(_line);
            }
        }
    }

    /// <summary>The pin's number, as error messages give it.</summary>
    public override string ToString() => _pin.ToString();

    // On an STM32 the pins of one number share an interrupt line, and the firmware gives it to the last that asks.
    [MethodImpl(MethodImplOptions.Synchronized)]
    private static int TakeLine(int number)
    {
        int line = BoardFirmware.IsStm32 && number >= 0 ? 1 << (number % Stm32Lines) : 0;
        if ((s_takenLines & line) != 0)
        {
            string cause = ": another EdgePin has its interrupt line. On an STM32 only one port's pin " + (number % Stm32Lines) + " can report edges.";
            throw new ConnectionException(ConnectionErrorKind.Other, "GPIO " + number + cause) { MayHaveLanded = false };
        }

        s_takenLines |= line;
        return line;
    }

    [MethodImpl(MethodImplOptions.Synchronized)]
    private static void FreeLine(int line) => s_takenLines &= ~line;

    private void Listen()
    {
        if (_pin.Pin.GetPinMode() >= PinMode.Output)
        {
            throw new ArgumentException(this + " is an output, and only an input has edges.");
        }

        lock (_reporting)
        {
            try
            {
                _pin.Pin.ValueChanged += OnChanged;
            }
            catch (Exception error)
            {
                throw new ConnectionException(ConnectionErrorKind.Other, this + ": it has no interrupt, so its edges cannot be reported.", error) { MayHaveLanded = false };
            }

            _isHigh = _pin.Read();
        }
    }

    private void OnChanged(object sender, PinValueChangedEventArgs change)
    {
        lock (_reporting)
        {
            if (_disposed)
            {
                return;
            }

            if (_settled != null)
            {
                _settled.Change(_settleMilliseconds, Timeout.Infinite);
                return;
            }

            // The same edge twice means that the one between them was missed.
            bool high = change.ChangeType == PinEventTypes.Rising;
            Report(!high);
            Report(high);
        }
    }

    private void OnSettled(object? state)
    {
        lock (_reporting)
        {
            if (!_disposed)
            {
                Report(_pin.Read());
            }
        }
    }

    private void Report(bool high)
    {
        if (high != _isHigh && !_disposed)
        {
            _isHigh = high;
            (high ? Rose : Fell)?.Invoke();
        }
    }
}
