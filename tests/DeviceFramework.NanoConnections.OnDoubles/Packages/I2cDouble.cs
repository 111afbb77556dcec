// A double of the managed half of nanoFramework.System.Device.I2c 1.1.29, as far as it is used.
namespace System.Device.I2c;

public enum I2cBusSpeed { StandardMode, FastMode, FastModePlus }

public enum I2cTransferStatus { UnknownError, FullTransfer, ClockStretchTimeout, PartialTransfer, SlaveAddressNotAcknowledged }

/// <summary>The half that is in the firmware.</summary>
public interface INativeI2c
{
    void Open(I2cConnectionSettings device);

    I2cTransferStatus Transmit(I2cConnectionSettings device, SpanByte write, SpanByte read);

    void Close(I2cConnectionSettings device);
}

public readonly struct I2cTransferResult(I2cTransferStatus status)
{
    public I2cTransferStatus Status { get; } = status;
}

public sealed class I2cConnectionSettings(int busId, int deviceAddress, I2cBusSpeed busSpeed)
{
    public int BusId { get; } = busId;

    public int DeviceAddress { get; } = deviceAddress;

    public I2cBusSpeed BusSpeed { get; } = busSpeed;
}

public sealed class I2cDevice : IDisposable
{
    private readonly INativeI2c _native = Native;
    private bool _isDisposed;

    public I2cDevice(I2cConnectionSettings settings)
    {
        ConnectionSettings = settings;
        _native.Open(settings);
    }

    public static INativeI2c Native { get; set; }

    public I2cConnectionSettings ConnectionSettings { get; }

    public I2cTransferResult WriteRead(SpanByte writeBuffer, SpanByte readBuffer) => new(_native.Transmit(ConnectionSettings, writeBuffer, readBuffer));

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _native.Close(ConnectionSettings);
            _isDisposed = true;
        }
    }
}
