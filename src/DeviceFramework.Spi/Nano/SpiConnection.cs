#nullable enable

using System;
using System.Device.Spi;

namespace DeviceFramework;

/// <summary>
/// One device on an SPI bus, over nanoFramework.System.Device.Spi. Connections and threads can share the bus, each
/// with its own clock mode, speed and chip select.
/// </summary>
public sealed class SpiConnection : IExtendedSpiConnection
{
    private const int Unset = -1;
    private const int NoLine = -1;
    private const int DefaultHertz = 1_000_000;

    private readonly BoardBuses _buses = BoardBuses.ForSpi();
    private readonly SpiConnectionSettings _settings;
    private readonly int _line;
    private readonly IOutputPin? _selectPin;
    private readonly bool _selectsWhenHigh;
    private BoardSpiBus? _bus;
    private IOutputPin? _select;
    private HeldSpiFrame? _frame;
    private int _clockMode = Unset;
    private int _hertz = Unset;
    private bool _disposed;

    /// <summary>A device selected by one of the board's pins, active low. It opens at the first transfer; on ESP32, give the pins their functions before that.</summary>
    /// <param name="bus">The bus, counted from 1.</param>
    /// <param name="chipSelect">The number of any GPIO pin, or -1 for a chip that has no chip select.</param>
    /// <param name="clockMode">The SPI mode, 0 to 3. Left out, it is the driver's.</param>
    /// <param name="hertz">The clock. Left out, it is the fastest that the driver allows.</param>
    public SpiConnection(int bus, int chipSelect, int clockMode = Unset, int hertz = Unset)
    {
        _settings = new SpiConnectionSettings(bus, NoLine);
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

    /// <summary>Takes over an open device's settings and chip select, and closes the device.</summary>
    public SpiConnection(SpiDevice device)
    {
        _settings = device.ConnectionSettings;
        _line = _settings.ChipSelectLine;
        _selectsWhenHigh = (bool)_settings.ChipSelectLineActiveState;
        _clockMode = (int)_settings.Mode;
        _hertz = _settings.ClockFrequency;
        _settings.ChipSelectLine = NoLine;
        device.Dispose();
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
        _buses.Transfer(this, null, 0, 0, buffer, offset, count);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => _buses.Transfer(this, buffer, offset, count, null, 0, 0);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        _buses.Transfer(this, write, writeOffset, writeCount, read, readOffset, readCount);

    /// <inheritdoc/>
    public void TransferFullDuplex(byte[] write, int writeOffset, byte[] read, int readOffset, int count) =>
        _buses.Exchange(this, write, writeOffset, read, readOffset, count);

    /// <inheritdoc/>
    /// <remarks>Other threads wait on every I2C and SPI bus of the board, since those have one lock.</remarks>
    public void HoldChipSelect() => _buses.Hold(this);

    /// <inheritdoc/>
    public void ReleaseChipSelect() => _buses.Release(this);

    /// <summary>Ends any held frame, and closes the device so that the next transfer opens it afresh.</summary>
    public void Reopen() => _buses.Close(this);

    /// <summary>Closes the device.</summary>
    public void Dispose() => _buses.Leave(this);

    /// <summary>The bus and the chip select, as error messages give them.</summary>
    public override string ToString() => "SPI bus " + _settings.BusId + ", chip select " + (_selectPin == null ? _line.ToString() : _selectPin.ToString());

    // The rest runs under the lock of BoardBuses.
    internal void CloseDevice()
    {
        Release();
        if (_bus != null && _bus.Frame == null)
        {
            _bus.CloseDevice();
        }
    }

    internal void Hold()
    {
        if (_line == NoLine && _selectPin == null)
        {
            throw new NotSupportedException(this + ": HoldChipSelect needs a chip select, and this connection has none.");
        }

        _bus?.Frame?.RefuseOtherUse();
        Release();
        BoardSpiBus bus = Open();
        var frame = new HeldSpiFrame(_buses, bus, _select!, _selectsWhenHigh, this);
        frame.Begin();
        _select = _frame = frame;
    }

    internal void Release()
    {
        HeldSpiFrame? frame = _frame;
        if (frame != null)
        {
            _frame = null;
            _select = frame.Pin;
            frame.End();
        }
    }

    internal void Leave()
    {
        _frame?.Abandon();
        _frame = null;
        _disposed = true;
        _bus?.Leave();
        _bus = null;
    }

    internal void Transfer(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        if ((writeOffset | writeCount | readOffset | readCount) < 0
            || (writeCount != 0 && (write == null || writeCount > write.Length - writeOffset))
            || (readCount != 0 && (read == null || readCount > read.Length - readOffset)))
        {
            throw new ArgumentOutOfRangeException(null, "SPI: a range is outside its buffer.");
        }

        BoardSpiBus bus = _bus != null && _bus.Settings == _settings ? _bus : Open();
        if ((writeCount | readCount) == 0)
        {
            return;
        }

        try
        {
            bus.IsInUse = true;
            _select?.Write(_selectsWhenHigh);
            if (readCount == 0)
            {
                bus.Write(write!, writeOffset, writeCount, _select != null);
            }
            else
            {
                bus.WriteRead(write, writeOffset, writeCount, read!, readOffset, readCount);
            }
        }
        catch (Exception error)
        {
            throw Failed(error);
        }
        finally
        {
            bus.IsInUse = false;
            _select?.Write(!_selectsWhenHigh);
        }
    }

    // Apart from Transfer, so that an app without it has neither its code nor a test for it on each call.
    internal void Exchange(byte[] write, int writeOffset, byte[] read, int readOffset, int count)
    {
        if ((writeOffset | readOffset | count) < 0 || write == null || read == null || count > write.Length - writeOffset || count > read.Length - readOffset)
        {
            throw new ArgumentOutOfRangeException(null, "SPI: a range is outside its buffer.");
        }

        if (_settings.Configuration != SpiBusConfiguration.FullDuplex)
        {
            throw new NotSupportedException(this + ": TransferFullDuplex needs a full-duplex bus, and the given SpiDevice had another.");
        }

        BoardSpiBus bus = _bus != null && _bus.Settings == _settings ? _bus : Open();
        if (count == 0)
        {
            return;
        }

        try
        {
            bus.IsInUse = true;
            _select?.Write(_selectsWhenHigh);
            bus.Exchange(write, writeOffset, read, readOffset, count);
        }
        catch (Exception error)
        {
            throw Failed(error);
        }
        finally
        {
            bus.IsInUse = false;
            _select?.Write(!_selectsWhenHigh);
        }
    }

    private ConnectionException Failed(Exception error)
    {
        _frame?.Abandon();
        return new ConnectionException(error is TimeoutException ? ConnectionErrorKind.Timeout : ConnectionErrorKind.Other, this + ": the transfer failed.", error);
    }

    private BoardSpiBus Open()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        _frame?.RefuseAfterFailure();
        if (_bus == null)
        {
            UseDefaults();
            _settings.Mode = (SpiMode)_clockMode;
            _settings.ClockFrequency = _hertz;
            _bus = BoardSpiBus.Join(_settings.BusId);
        }

        _bus.Frame?.RefuseOtherUse();
        try
        {
            _select ??= _line == NoLine ? _selectPin : _bus.SelectLine(_line, !_selectsWhenHigh);
            _bus.Use(_settings);
            return _bus;
        }
        catch (Exception error)
        {
            string advice = ": check the bus number and pins, and that no SpiDevice without a chip select is open on the bus.";
            throw new ConnectionException(ConnectionErrorKind.Other, this + advice, error) { MayHaveLanded = false };
        }
    }
}
