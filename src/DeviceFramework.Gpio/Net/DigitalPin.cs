using System;
using System.Device.Gpio;
using System.IO;
using System.Threading;

namespace DeviceFramework;

/// <summary>A GPIO pin, over System.Device.Gpio.</summary>
public sealed class DigitalPin : IInputOutputPin, IDisposable
{
    // Even with interrupts the level is looked at this often, because drivers lose edges.
    private const int RecheckMilliseconds = 10;

    private readonly object _changes = new();
    private readonly GpioPin _pin;
    private GpioController? _ownController;
    private bool? _interrupts;
    private bool _changed;
    private volatile bool _disposed;

    /// <summary>Takes over an open pin, in the mode that it has. Its controller stays the app's to dispose.</summary>
    public DigitalPin(GpioPin pin) => _pin = pin ?? throw new ArgumentNullException(nameof(pin));

    internal GpioPin Pin => _pin;

    /// <summary>Opens a pin of the board's own controller as an input.</summary>
    /// <param name="number">The controller's number for it: on a Raspberry Pi the GPIO number, not the header's.</param>
    /// <param name="mode">Input, InputPullUp or InputPullDown.</param>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    public static DigitalPin Input(int number, PinMode mode = PinMode.Input) => mode is PinMode.Input or PinMode.InputPullUp or PinMode.InputPullDown
        ? Open(number, controller => controller.OpenPin(number, mode))
        : throw new ArgumentOutOfRangeException(nameof(mode), mode, "An input's mode is Input, InputPullUp or InputPullDown.");

    /// <summary>Opens a pin of the board's own controller as an output.</summary>
    /// <param name="number">The controller's number for it: on a Raspberry Pi the GPIO number, not the header's.</param>
    /// <param name="high">The level to start at.</param>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    public static DigitalPin Output(int number, bool high = false) => Open(number, controller => controller.OpenPin(number, PinMode.Output, high));

    /// <inheritdoc/>
    public bool Read()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        try
        {
            return _pin.Read() == PinValue.High;
        }
        catch (IOException error)
        {
            throw Failed(error);
        }
    }

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The pin is an input.</exception>
    public void Write(bool high)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        try
        {
            // The library ignores a write to an input.
            if (_pin.GetPinMode() != PinMode.Output)
            {
                throw new InvalidOperationException($"{this} is an input. Open it with DigitalPin.Output to write to it.");
            }

            _pin.Write(high);
        }
        catch (IOException error)
        {
            throw Failed(error);
        }
    }

    /// <inheritdoc/>
    /// <remarks>It sleeps until an interrupt, and polls each millisecond where the pin has none.</remarks>
    public bool WaitFor(bool high, int timeoutMilliseconds)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(timeoutMilliseconds);
        long deadline = SystemClock.Instance.Milliseconds + timeoutMilliseconds;
        while (true)
        {
            // The clock is read first, so a thread that was held up looks once more before it gives up.
            long left = deadline - SystemClock.Instance.Milliseconds;
            if (Read() == high)
            {
                return true;
            }

            if (left < 0 || timeoutMilliseconds == 0)
            {
                return false;
            }

            _interrupts ??= TryListen();
            lock (_changes)
            {
                if (!_changed)
                {
                    Monitor.Wait(_changes, _interrupts.Value ? (int)Math.Clamp(left, 1, RecheckMilliseconds) : 1);
                }

                _changed = false;
            }
        }
    }

    /// <summary>Closes the pin.</summary>
    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = true;
        try
        {
            if (_interrupts == true)
            {
                _pin.ValueChanged -= OnChanged;
            }

            _pin.Dispose();
        }
        catch (ObjectDisposedException)
        {
            // The app disposed the controller first, which closed the pin.
        }
        finally
        {
            _ownController?.Dispose();
        }
    }

    /// <summary>The pin's number, as error messages give it.</summary>
    public override string ToString() => $"GPIO {_pin.PinNumber}";

    private static DigitalPin Open(int number, Func<GpioController, GpioPin> open)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(number);
        GpioController? controller = null;
        try
        {
            controller = BoardController.Open();
            return new DigitalPin(open(controller)) { _ownController = controller };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library's drivers throw anything from DllNotFoundException to Exception itself.
            controller?.Dispose();
            throw new ConnectionException(
                ConnectionErrorKind.Other,
                $"GPIO {number}: cannot be opened ({error.Message.TrimEnd('.')}). It needs a Linux board with /dev/gpiochip0, libgpiod ('sudo apt install gpiod'), "
                    + "permission ('sudo usermod -aG gpio $USER', then log in again) and a pin that 'gpioinfo' shows as unused.",
                error)
            { MayHaveLanded = false };
        }
    }

    private bool TryListen()
    {
        try
        {
            _pin.ValueChanged += OnChanged;
            return true;
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException or InvalidOperationException
            or IOException or UnauthorizedAccessException)
        {
            // With no libgpiod, a Raspberry Pi 3 or 4 still has levels, but asks sysfs for interrupts.
            return false;
        }
    }

    private void OnChanged(object sender, PinValueChangedEventArgs change)
    {
        lock (_changes)
        {
            _changed = true;
            Monitor.PulseAll(_changes);
        }
    }

    private ConnectionException Failed(IOException error) => new(ConnectionErrorKind.Other, $"{this}: {error.Message}", error);
}
