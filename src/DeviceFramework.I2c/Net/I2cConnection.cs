using System;
using System.Collections.Concurrent;
using System.Device.I2c;

namespace DeviceFramework;

/// <summary>One device on an I2C bus, over System.Device.I2c. Any number of connections and threads can share the bus.</summary>
/// <remarks>The library cannot send an address alone, so a transfer of no bytes probes the address by reading one.</remarks>
public sealed class I2cConnection : II2cConnection
{
    private const int Unset = -1;
    private const int MaxAddress = 0x7F;
    private const int Blocks = 8;

    private static readonly ConcurrentDictionary<int, object> BusLocks = new();

    private readonly I2cDevice?[] _devices = new I2cDevice?[Blocks];
    private readonly byte[] _probe = new byte[1];
    private readonly object _busLock;
    private readonly I2cBus? _adapter;
    private readonly bool _deviceWasGiven;
    private readonly int _bus;
    private int _address;
    private int _block;
    private bool _disposed;

    /// <summary>A device on one of the system's buses, which opens at the first transfer.</summary>
    /// <param name="bus">The N of /dev/i2c-N; 1 on a Raspberry Pi's header.</param>
    /// <param name="address">The 7-bit address. Left out, it is the driver's.</param>
    public I2cConnection(int bus, int address = Unset)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bus);
        _bus = bus;
        _address = Checked(address);
        _busLock = BusLocks.GetOrAdd(bus, static _ => new object());
    }

    /// <summary>A device on a bus that the app has opened and will close, such as a USB adapter's.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="address">The 7-bit address. Left out, it is the driver's.</param>
    public I2cConnection(I2cBus bus, int address = Unset)
    {
        ArgumentNullException.ThrowIfNull(bus);
        _address = Checked(address);
        _busLock = _adapter = bus;
    }

    /// <summary>Takes over an open device. It has one address, so it has only block 0, and it cannot be reopened.</summary>
    public I2cConnection(I2cDevice device)
        : this(Math.Max(0, (device ?? throw new ArgumentNullException(nameof(device))).ConnectionSettings.BusId), device.ConnectionSettings.DeviceAddress)
    {
        _devices[0] = device;
        _deviceWasGiven = true;
    }

    /// <inheritdoc/>
    public void UseDefaults(int address = Unset)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (_address == Unset)
        {
            _address = Checked(address);
        }
    }

    /// <inheritdoc/>
    public void SelectBlock(int block)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        ArgumentOutOfRangeException.ThrowIfNegative(block);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(block, Math.Min(Blocks - 1, MaxAddress - _address));
        if (block != 0 && _deviceWasGiven)
        {
            throw new NotSupportedException($"{this}: an I2cDevice has one address, and this chip has several. Make the connection from a bus.");
        }

        _block = block;
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer([], Buffers.Range(buffer, offset, count), mayRefuse: false);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => Transfer(Buffers.Range(buffer, offset, count), [], mayRefuse: false);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(Buffers.Range(write, writeOffset, writeCount), Buffers.Range(read, readOffset, readCount), mayRefuse: false);

    /// <inheritdoc/>
    public bool TryRead(byte[] buffer, int offset, int count) => Transfer([], Buffers.Range(buffer, offset, count), mayRefuse: true);

    /// <inheritdoc/>
    public bool TryWrite(byte[] buffer, int offset, int count) => Transfer(Buffers.Range(buffer, offset, count), [], mayRefuse: true);

    /// <summary>Closes the device so that the next transfer opens it afresh, as an adapter that was unplugged needs.</summary>
    public void Reopen()
    {
        lock (_busLock)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (!_deviceWasGiven)
            {
                Close();
            }
        }
    }

    /// <summary>Closes the device.</summary>
    public void Dispose()
    {
        lock (_busLock)
        {
            _disposed = true;
            Close();
        }
    }

    /// <summary>The bus and the address, as error messages give them.</summary>
    public override string ToString() =>
        (_adapter == null ? $"I2C bus {_bus}" : $"I2C bus {_adapter.GetType().Name}") + (_address == Unset ? "" : $", address 0x{_address + _block:X2}");

    private static int Checked(int address) => address is >= Unset and <= MaxAddress
        ? address
        : throw new ArgumentOutOfRangeException(nameof(address), address, "An I2C address has 7 bits. Halve one that a datasheet gives with the read/write bit.");

    private bool Transfer(ReadOnlySpan<byte> write, Span<byte> read, bool mayRefuse)
    {
        lock (_busLock)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            I2cDevice device = _devices[_block] ??= Open();
            try
            {
                if (write.IsEmpty)
                {
                    device.Read(read.IsEmpty ? _probe : read);
                }
                else if (read.IsEmpty)
                {
                    device.Write(write);
                }
                else
                {
                    device.WriteRead(write, read);
                }

                return true;
            }
            catch (Exception error) when (LinuxError.IsBusFailure(error))
            {
                int number = LinuxError.Of(error);
                if (number is LinuxError.NoSuchDevice or LinuxError.ShutDown)
                {
                    // An aggregate over II2cConnection has no Reopen to call, and the old handle will never work again.
                    Reopen();
                }

                if (number is not (LinuxError.NoSuchAddress or LinuxError.RemoteIO))
                {
                    throw LinuxError.ExplainTransfer(error, ToString());
                }

                // Only ENXIO is sure to mean the address (the kernel's Documentation/i2c/fault-codes.rst), and in an
                // exchange that may be the second address, after the write. Adapters give EREMOTEIO for any refusal.
                return mayRefuse ? false : throw new ConnectionException(
                    ConnectionErrorKind.AddressNotAcknowledged, $"{this}: not acknowledged. Check the address, the wiring and the chip's power.", error)
                {
                    MayHaveLanded = !write.IsEmpty && (number == LinuxError.RemoteIO || !read.IsEmpty),
                };
            }
        }
    }

    private I2cDevice Open()
    {
        if (_address == Unset)
        {
            throw new InvalidOperationException($"{this}: the driver names no address, so pass one to the connection.");
        }

        try
        {
            return _adapter?.CreateDevice(_address + _block) ?? I2cDevice.Create(new I2cConnectionSettings(_bus, _address + _block));
        }
        catch (Exception error) when (LinuxError.IsBusFailure(error))
        {
            throw LinuxError.ExplainOpening(error, ToString(), "i2c", $"/dev/i2c-{_bus}")
                ?? new ConnectionException(ConnectionErrorKind.Disconnected, $"{this}: {error.Message}", error) { MayHaveLanded = false };
        }
    }

    private void Close()
    {
        // Disposing a device also takes it off its bus.
        foreach (I2cDevice? device in _devices)
        {
            device?.Dispose();
        }

        Array.Clear(_devices);
    }
}
