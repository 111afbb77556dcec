#nullable enable

using System;
using System.Collections;
using System.Device.I2c;

namespace DeviceFramework;

/// <summary>One device on an I2C bus, over nanoFramework.System.Device.I2c. Any number of connections and threads can share the bus.</summary>
/// <remarks>The firmware cannot send an address alone, so a transfer of no bytes probes the address by reading one.</remarks>
public sealed class I2cConnection : IExtendedI2cConnection, ITransferLimit
{
    private const int Unset = -1;
    private const int MaxAddress = 0x7F;

    // STM32 firmware gives up after 20 ms, and the F091's bus runs at a sixth of the speed asked for.
    private const int Stm32SafeFastBytes = 132;
    private const int Stm32SafeStandardBytes = 28;

    // ESP32 firmware gives up after a second, which is 11,000 bytes at 100 kHz.
    private const int Esp32SafeBytes = 8192;

    // On STM32 a second device on a bus crashes the board, and closing any stops the bus. So a bus has one device at
    // a time, and these are the connections that have them.
    private static ArrayList? s_holders;

    // A field, because a property would cost each transfer a call.
    internal I2cDevice? Device;

    private readonly BoardBuses _buses = BoardBuses.ForI2c();
    private readonly int _bus;
    private readonly I2cBusSpeed _speed;
    private int _address = Unset;
    private int _driversAddress = Unset;
    private int _block;
    private bool _disposed;

    // While another address is selected it stands in _address, so that an app which selects none has no code for it.
    private bool _isOtherSelected;
    private int _ownAddress;

    /// <summary>A device on one of the board's buses, which opens at the first transfer. On ESP32, give the pins their functions before that.</summary>
    /// <param name="bus">The bus, counted from 1.</param>
    /// <param name="address">The 7-bit address. Left out, it is the driver's.</param>
    /// <param name="speed">The clock. Every chip on the bus must be able to ignore transfers at this speed.</param>
    public I2cConnection(int bus, int address = Unset, I2cBusSpeed speed = I2cBusSpeed.FastMode)
    {
        _bus = bus;
        _speed = speed;
        UseDefaults(address);

        // An address that the app gave overrides that of any driver.
        _driversAddress = Unset;
    }

    /// <summary>Takes over an open device.</summary>
    public I2cConnection(I2cDevice device)
        : this(device.ConnectionSettings.BusId, device.ConnectionSettings.DeviceAddress, device.ConnectionSettings.BusSpeed) => _buses.Adopt(this, device);

    /// <inheritdoc/>
    public int MaxTransferBytes => !BoardFirmware.IsStm32 ? Esp32SafeBytes
        : _speed == I2cBusSpeed.StandardMode ? Stm32SafeStandardBytes
        : Stm32SafeFastBytes;

    /// <inheritdoc/>
    public void UseDefaults(int address = Unset)
    {
        if (_address == Unset)
        {
            _address = address is >= Unset and <= MaxAddress ? address : throw new ArgumentOutOfRangeException(nameof(address));
            _driversAddress = address;
        }
        else if (_driversAddress != Unset && address != Unset && address != _driversAddress)
        {
            throw new InvalidOperationException(this + ": this connection serves another driver.");
        }
    }

    /// <inheritdoc/>
    public void SelectAddress(int address)
    {
        if (!_isOtherSelected)
        {
            _ownAddress = _address;
        }

        int next = address == Unset ? _ownAddress : address;
        CheckAddress(next, Unset);
        _isOtherSelected = address != Unset;
        if (next != _address)
        {
            _address = next;
            Reopen();
        }
    }

    /// <inheritdoc/>
    public void ChangeAddress(int address)
    {
        CheckAddress(address, 0);
        _address = address;
        _isOtherSelected = false;
        Reopen();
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
        _buses.Transfer(this, null, 0, 0, buffer, offset, count, false);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => _buses.Transfer(this, buffer, offset, count, null, 0, 0, false);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        _buses.Transfer(this, write, writeOffset, writeCount, read, readOffset, readCount, false);

    /// <inheritdoc/>
    public bool TryRead(byte[] buffer, int offset, int count) => _buses.Transfer(this, null, 0, 0, buffer, offset, count, true);

    /// <inheritdoc/>
    public bool TryWrite(byte[] buffer, int offset, int count) => _buses.Transfer(this, buffer, offset, count, null, 0, 0, true);

    /// <summary>Closes the device so that the next transfer opens it afresh.</summary>
    public void Reopen() => _buses.Close(this);

    /// <summary>Closes the device.</summary>
    public void Dispose()
    {
        _disposed = true;
        Reopen();
    }

    /// <summary>The bus and the address, as error messages give them.</summary>
    public override string ToString() => "I2C bus " + _bus + ", address 0x" + (_address + _block).ToString("X2");

    // The rest runs under the lock of BoardBuses.
    internal void Adopt(I2cDevice device)
    {
        // STM32 firmware has counted only one of the two devices, so only one may ever be closed.
        I2cDevice? earlier = TakeBus();
        if (earlier != null)
        {
#pragma warning disable CA1816 // Its finalizer would close it.
            GC.SuppressFinalize(earlier);
#pragma warning restore CA1816
        }

        Device = device;
        s_holders!.Add(this);
    }

    internal void Close() => LetGo()?.Dispose();

    internal void CheckLength(int writeCount, int readCount)
    {
        if (BoardFirmware.IsStm32)
        {
            string what = ": an STM32 cannot move " + (writeCount > readCount ? writeCount : readCount) + " bytes in one transfer. Keep to " + MaxTransferBytes + ".";
            throw new ConnectionException(ConnectionErrorKind.Other, this + what) { MayHaveLanded = false };
        }
    }

    internal bool Fail(I2cTransferStatus status, int writeCount, bool mayRefuse)
    {
        ConnectionErrorKind kind = ConnectionErrorKind.Other;
        string cause = ": bus error, or over an STM32's 20 ms.";
        if (status == I2cTransferStatus.ClockStretchTimeout)
        {
            kind = ConnectionErrorKind.Timeout;
            cause = ": timed out. A line is held low, or the chip stretches the clock for too long.";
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

    internal I2cDevice Open()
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
            TakeBus()?.Dispose();
            Device = new I2cDevice(new I2cConnectionSettings(_bus, _address + _block, _speed));
        }
        catch (ConnectionException)
        {
            // A held SPI frame has refused, and says why.
            throw;
        }
        catch (Exception error)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, this + ": check the bus number and pins.", error) { MayHaveLanded = false };
        }

        s_holders!.Add(this);
        return Device;
    }

    private static void CloseAll()
    {
        while (s_holders!.Count > 0)
        {
            ((I2cConnection)s_holders[0]!).Close();
        }
    }

    private void CheckAddress(int address, int lowest)
    {
        if (address < lowest || address > MaxAddress - _block)
        {
            throw new ArgumentOutOfRangeException(nameof(address), "An I2C address has 7 bits.");
        }
    }

    // Returns the device that another connection had on this bus, if any.
    private I2cDevice? TakeBus()
    {
        s_holders ??= new ArrayList();
        BoardDma.Take(forSpi: false, CloseAll);
        for (int i = 0; i < s_holders.Count; i++)
        {
            var holder = (I2cConnection)s_holders[i]!;
            if (holder._bus == _bus)
            {
                return holder.LetGo();
            }
        }

        return null;
    }

    private I2cDevice? LetGo()
    {
        I2cDevice? device = Device;
        Device = null;
        s_holders?.Remove(this);
        return device;
    }
}
