using System;
using System.Collections.Concurrent;
using System.Device.Spi;
using System.IO;

namespace DeviceFramework;

/// <summary>
/// One device on an SPI bus, over System.Device.Spi. Any number of connections and threads can share the bus, each
/// with its own clock mode, speed and chip select.
/// </summary>
public sealed partial class SpiConnection : IExtendedSpiConnection, ITransferLimit, ISplitsLongWrites
{
    private const int Unset = -1;
    private const int NoLine = -1;
    private const int DefaultHertz = 1_000_000;
    private const string TooLongAdvice = "Use a pin as chip select, or on Linux raise spidev.bufsiz on the kernel's command line. "
        + "If the chip keeps its place when its chip select rises, as most displays do, set SplitsLongWrites.";

    private static readonly ConcurrentDictionary<int, SharedBus> Buses = new();

    private readonly SharedBus _shared;
    private readonly int _bus;
    private readonly int _line;
    private readonly IOutputPin? _selectPin;
    private readonly bool _deviceWasGiven;
    private readonly int _givenLimit = Unset;
    private SpiDevice? _device;
    private int _deviceLimit;
    private byte[] _exchange = [];
    private int _clockMode;
    private int _hertz;
    private bool? _splitsLongWrites;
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
        _deviceLimit = SpiLimits.Of(device);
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
        if (line == 0)
        {
            lock (_shared)
            {
                _shared.ChipsOnLine0++;
            }
        }
    }

    /// <summary>Opens the device, given its settings. Set it to use a USB adapter in place of the system's bus.</summary>
    public Func<SpiConnectionSettings, SpiDevice> DeviceFactory { get; init; } = SpiDevice.Create;

    /// <inheritdoc/>
    /// <remarks>
    /// It is spidev's buffer size. Set it for an adapter that has another limit. With a pin as chip select it reads
    /// <see cref="int.MaxValue"/>, because a long transfer then goes in pieces of that size while the pin stays low.
    /// </remarks>
    public int MaxTransferBytes
    {
        get => _selectPin == null ? PieceBytes : int.MaxValue;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            _givenLimit = value;
        }
    }

    /// <summary>
    /// Set it for a chip that keeps its place when its chip select rises between two bytes, as most displays do. A
    /// <see cref="Write"/> of over <see cref="MaxTransferBytes"/> then goes as several chip selects, and is not refused.
    /// </summary>
    /// <remarks>Left out, it is as the driver has it.</remarks>
    public bool SplitsLongWrites
    {
        get => _splitsLongWrites == true;
        init => _splitsLongWrites = value;
    }

    private int PieceBytes => _givenLimit == Unset ? SpiLimits.Safe : _givenLimit;

    /// <inheritdoc/>
    public void UseDefaults(int clockMode = 0, int maxHertz = DefaultHertz)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        Check(clockMode, maxHertz);
        _clockMode = _clockMode == Unset ? clockMode : _clockMode;
        _hertz = _hertz == Unset ? maxHertz : _hertz;
    }

    /// <inheritdoc/>
    public void AllowSplitWrites() => _splitsLongWrites ??= true;

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer([], Buffers.Range(buffer, offset, count), readFrom: 0);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => Transfer(Buffers.Range(buffer, offset, count), [], readFrom: count);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(Buffers.Range(write, writeOffset, writeCount), Buffers.Range(read, readOffset, readCount), readFrom: writeCount);

    /// <inheritdoc/>
    public void TransferFullDuplex(byte[] write, int writeOffset, byte[] read, int readOffset, int count) =>
        Transfer(Buffers.Range(write, writeOffset, count), Buffers.Range(read, readOffset, count), readFrom: 0);

    /// <summary>Ends any held frame, and closes the device so that the next transfer opens it afresh.</summary>
    public void Reopen()
    {
        lock (_shared)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            ReleaseChipSelect();
            Forget();
        }
    }

    /// <summary>Closes the device.</summary>
    public void Dispose()
    {
        lock (_shared)
        {
            if (_line == 0 && !_disposed)
            {
                _shared.ChipsOnLine0--;
            }

            _disposed = true;
            try
            {
                ReleaseChipSelect();
            }
            catch (ConnectionException)
            {
                // The pin's expander is gone. The bus is free all the same.
            }
            finally
            {
                _device?.Dispose();
                _device = null;
            }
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

    // The bytes that are read are those from the place readFrom on.
    private void Transfer(ReadOnlySpan<byte> write, Span<byte> read, int readFrom)
    {
        lock (_shared)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (write.IsEmpty && read.IsEmpty)
            {
                return;
            }

            if (_shared.Holder != null || _frameHasFailed)
            {
                TransferInFrame(write, read, readFrom);
                return;
            }

            try
            {
                SpiDevice device = _selectPin == null ? Prepare(_line) : PrepareForPin();
                if (!(SplitsLongWrites && read.IsEmpty))
                {
                    CheckLength(readFrom + read.Length);
                }

                try
                {
                    _selectPin?.Write(false);
                    Exchange(device, write, read, readFrom);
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

    private SpiDevice PrepareForPin()
    {
        if (!_shared.LacksNoChipSelect)
        {
            try
            {
                return Prepare(NoLine);
            }
            catch (IOException error) when (LinuxError.Of(error) == LinuxError.InvalidArgument)
            {
                // A kernel driver without SPI_NO_CS, such as a Raspberry Pi 5's, refuses the mode at the first byte.
                // That byte is the one that Prepare sends to nobody.
                Forget();
            }
        }

        // The transfer must then move one of the bus's own chip selects, which is harmless only if no chip is on it.
        if (_shared.ChipsOnLine0 > 0)
        {
            string message = $"{this}: this bus cannot transfer without moving chip select 0, and another chip is on that. "
                + "Select that chip by a pin too, or move it to chip select 1. Nothing was sent.";
            throw new ConnectionException(ConnectionErrorKind.Other, message) { MayHaveLanded = false };
        }

        SpiDevice device = Prepare(0);
        _shared.LacksNoChipSelect = true;
        return device;
    }

    private SpiDevice Prepare(int line)
    {
        if (_device == null)
        {
            UseDefaults();
        }

        // Pin-selected devices all go through /dev/spidevB.0. The kernel keeps one mode for that file,
        // and the library sets it only on opening.
        if (line <= 0 && _shared.FirstFile != (line, _clockMode))
        {
            Forget();
            _shared.FirstFile = (line, _clockMode);
        }

        if (_device == null)
        {
            _device = DeviceFactory(new SpiConnectionSettings(_bus, line) { Mode = (SpiMode)_clockMode, ClockFrequency = _hertz });
            _deviceLimit = SpiLimits.Of(_device);
        }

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

    // The bus's own chip select rises after each call, and most chips take that as the end of the command.
    private void CheckLength(int length)
    {
        int limit = _givenLimit == Unset ? _deviceLimit : _givenLimit;
        if (_selectPin == null && length > limit)
        {
            // No clock has run, so the next pin-selected chip must not count on its level.
            _shared.ClockMode = Unset;
            string message = $"{this}: one chip select holds at most {limit} bytes, not {length}. Nothing was sent. {TooLongAdvice}";
            throw new ConnectionException(ConnectionErrorKind.Other, message) { MayHaveLanded = false };
        }
    }

    private void Exchange(SpiDevice device, ReadOnlySpan<byte> write, Span<byte> read, int readFrom)
    {
        bool maySplit = _selectPin != null || (SplitsLongWrites && read.IsEmpty);
        int most = maySplit ? PieceBytes : int.MaxValue;
        if (read.IsEmpty)
        {
            for (int done = 0, count; done < write.Length; done += count)
            {
                count = Math.Min(most, write.Length - done);
                device.Write(write.Slice(done, count));
            }

            return;
        }

        // A write and then a read would be two chip selects.
        int length = readFrom + read.Length;
        if (_exchange.Length < 2 * length)
        {
            _exchange = new byte[2 * length];
        }

        Span<byte> sent = _exchange.AsSpan(0, length);
        Span<byte> received = _exchange.AsSpan(length, length);
        write.CopyTo(sent);
        sent[write.Length..].Clear();
        for (int done = 0, count; done < length; done += count)
        {
            count = Math.Min(most, length - done);
            device.TransferFullDuplex(sent.Slice(done, count), received.Slice(done, count));
        }

        received[readFrom..].CopyTo(read);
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
        ? new(ConnectionErrorKind.Other, $"{this}: the transfer is longer than the kernel's buffer. {TooLongAdvice}", error) { MayHaveLanded = false }
        : LinuxError.ExplainOpening(error, ToString(), "spi", $"/dev/spidev{_bus}.{Math.Max(0, _line)}") ?? LinuxError.ExplainTransfer(error, ToString());

    /// <summary>The lock of one bus, and the state that its last user left.</summary>
    private sealed class SharedBus
    {
        public int ClockMode { get; set; } = Unset;

        public (int Line, int ClockMode) FirstFile { get; set; }

        public bool LacksNoChipSelect { get; set; }

        public int ChipsOnLine0 { get; set; }

        /// <summary>The connection whose chip select is held. Its thread keeps the lock meanwhile.</summary>
        public SpiConnection? Holder { get; set; }
    }
}
