using DeviceFramework.NanoConnections.Tests;

// A double of the public shape of nanoFramework.System.Device.Gpio 1.1.62, as far as it is used.
namespace System.Device.Gpio;

public enum PinMode { Input, InputPullDown, InputPullUp, Output, OutputOpenDrain }

#pragma warning disable CA1711 // The package's names.
public delegate void PinValueChangedEventHandler(object sender, PinValueChangedEventArgs e);
#pragma warning restore CA1711

public sealed class PinValueChangedEventArgs : EventArgs;

public readonly struct PinValue(bool high)
{
    private readonly bool _high = high;

    public static implicit operator PinValue(bool value) => new(value);

    public static explicit operator bool(PinValue value) => value._high;
}

public sealed class GpioController
{
    public GpioPin OpenPin(int pinNumber)
    {
        BoardDouble.Current.Open();
        return new GpioPin(pinNumber);
    }

    public void ClosePin(int pinNumber) => BoardDouble.Current.Log.Add("close " + pinNumber);
}

public sealed class GpioPin(int pinNumber) : IDisposable
{
    public bool HasInterrupts = true;
    private PinValueChangedEventHandler _changed;
    private PinMode _mode;
    private bool _high;

    public event PinValueChangedEventHandler ValueChanged
    {
        add => _changed += HasInterrupts ? value : throw new ArgumentException("No interrupt.");
        remove => _changed -= value;
    }

    public int PinNumber { get; } = pinNumber;

    public PinMode GetPinMode() => _mode;

    public void SetPinMode(PinMode value) => _mode = BoardDouble.Current.TransferFailure == null ? value : throw BoardDouble.Current.TransferFailure;

    public PinValue Read() => _high;

    public void Write(PinValue value)
    {
        _high = (bool)value;
        _changed?.Invoke(this, new PinValueChangedEventArgs());
    }

    public void Dispose() => BoardDouble.Current.OpenObjects--;
}
