using System.Collections;

// A double of the managed half of nanoFramework.System.Device.Gpio 1.1.62, as far as it is used.
namespace System.Device.Gpio;

public enum PinMode { Input, InputPullDown, InputPullUp, Output, OutputOpenDrain }

public enum PinEventTypes { None, Rising, Falling }

#pragma warning disable CA1711 // The package's names.
public delegate void PinValueChangedEventHandler(object sender, PinValueChangedEventArgs e);
#pragma warning restore CA1711

/// <summary>The half that is in the firmware.</summary>
public interface INativeGpio
{
    /// <summary>The package has one such list for all controllers.</summary>
    ArrayList OpenPins { get; }

    void Open(int pin);

    void SetMode(int pin, PinMode mode);

    bool Read(int pin);

    void Write(int pin, bool high);

    void Listen(int pin, PinValueChangedEventHandler handlers);

    void Close(int pin);
}

public sealed class PinValueChangedEventArgs(PinEventTypes changeType) : EventArgs
{
    public PinEventTypes ChangeType => changeType;
}

public readonly struct PinValue(bool high)
{
    private readonly bool _high = high;

    public static implicit operator PinValue(bool value) => new(value);

    public static explicit operator bool(PinValue value) => value._high;
}

public sealed class GpioController : IDisposable
{
    private readonly INativeGpio _native = Native;

    public static INativeGpio Native { get; set; }

    public GpioPin OpenPin(int pinNumber, PinMode mode = PinMode.Input)
    {
        _native.Open(pinNumber);
        var pin = new GpioPin(_native, pinNumber);
        pin.SetPinMode(mode);
        _native.OpenPins.Add(pin);
        return pin;
    }

    public void ClosePin(int pinNumber)
    {
        foreach (GpioPin pin in _native.OpenPins)
        {
            if (pin.PinNumber == pinNumber)
            {
                pin.Dispose();
                _native.OpenPins.Remove(pin);
                return;
            }
        }

        throw new InvalidOperationException();
    }

    public void Dispose()
    {
        foreach (GpioPin pin in _native.OpenPins)
        {
            pin.Dispose();
        }
    }
}

public sealed class GpioPin(INativeGpio native, int pinNumber) : IDisposable
{
    private PinValueChangedEventHandler _handlers;
    private PinMode _mode;
    private bool _isDisposed;

    public event PinValueChangedEventHandler ValueChanged
    {
        add => Native.Listen(pinNumber, _handlers += value);
        remove => Native.Listen(pinNumber, _handlers -= value);
    }

    public int PinNumber => pinNumber;

    private INativeGpio Native => _isDisposed ? throw new ObjectDisposedException(nameof(GpioPin)) : native;

    public PinMode GetPinMode() => _mode;

    public void SetPinMode(PinMode value)
    {
        Native.SetMode(pinNumber, value);
        _mode = value;
    }

    public PinValue Read() => Native.Read(pinNumber);

    public void Write(PinValue value) => Native.Write(pinNumber, (bool)value);

    public void Dispose()
    {
        if (!_isDisposed)
        {
            native.Close(pinNumber);
            _isDisposed = true;
        }
    }
}
