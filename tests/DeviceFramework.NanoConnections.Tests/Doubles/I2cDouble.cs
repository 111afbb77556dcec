using DeviceFramework.NanoConnections.Tests;

// A double of the public shape of nanoFramework.System.Device.I2c 1.1.29, as far as it is used.
namespace System.Device.I2c;

public enum I2cBusSpeed { StandardMode, FastMode, FastModePlus }

public enum I2cTransferStatus { UnknownError, FullTransfer, ClockStretchTimeout, PartialTransfer, SlaveAddressNotAcknowledged }

public readonly struct I2cTransferResult(I2cTransferStatus status)
{
    public I2cTransferStatus Status { get; } = status;
}

public sealed class I2cConnectionSettings(int busId, int deviceAddress, I2cBusSpeed busSpeed)
{
    public int BusId { get; } = busId;

    public int DeviceAddress { get; } = deviceAddress;

    public I2cBusSpeed BusSpeed { get; } = busSpeed;

    public override string ToString() => "bus " + BusId + " 0x" + DeviceAddress.ToString("X2") + " speed " + (int)BusSpeed;
}

public sealed class I2cDevice : IDisposable
{
    public I2cDevice(I2cConnectionSettings settings)
    {
        BoardDouble.Current.Open();
        ConnectionSettings = settings;
    }

    public I2cConnectionSettings ConnectionSettings { get; }

    public I2cTransferResult WriteRead(SpanByte writeBuffer, SpanByte readBuffer)
    {
        BoardDouble.Current.Transfer(ConnectionSettings.ToString(), writeBuffer, readBuffer);
        return new I2cTransferResult((I2cTransferStatus)BoardDouble.Current.I2cStatus);
    }

    public void Dispose() => BoardDouble.Current.OpenObjects--;
}
