using System;
using System.Collections.Concurrent;
using System.Device.Spi;

namespace DeviceFramework;

/// <summary>
/// One device on an SPI bus, over System.Device.Spi. Any number of connections and threads can share the bus, each
/// with its own clock mode, speed and chip select.
/// </summary>
public sealed class SpiConnection : ISpiConnection
{
    private const int Unset = -1;
    private const int NoLine = -1;
    private const int DefaultHertz = 1_000_000;

    private static readonly ConcurrentDictionary<int, SharedBus> Buses = new();

    private readonly SharedBus _shared;
    private readonly int _bus;
    private readonly int _line;
    private readonly IOutputPin? _selectPin;
    private readonly bool _deviceWasGiven;
    private SpiDevice? _device;
    private byte[] _exchange = [];
    private int _clockMode;
    private int _hertz;
    private bool _disposed;

    /// <summary>A device on one of the bus's own chip selects. It opens at the first transfer.</summary>
    /// <param name="bus">The B of /dev/spidevB.C.</param>
    /// <param name="chipSelect">The C of /dev/spidevB.C.</param>
    /// <param name="clockMode">The SPI mode, 0 to 3. Left out, it is the driver's.</param>
    /// <param name="hertz">The clock. Left out, it is the fastest that the driver allows.</param>
    public SpiConnection(int bus, int chipSelect, int clockMode = Unset, int hertz = Unset)
        : this(bus, chipSelect, null, clockMode, hertz) => ArgumentOutOfRangeException.ThrowIfNegative(chipSelect);

    /// <summary>A device selected by any pin, active low. The pin is set high at once, and stays the app's to dispose.</summary>
    /// <param name="bus">The B of /dev/spidevB.0.</param>
    /// <param name="chipSelect">The pin.</param>
    /// <param name="clockMode">The SPI mode, 0 to 3. Left out, it is the driver's.</param>
    /// <param name="hertz">The clock. Left out, it is the fastest that the driver allows.</param>
    public SpiConnection(int bus, IOutputPin chipSelect, int clockMode = Unset, int hertz = Unset)
        : this(bus, NoLine, chipSelect ?? throw new ArgumentNullException(nameof(chipSelect)), clockMode, hertz) => chipSelect.Write(true);

    /// <summary>Takes over a device, with the settings that it has. It cannot be reopened.</summary>
    public SpiConnection(SpiDevice device)
        : this((device ?? throw new ArgumentNullException(nameof(device))).ConnectionSettings)
    {
        _device = device;
        _deviceWasGiven = true;
    }

    private SpiConnection(SpiConnectionSettings settings)
        : this(Math.Max(0, settings.BusId), settings.ChipSelectLine, null, (int)settings.Mode, settings.ClockFrequency)
    {
    }

    private SpiConnection(int bus, int line, IOutputPin? selectPin, int clockMode, int hertz)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bus);
        Check(clockMode, hertz);
        (_bus, _line, _selectPin, _clockMode, _hertz) = (bus, line, selectPin, clockMode, hertz);
        _shared = Buses.GetOrAdd(bus, static _ => new SharedBus());
    }

    /// <summary>Opens the device, given its settings. Set it to use a USB adapter in place of the system's bus.</summary>
    public Func<SpiConnectionSettings, SpiDevice> DeviceFactory { get; init; } = SpiDevice.Create;

    /// <inheritdoc/>
    public void UseDefaults(int clockMode = 0, int maxHertz = DefaultHertz)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        Check(clockMode, maxHertz);
        _clockMode = _clockMode == Unset ? clockMode : _clockMode;
        _hertz = _hertz == Unset ? maxHertz : _hertz;
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer([], Buffers.Range(buffer, offset, count));
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => Transfer(Buffers.Range(buffer, offset, count), []);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(Buffers.Range(write, writeOffset, writeCount), Buffers.Range(read, readOffset, readCount));

    /// <summary>Closes the device so that the next transfer opens it afresh.</summary>
    public void Reopen()
    {
        lock (_shared)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            Forget();
        }
    }

    /// <summary>Closes the device.</summary>
    public void Dispose()
    {
        lock (_shared)
        {
            _disposed = true;
            _device?.Dispose();
            _device = null;
        }
    }

    /// <summary>The bus and the chip select, as error messages give them.</summary>
    public override string ToString() => $"SPI bus {_bus}, chip select {(_selectPin == null ? _line : _selectPin)}";

    private static void Check(int clockMode, int hertz)
    {
        if (clockMode is < Unset or > 3)
        {
            throw new ArgumentOutOfRangeException(nameof(clockMode), clockMode, "An SPI mode is 0 to 3.");
        }

        if (hertz != Unset)
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(hertz);
        }
    }

    private void Transfer(ReadOnlySpan<byte> write, Span<byte> read)
    {
        lock (_shared)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (write.IsEmpty && read.IsEmpty)
            {
                return;
            }

            try
            {
                SpiDevice device = Prepare();
                try
                {
                    _selectPin?.Write(false);
                    Exchange(device, write, read);
                }
                finally
                {
                    _selectPin?.Write(true);
                }
            }
            catch (Exception error) when (error is not ConnectionException && LinuxError.IsBusFailure(error))
            {
                // After failing to set its mode, the library would carry on in the wrong one.
                Forget();
                throw Explain(error);
            }
        }
    }

    private SpiDevice Prepare()
    {
        if (_device == null)
        {
            UseDefaults();
        }

        // Pin-selected devices all go through /dev/spidevB.0. The kernel keeps one mode for that file,
        // and the library sets it only on opening.
        if (_line <= 0 && _shared.FirstFile != (_line, _clockMode))
        {
            Forget();
            _shared.FirstFile = (_line, _clockMode);
        }

        _device ??= DeviceFactory(new SpiConnectionSettings(_bus, _line) { Mode = (SpiMode)_clockMode, ClockFrequency = _hertz });

        // The clock moves to a mode's idle level only when a transfer starts, which a chip that is already
        // selected would count as a bit. A byte sent to nobody moves it first.
        bool moves = _shared.ClockMode != _clockMode;
        _shared.ClockMode = _clockMode;
        if (moves && _selectPin != null)
        {
            _device.WriteByte(0);
        }

        return _device;
    }

    private void Exchange(SpiDevice device, ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (read.IsEmpty)
        {
            device.Write(write);
            return;
        }

        // A write and then a read would be two chip selects.
        int length = write.Length + read.Length;
        if (_exchange.Length < 2 * length)
        {
            _exchange = new byte[2 * length];
        }

        Span<byte> sent = _exchange.AsSpan(0, length);
        Span<byte> received = _exchange.AsSpan(length, length);
        write.CopyTo(sent);
        sent[write.Length..].Clear();
        device.TransferFullDuplex(sent, received);
        received[write.Length..].CopyTo(read);
    }

    private void Forget()
    {
        if (!_deviceWasGiven)
        {
            _device?.Dispose();
            _device = null;
        }

        _shared.ClockMode = Unset;
    }

    private ConnectionException Explain(Exception error) => LinuxError.Of(error) == LinuxError.TooLong
        ? new(ConnectionErrorKind.Other, $"{this}: the transfer is longer than the kernel's buffer. Raise spidev.bufsiz on the kernel's command line.", error) { MayHaveLanded = false }
        : LinuxError.ExplainOpening(error, ToString(), "spi", $"/dev/spidev{_bus}.{Math.Max(0, _line)}") ?? LinuxError.ExplainTransfer(error, ToString());

    /// <summary>The lock of one bus, and the state that its last user left.</summary>
    private sealed class SharedBus
    {
        public int ClockMode { get; set; } = Unset;

        public (int Line, int ClockMode) FirstFile { get; set; }
    }
}
