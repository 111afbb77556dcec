using System;
using System.Device.Gpio;
using System.IO;
using System.Threading;
using System.Threading.Tasks;

namespace DeviceFramework;

/// <summary>A GPIO input that reports its edges, over System.Device.Gpio. Rose and Fell take turns, on a thread of the library or the pool.</summary>
public sealed class EdgePin : IEdgePin, IDisposable
{
    private readonly Lock _reporting = new();
    private readonly DigitalPin _pin;
    private readonly int _debounceMilliseconds;
    private readonly Timer? _settled;
    private bool _isHigh;
    private bool _disposed;

    /// <summary>Takes over an open input. Its controller stays the app's to dispose.</summary>
    /// <param name="pin">The pin.</param>
    /// <param name="debounceMilliseconds">How long a new level must hold before it counts. With 0, every edge counts at once.</param>
    /// <exception cref="ConnectionException">The pin has no interrupts. It is closed.</exception>
    public EdgePin(GpioPin pin, int debounceMilliseconds = 0)
        : this(Checked(debounceMilliseconds), new DigitalPin(pin))
    {
    }

    private EdgePin(int debounceMilliseconds, DigitalPin pin)
    {
        _pin = pin;
        _debounceMilliseconds = debounceMilliseconds;
        _settled = debounceMilliseconds == 0 ? null : new Timer(OnSettled);
        try
        {
            lock (_reporting)
            {
                pin.Pin.ValueChanged += OnChanged;
                _isHigh = pin.Read();
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _disposed = true;
            _settled?.Dispose();
            pin.Dispose();
            string cause = $"its edges cannot be reported ({error.Message.TrimEnd('.')}). It needs an input with interrupts, and on Linux libgpiod.";
            throw new ConnectionException(ConnectionErrorKind.Other, $"{pin}: {cause}", error) { MayHaveLanded = false };
        }
    }

    /// <inheritdoc/>
    public event Action? Rose;

    /// <inheritdoc/>
    public event Action? Fell;

    /// <summary>Opens a pin of the board's own controller.</summary>
    /// <param name="number">The controller's number for it: on a Raspberry Pi the GPIO number, not the header's.</param>
    /// <param name="mode">Input, InputPullUp or InputPullDown.</param>
    /// <param name="debounceMilliseconds">How long a new level must hold before it counts. With 0, every edge counts at once.</param>
    /// <exception cref="ConnectionException">It cannot be opened, or has no interrupts.</exception>
    public static EdgePin Input(int number, PinMode mode = PinMode.Input, int debounceMilliseconds = 0) =>
        new(Checked(debounceMilliseconds), DigitalPin.Input(number, mode));

    /// <inheritdoc/>
    /// <remarks>It is not debounced.</remarks>
    public bool Read() => _pin.Read();

    /// <inheritdoc/>
    public bool WaitFor(bool high, int timeoutMilliseconds) => _pin.WaitFor(high, timeoutMilliseconds);

    /// <summary>Waits for a handler that is running on another thread, and closes the pin. No event comes after it.</summary>
    /// <remarks>Called from one of the pin's own handlers, it closes the pin a moment after that handler returns.</remarks>
    public void Dispose()
    {
        bool isInHandler = _reporting.IsHeldByCurrentThread;
        lock (_reporting)
        {
            if (_disposed)
            {
                return;
            }

            _disposed = true;
            _settled?.Dispose();
        }

        if (isInHandler)
        {
            // The library's libgpiod driver waits for its event thread to end, which would be this one.
            _ = Task.Run(Close);
        }
        else
        {
            Close();
        }
    }

    /// <summary>The pin's number, as error messages give it.</summary>
    public override string ToString() => _pin.ToString();

    private static int Checked(int debounceMilliseconds)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(debounceMilliseconds);
        return debounceMilliseconds;
    }

    private void Close()
    {
        // This waits for a handler that is still running. The lock is not kept, since the library's thread may want it.
        _reporting.Enter();
        _reporting.Exit();
        try
        {
            _pin.Pin.ValueChanged -= OnChanged;
        }
        catch (InvalidOperationException)
        {
            // The app disposed the controller first, which closed the pin.
        }

        _pin.Dispose();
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
                _settled.Change(_debounceMilliseconds, Timeout.Infinite);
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
            bool high;
            try
            {
                high = _pin.Read();
            }
            catch (Exception error) when (error is IOException or InvalidOperationException)
            {
                // The pin is closed or gone. Throwing here would end the process, and Read tells the app.
                return;
            }

            Report(high);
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
