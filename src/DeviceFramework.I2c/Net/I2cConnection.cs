using System;
using System.Collections.Concurrent;
using System.Device.I2c;

namespace DeviceFramework;

/// <summary>One device on an I2C bus, over System.Device.I2c. Any number of connections and threads can share the bus.</summary>
/// <remarks>The library cannot send an address alone, so a transfer of no bytes probes the address by reading one.</remarks>
public sealed class I2cConnection : IExtendedI2cConnection, ITransferLimit
{
    private const int Unset = -1;
    private const int MaxAddress = 0x7F;

    private static readonly ConcurrentDictionary<int, object> BusLocks = new();

    private readonly I2cDevice?[] _devices = new I2cDevice?[MaxAddress + 1];
    private readonly byte[] _probe = new byte[1];
    private readonly object _busLock;
    private readonly I2cBus? _adapter;
    private readonly bool _deviceWasGiven;
    private readonly int _bus;
    private readonly int _givenLimit = Unset;
    private I2cAdapterKind? _kind;
    private int _address;
    private int _driversAddress = Unset;
    private int _selectedAddress = Unset;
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
        _kind = I2cAdapterKind.Linux;
    }

    /// <summary>A device on a bus that the app has opened and will close, such as a USB adapter's.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="address">The 7-bit address. Left out, it is the driver's.</param>
    public I2cConnection(I2cBus bus, int address = Unset)
    {
        ArgumentNullException.ThrowIfNull(bus);
        _address = Checked(address);
        _adapter = bus;
        _busLock = LibraryMultiplexer.Owns(bus) ? LibraryMultiplexer.Lock : bus;
    }

    /// <summary>Takes over an open device. It has one address, so it has only block 0, and it cannot be reopened.</summary>
    public I2cConnection(I2cDevice device)
        : this(Math.Max(0, (device ?? throw new ArgumentNullException(nameof(device))).ConnectionSettings.BusId), device.ConnectionSettings.DeviceAddress)
    {
        _devices[_address] = device;
        _deviceWasGiven = true;
        _kind = I2cAdapterKind.Of(device);
        if (LibraryMultiplexer.Owns(device))
        {
            _busLock = LibraryMultiplexer.Lock;
        }
    }

    /// <inheritdoc/>
    /// <remarks>Set it for an adapter whose limit the connection cannot know. Reading it may open the device.</remarks>
    public int MaxTransferBytes
    {
        get
        {
            if (_givenLimit != Unset)
            {
                return _givenLimit;
            }

            lock (_busLock)
            {
                I2cAdapterKind kind = Kind();
                return Math.Min(kind.MaxWriteBytes, kind.MaxReadBytes);
            }
        }

        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            _givenLimit = value;
        }
    }

    /// <summary>
    /// Set it for a chip that forgets its register address at a stop. <see cref="WriteRead"/> is then refused on an
    /// adapter that is known to make no repeated start, where it would read the wrong register.
    /// </summary>
    public bool NeedsRepeatedStart { get; init; }

    // Where transfers go, before the block is added.
    private int CurrentAddress => _selectedAddress == Unset ? _address : _selectedAddress;

    /// <inheritdoc/>
    public void UseDefaults(int address = Unset)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (_address == Unset)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(Checked(address), MaxAddress - _block, nameof(address));
            _address = _driversAddress = address;
        }
        else if (_driversAddress != Unset && address != Unset && address != _driversAddress)
        {
            throw new InvalidOperationException(
                $"{this}: this connection serves another driver, and this one wants address 0x{address:X2}. Give each device a connection of its own.");
        }
    }

    /// <inheritdoc/>
    public void SelectAddress(int address)
    {
        lock (_busLock)
        {
            CheckReachable(address == Unset ? _address : address);
            if (address != _selectedAddress)
            {
                _selectedAddress = address;
                FreeAddresses();
            }
        }
    }

    /// <inheritdoc/>
    public void ChangeAddress(int address)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(address);
        lock (_busLock)
        {
            CheckReachable(address);
            _address = address;
            _selectedAddress = Unset;
            FreeAddresses();
        }
    }

    /// <inheritdoc/>
    public void SelectBlock(int block)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        ArgumentOutOfRangeException.ThrowIfNegative(block);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(block, MaxAddress - CurrentAddress);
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

            // A multiplexer keeps its own device for each address, so closing ours would open nothing afresh.
            if (!_deviceWasGiven && !LibraryMultiplexer.Owns(_adapter))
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
        (_adapter == null ? $"I2C bus {_bus}" : $"I2C bus {_adapter.GetType().Name}") + (CurrentAddress == Unset ? "" : $", address 0x{CurrentAddress + _block:X2}");

    private static int Checked(int address) => address is >= Unset and <= MaxAddress
        ? address
        : throw new ArgumentOutOfRangeException(nameof(address), address, "An I2C address has 7 bits. Halve one that a datasheet gives with the read/write bit.");

    private void CheckReachable(int address)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Checked(address), MaxAddress - _block, nameof(address));
        if (_deviceWasGiven && address != _address)
        {
            throw new NotSupportedException($"{this}: an I2cDevice has one address, so it cannot reach 0x{address:X2}. Make the connection from a bus.");
        }
    }

    // An I2cBus refuses to open an address twice, and chips of one kind all start at the same address.
    private void FreeAddresses()
    {
        if (_adapter != null)
        {
            Close();
        }
    }

    private bool Transfer(ReadOnlySpan<byte> write, Span<byte> read, bool mayRefuse)
    {
        lock (_busLock)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            CheckPossible(write.Length, read.Length);
            I2cDevice device = CurrentDevice();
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
                if (LinuxError.Of(error) is LinuxError.NoSuchDevice or LinuxError.ShutDown)
                {
                    // An aggregate over II2cConnection has no Reopen to call, and the old handle will never work again.
                    Reopen();
                }

                if (I2cRefusal.Of(error, writes: !write.IsEmpty, reads: !read.IsEmpty) is not { } refusal)
                {
                    throw LinuxError.ExplainTransfer(error, ToString());
                }

                if (mayRefuse)
                {
                    return false;
                }

                string message = $"{this}: {refusal.Cause}. Check the address, the wiring and the chip's power.";
                throw new ConnectionException(refusal.Kind, message, error) { MayHaveLanded = refusal.MayHaveLanded };
            }
        }
    }

    // A bus may be a wrapper, so only a device that it has made shows what the adapter is.
    private I2cAdapterKind Kind()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _kind ??= I2cAdapterKind.Of(CurrentDevice());
    }

    private void CheckPossible(int writeCount, int readCount)
    {
        I2cAdapterKind kind = Kind();
        int maxWrite = _givenLimit == Unset ? kind.MaxWriteBytes : _givenLimit;
        int maxRead = _givenLimit == Unset ? kind.MaxReadBytes : _givenLimit;
        if (writeCount > maxWrite)
        {
            throw Impossible($"the adapter writes at most {maxWrite} bytes in one transfer, not {writeCount}");
        }

        if (readCount > maxRead)
        {
            throw Impossible($"the adapter reads at most {maxRead} bytes in one transfer, not {readCount}");
        }

        if (NeedsRepeatedStart && kind.StopsBeforeReading && writeCount > 0 && readCount > 0)
        {
            throw Impossible("the adapter makes no repeated start, which this chip needs");
        }
    }

    private ConnectionException Impossible(string why) =>
        new(ConnectionErrorKind.Other, $"{this}: {why}. Nothing was sent.") { MayHaveLanded = false };

    private I2cDevice CurrentDevice()
    {
        int address = CurrentAddress;
        if (address == Unset)
        {
            throw new InvalidOperationException($"{this}: the driver names no address, so pass one to the connection.");
        }

        return _devices[address + _block] ??= Open(address + _block);
    }

    private I2cDevice Open(int address)
    {
        try
        {
            return _adapter?.CreateDevice(address) ?? I2cDevice.Create(new I2cConnectionSettings(_bus, address));
        }
        catch (Exception error) when (LinuxError.IsBusFailure(error))
        {
            throw LinuxError.ExplainOpening(error, ToString(), "i2c", $"/dev/i2c-{_bus}")
                ?? new ConnectionException(ConnectionErrorKind.Disconnected, $"{this}: {error.Message}", error) { MayHaveLanded = false };
        }
    }

    private void Close()
    {
        foreach (I2cDevice? device in _devices)
        {
            if (device != null && LibraryMultiplexer.Owns(_adapter))
            {
                LibraryMultiplexer.Release(_adapter!, device.ConnectionSettings.DeviceAddress);
            }
            else
            {
                // Disposing a device also takes it off its bus.
                device?.Dispose();
            }
        }

        Array.Clear(_devices);
    }
}
