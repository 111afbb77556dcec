#nullable enable

using System;
using System.Collections;
using System.Device.Gpio;
using System.Device.Spi;

namespace DeviceFramework;

/// <summary>One SPI bus, shared by its connections, whose lock every caller holds.</summary>
/// <remarks>
/// The firmware sees one device with no chip select, which is opened afresh for other settings. That is because ESP32
/// gives every device on a bus the first one's mode and speed, and because opening a device sends it four bytes.
/// Those bytes now reach no chip, and they move the clock to its idle level.
/// </remarks>
internal sealed class BoardSpiBus
{
    // ESP32 takes no more at once, and all firmware keeps an offset in 16 signed bits.
    private const int MaxBytes = 16_384;
    private const int MaxOffset = short.MaxValue;

    // These bound the buffers. A longer transfer goes in pieces, under one chip select.
    private const int FirstWriteBytes = 64;
    private const int ExchangeBytes = 512;

    private static ArrayList? s_buses;

    private readonly int _number;
    private readonly ArrayList _lines = new();
    private SpiDevice? _device;
    private byte[] _sent = new byte[0];
    private byte[] _received = new byte[0];
    private bool _isFullDuplex;
    private int _users;

    private BoardSpiBus(int number) => _number = number;

    /// <summary>Those of the connection that used the bus last; null while the device is closed.</summary>
    public SpiConnectionSettings? Settings { get; private set; }

    /// <summary>Whether a transfer has begun. Its chip select may be an I2C expander's pin, which must not close the device.</summary>
    public bool IsInUse { get; set; }

    /// <summary>The frame whose chip select is held, if any.</summary>
    public HeldSpiFrame? Frame { get; set; }

    public static BoardSpiBus Join(int number)
    {
        s_buses ??= new ArrayList();
        foreach (BoardSpiBus bus in s_buses)
        {
            if (bus._number == number)
            {
                bus._users++;
                return bus;
            }
        }

        var added = new BoardSpiBus(number) { _users = 1 };
        s_buses.Add(added);
        return added;
    }

    /// <summary>A closed pin floats, so the chip selects stay open until the last connection leaves.</summary>
    public void Leave()
    {
        if (--_users == 0)
        {
            s_buses!.Remove(this);
            CloseDevice();
            foreach (Line line in _lines)
            {
                line.Close();
            }
        }
    }

    public IOutputPin SelectLine(int number, bool idlesHigh)
    {
        foreach (Line line in _lines)
        {
            if (line.Number == number)
            {
                return line;
            }
        }

        var added = new Line(number);
        added.Write(idlesHigh);
        _lines.Add(added);
        return added;
    }

    public void Use(SpiConnectionSettings settings)
    {
        if (Settings == null || Settings.Mode != settings.Mode || Settings.ClockFrequency != settings.ClockFrequency
            || Settings.DataFlow != settings.DataFlow || Settings.Configuration != settings.Configuration)
        {
            CloseDevice();
            BoardDma.Take(forSpi: true, CloseIdleDevices);
            _device = new SpiDevice(settings);
            _isFullDuplex = settings.Configuration == SpiBusConfiguration.FullDuplex;
        }

        Settings = settings;
    }

    public void CloseDevice()
    {
        Settings = null;
        _device?.Dispose();
        _device = null;
    }

    /// <param name="buffer">The bytes.</param>
    /// <param name="offset">Where they start.</param>
    /// <param name="count">How many.</param>
    /// <param name="mayPause">False for a chip with no chip select, which may take a pause for the end.</param>
    public void Write(byte[] buffer, int offset, int count, bool mayPause)
    {
        for (int done = 0, length; done < count; done += length)
        {
            bool isFirst = done == 0 && _isFullDuplex;
            bool isFar = offset + done > MaxOffset;
            int most = !mayPause ? MaxBytes : isFirst ? FirstWriteBytes : isFar ? ExchangeBytes : MaxBytes;
            length = count - done < most ? count - done : most;
            if (isFar)
            {
                Array.Copy(buffer, offset + done, _sent = Grown(_sent, length), 0, length);
            }

            var piece = new SpanByte(isFar ? _sent : buffer, isFar ? 0 : offset + done, length);
            if (isFirst)
            {
                // STM32's Write also repeats the bus's last read, into that read's memory. An empty read span ends that.
                // ESP32 stores what it receives behind even an empty span, so there must be room.
                _received = Grown(_received, length);
                _device!.TransferFullDuplex(piece, new SpanByte(_received, 0, 0));
            }
            else
            {
                _device!.Write(piece);
            }
        }
    }

    // STM32's Read also repeats the bus's last write, so this is always full duplex, with zeros sent while it reads.
    public void WriteRead(byte[]? write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
    {
        int total = writeCount + readCount;
        int done = 0;
        if (!_isFullDuplex)
        {
            Write(write!, writeOffset, writeCount, true);
            done = writeCount;
        }

        for (int length; done < total; done += length)
        {
            length = total - done < ExchangeBytes ? total - done : ExchangeBytes;
            if (_sent.Length < length || _received.Length < length)
            {
                _sent = Grown(_sent, length);
                _received = Grown(_received, length);
            }

            int writes = writeCount <= done ? 0 : writeCount - done < length ? writeCount - done : length;
            if (writes > 0)
            {
                Array.Copy(write!, writeOffset + done, _sent, 0, writes);
            }

            if (writes < length)
            {
                Array.Clear(_sent, writes, length - writes);
            }

            if (_isFullDuplex)
            {
                _device!.TransferFullDuplex(new SpanByte(_sent, 0, length), new SpanByte(_received, 0, length));
            }
            else
            {
                _device!.Read(new SpanByte(_received, 0, length));
            }

            if (writes < length)
            {
                Array.Copy(_received, writes, read, readOffset + done + writes - writeCount, length - writes);
            }
        }
    }

    public void Exchange(byte[] write, int writeOffset, byte[] read, int readOffset, int count)
    {
        if (write == read && readOffset > writeOffset && count > ExchangeBytes)
        {
            // The reply to one piece could overwrite the next.
            write = new byte[count];
            Array.Copy(read, writeOffset, write, 0, count);
            writeOffset = 0;
        }

        for (int done = 0, length; done < count; done += length)
        {
            length = count - done < ExchangeBytes ? count - done : ExchangeBytes;
            _sent = Grown(_sent, length);
            _received = Grown(_received, length);
            Array.Copy(write, writeOffset + done, _sent, 0, length);
            _device!.TransferFullDuplex(new SpanByte(_sent, 0, length), new SpanByte(_received, 0, length));
            Array.Copy(_received, 0, read, readOffset + done, length);
        }
    }

    private static void CloseIdleDevices()
    {
        foreach (BoardSpiBus bus in s_buses!)
        {
            if (!bus.IsInUse)
            {
                bus.Frame?.RefuseI2c();
                bus.CloseDevice();
            }
        }
    }

    private static byte[] Grown(byte[] buffer, int length) => buffer.Length < length ? new byte[length] : buffer;

    private sealed class Line(int number) : IOutputPin
    {
        private readonly GpioController _controller = new();
        private GpioPin? _pin;

        public int Number => number;

        public void Write(bool high)
        {
            try
            {
                (_pin ??= _controller.OpenPin(number, PinMode.Output)).Write(high);
            }
            catch (ObjectDisposedException)
            {
                // Disposing any controller closes every pin of the app.
                Close();
                _pin = _controller.OpenPin(number, PinMode.Output);
                _pin.Write(high);
            }
        }

        public void Close()
        {
            if (_pin != null)
            {
                _pin = null;
                _controller.ClosePin(number);
            }
        }
    }
}
