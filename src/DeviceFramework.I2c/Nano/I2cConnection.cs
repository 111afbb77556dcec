#nullable enable

using System;
using System.Device.I2c;
using System.Runtime.CompilerServices;

namespace DeviceFramework;

/// <summary>One device on an I2C bus, over nanoFramework.System.Device.I2c. Any number of connections and threads can share the bus.</summary>
/// <remarks>The firmware cannot send an address alone, so a transfer of no bytes probes the address by reading one.</remarks>
public sealed class I2cConnection : II2cConnection
{
    private const int Unset = -1;
    private const int MaxAddress = 0x7F;

    private readonly int _bus;
    private readonly I2cBusSpeed _speed;
    private I2cDevice? _device;
    private int _address = Unset;
    private int _block;
    private bool _disposed;

    /// <summary>A device on one of the board's buses, which opens at the first transfer. On ESP32, give the pins their functions before that.</summary>
    /// <param name="bus">The bus, counted from 1.</param>
    /// <param name="address">The 7-bit address. Left out, it is the driver's.</param>
    /// <param name="speed">The clock, which must be the same for every device on the bus.</param>
    public I2cConnection(int bus, int address = Unset, I2cBusSpeed speed = I2cBusSpeed.FastMode)
    {
        _bus = bus;
        _speed = speed;
        UseDefaults(address);
    }

    /// <summary>Takes over an open device.</summary>
    public I2cConnection(I2cDevice device)
        : this(device.ConnectionSettings.BusId, device.ConnectionSettings.DeviceAddress, device.ConnectionSettings.BusSpeed) => _device = device;

    /// <inheritdoc/>
    public void UseDefaults(int address = Unset)
    {
        if (_address == Unset)
        {
            _address = address is >= Unset and <= MaxAddress ? address : throw new ArgumentOutOfRangeException(nameof(address));
        }
    }

    /// <inheritdoc/>
    public void SelectBlock(int block)
    {
        if (block != _block)
        {
            _block = block >= 0 && block <= MaxAddress - _address ? block : throw new ArgumentOutOfRangeException(nameof(block));
            Reopen();
        }
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer(this, null, 0, 0, buffer, offset, count, false);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => Transfer(this, buffer, offset, count, null, 0, 0, false);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(this, write, writeOffset, writeCount, read, readOffset, readCount, false);

    /// <inheritdoc/>
    public bool TryRead(byte[] buffer, int offset, int count) => Transfer(this, null, 0, 0, buffer, offset, count, true);

    /// <inheritdoc/>
    public bool TryWrite(byte[] buffer, int offset, int count) => Transfer(this, buffer, offset, count, null, 0, 0, true);

    /// <summary>Closes the device so that the next transfer opens it afresh.</summary>
    public void Reopen()
    {
        // The lock of Transfer: closing a device can stop its bus's driver.
        lock (typeof(I2cConnection))
        {
            _device?.Dispose();
            _device = null;
        }
    }

    /// <summary>Closes the device.</summary>
    public void Dispose()
    {
        _disposed = true;
        Reopen();
    }

    /// <summary>The bus and the address, as error messages give them.</summary>
    public override string ToString() => "I2C bus " + _bus + ", address 0x" + (_address + _block).ToString("X2");

    // The library locks each device, not the bus, and on STM32 other threads run during a long transfer.
    // A synchronized method costs the interpreter far less than a lock statement.
    [MethodImpl(MethodImplOptions.Synchronized)]
    private static bool Transfer(I2cConnection self, byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount, bool mayRefuse)
    {
        I2cTransferStatus status = (self._device ?? self.Open()).WriteRead(
            new SpanByte(write, writeOffset, writeCount),
            (writeCount | readCount) == 0 ? new SpanByte(new byte[1], 0, 1) : new SpanByte(read, readOffset, readCount)).Status;
        return status == I2cTransferStatus.FullTransfer || self.Fail(status, writeCount, mayRefuse);
    }

    // Apart from Transfer, because the interpreter sets up every local of a method at each call.
    private bool Fail(I2cTransferStatus status, int writeCount, bool mayRefuse)
    {
        ConnectionErrorKind kind = ConnectionErrorKind.Other;
        string cause = ": bus error.";
        if (status == I2cTransferStatus.ClockStretchTimeout)
        {
            kind = ConnectionErrorKind.Timeout;
            cause = ": timed out.";
        }
        else if (status != I2cTransferStatus.UnknownError)
        {
            if (mayRefuse)
            {
                return false;
            }

            kind = status == I2cTransferStatus.PartialTransfer ? ConnectionErrorKind.DataNotAcknowledged : ConnectionErrorKind.AddressNotAcknowledged;
            cause = ": not acknowledged.";
        }

        // ESP32 and STM32 report a refused byte as a refused address, so any write may have landed in part.
        throw new ConnectionException(kind, this + cause) { MayHaveLanded = writeCount != 0 || kind != ConnectionErrorKind.AddressNotAcknowledged };
    }

    private I2cDevice Open()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        if (_address == Unset)
        {
            throw new InvalidOperationException("I2C: no address.");
        }

        try
        {
            return _device = new I2cDevice(new I2cConnectionSettings(_bus, _address + _block, _speed));
        }
        catch (Exception error)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, this + ": check the bus number and pins.", error) { MayHaveLanded = false };
        }
    }
}
