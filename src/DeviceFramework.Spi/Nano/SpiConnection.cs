#nullable enable

using System;
using System.Device.Spi;
using System.Runtime.CompilerServices;

namespace DeviceFramework;

/// <summary>
/// One device on an SPI bus, over nanoFramework.System.Device.Spi. Connections and threads can share the bus, each
/// with its own clock mode, speed and chip select.
/// </summary>
public sealed class SpiConnection : ISpiConnection
{
    private const int Unset = -1;
    private const int NoLine = -1;
    private const int DefaultHertz = 1_000_000;

    // The firmware keeps a transfer's offset and length in 16 signed bits.
    private const int MaxBytes = short.MaxValue;

    // The firmware opens only one device without a chip select line, so those selected by a pin take turns.
    private static SpiConnection? s_lastByPin;
    private static SpiDevice? s_lastUsed;

    private readonly int _bus;
    private readonly int _line;
    private readonly IOutputPin? _selectPin;
    private readonly SpiConnectionSettings? _givenSettings;
    private SpiDevice? _device;
    private byte[]? _sent;
    private byte[]? _received;
    private int _clockMode = Unset;
    private int _hertz = Unset;
    private bool _disposed;

    /// <summary>A device whose chip select the firmware drives. It opens at the first transfer; on ESP32, give the pins their functions before that.</summary>
    /// <param name="bus">The bus, counted from 1.</param>
    /// <param name="chipSelect">The number of any GPIO pin.</param>
    /// <param name="clockMode">The SPI mode, 0 to 3. Left out, it is the driver's.</param>
    /// <param name="hertz">The clock. Left out, it is the fastest that the driver allows.</param>
    public SpiConnection(int bus, int chipSelect, int clockMode = Unset, int hertz = Unset)
    {
        _bus = bus;
        _line = chipSelect;
        UseDefaults(clockMode, hertz);
    }

    /// <summary>A device selected by any pin, active low, such as an expander's. The pin is set high at once, and stays the app's to dispose.</summary>
    /// <param name="bus">The bus, counted from 1.</param>
    /// <param name="chipSelect">The pin.</param>
    /// <param name="clockMode">The SPI mode, 0 to 3. Left out, it is the driver's.</param>
    /// <param name="hertz">The clock. Left out, it is the fastest that the driver allows.</param>
    public SpiConnection(int bus, IOutputPin chipSelect, int clockMode = Unset, int hertz = Unset)
        : this(bus, NoLine, clockMode, hertz)
    {
        _selectPin = chipSelect ?? throw new ArgumentNullException(nameof(chipSelect));
        chipSelect.Write(true);
    }

    /// <summary>Takes over an open device, with the settings that it has.</summary>
    public SpiConnection(SpiDevice device)
        : this(device.ConnectionSettings.BusId, device.ConnectionSettings.ChipSelectLine)
    {
        _givenSettings = device.ConnectionSettings;
        _device = device;
    }

    /// <inheritdoc/>
    public void UseDefaults(int clockMode = 0, int maxHertz = DefaultHertz)
    {
        if (_clockMode == Unset)
        {
            _clockMode = clockMode is >= Unset and <= 3 ? clockMode : throw new ArgumentOutOfRangeException(nameof(clockMode));
        }

        if (_hertz == Unset)
        {
            _hertz = maxHertz is Unset or > 0 ? maxHertz : throw new ArgumentOutOfRangeException(nameof(maxHertz));
        }
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer(this, null, 0, 0, buffer, offset, count);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => Transfer(this, buffer, offset, count, null, 0, 0);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(this, write, writeOffset, writeCount, read, readOffset, readCount);

    /// <summary>Closes the device so that the next transfer opens it afresh.</summary>
    public void Reopen() => Close(this);

    /// <summary>Closes the device.</summary>
    public void Dispose()
    {
        _disposed = true;
        Close(this);
    }

    /// <summary>The bus and the chip select, as error messages give them.</summary>
    public override string ToString() => "SPI bus " + _bus + ", chip select " + (_selectPin == null ? _line.ToString() : _selectPin.ToString());

    [MethodImpl(MethodImplOptions.Synchronized)]
    private static void Close(SpiConnection self)
    {
        self._device?.Dispose();
        self._device = null;
    }

    // The library has no lock, and other threads run during a long transfer.
    // A synchronized method costs the interpreter far less than a lock statement.
    [MethodImpl(MethodImplOptions.Synchronized)]
    private static void Transfer(SpiConnection self, byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        int length = writeCount + readCount;
        if ((writeOffset | writeCount | readOffset | readCount | length) is < 0 or > MaxBytes
            || (writeCount != 0 && (write == null || writeOffset + writeCount > write.Length))
            || (readCount != 0 && (read == null || readOffset + readCount > read.Length)))
        {
            throw new ArgumentOutOfRangeException(null, "SPI: a range is outside its buffer, or beyond 32,767 bytes.");
        }

        SpiDevice device = self._device ?? self.Open();
        if (length == 0)
        {
            return;
        }

        try
        {
            if (self._selectPin != null)
            {
                // The clock moves to a mode's idle level only when a transfer starts, which a chip that is already
                // selected would count as a bit. A byte sent to nobody moves it first.
                if (s_lastUsed != device)
                {
                    device.WriteByte(0);
                }

                self._selectPin.Write(false);
            }

            s_lastUsed = device;
            if (readCount == 0)
            {
                device.Write(new SpanByte(write, writeOffset, writeCount));
            }
            else if (writeCount == 0)
            {
                device.Read(new SpanByte(read, readOffset, readCount));
            }
            else
            {
                // A write and then a read would be two chip selects.
                if (self._sent == null || self._sent.Length < length)
                {
                    self._received = new byte[length];
                    self._sent = new byte[length];
                }

                Array.Copy(write!, writeOffset, self._sent, 0, writeCount);
                Array.Clear(self._sent, writeCount, readCount);
                device.TransferFullDuplex(new SpanByte(self._sent, 0, length), new SpanByte(self._received, 0, length));
                Array.Copy(self._received!, writeCount, read!, readOffset, readCount);
            }
        }
        catch (Exception error)
        {
            throw new ConnectionException(error is TimeoutException ? ConnectionErrorKind.Timeout : ConnectionErrorKind.Other, self + ": the transfer failed.", error);
        }
        finally
        {
            self._selectPin?.Write(true);
        }
    }

    private SpiDevice Open()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        UseDefaults();
        try
        {
            if (_selectPin != null)
            {
                s_lastByPin?.Reopen();
                s_lastByPin = this;
            }

            return _device = new SpiDevice(_givenSettings ?? new SpiConnectionSettings(_bus, _line) { Mode = (SpiMode)_clockMode, ClockFrequency = _hertz });
        }
        catch (Exception error)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, this + ": check the bus number and pins, and that the bus has room for another device.", error)
            {
                MayHaveLanded = false,
            };
        }
    }
}
