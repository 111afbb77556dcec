namespace DeviceFramework.Recording;

/// <summary>I2C at 100 kHz.</summary>
internal sealed class I2cWaveform(TextWriter output, string name) : Waveform(output, "scl", "sda")
{
    private const int Scl = 0;
    private const int Sda = 1;
    private const int BitTicks = 10;

    private int _changedAddress = -1;
    private int _selectedAddress = -1;

    protected override void Note(RecordedEvent e)
    {
        if (e.Call == RecordedCall.SelectAddress && e.Error == null)
        {
            _selectedAddress = e.Settings.Address;
        }
        else if (e.Call == RecordedCall.ChangeAddress && e.Error == null)
        {
            _changedAddress = e.Settings.Address;
            _selectedAddress = -1;
        }
    }

    protected override bool IdleLevel(int wire) => true;

    protected override long Duration(RecordedEvent e) =>
        IsRefused(e) ? 11 * BitTicks
        : e.Error != null ? 0
        : (((e.Written.Length + e.Read.Length) * 9L) + (e.Writes && e.Reads ? 21 : 11)) * BitTicks;

    protected override void Draw(RecordedEvent e)
    {
        int ownAddress = _changedAddress >= 0 ? _changedAddress : Settings.Address;
        int firstAddress = _selectedAddress >= 0 ? _selectedAddress : ownAddress;
        int address = firstAddress + Block;
        if (firstAddress < 0 || address > 0x7F)
        {
            throw new RecordingFormatException(name, e.LineNumber, "this transfer has no 7-bit address to draw. Add a line such as \"0 given address=48\" after the header.");
        }

        if (IsRefused(e))
        {
            Begin(address, read: !e.Writes, acknowledged: false);
        }
        else
        {
            if (e.Writes)
            {
                Begin(address, read: false, acknowledged: true);
                foreach (byte value in e.Written.Span)
                {
                    Byte(value, acknowledged: true);
                }
            }

            if (e.Reads)
            {
                Begin(address, read: true, acknowledged: true);
                for (int i = 0; i < e.Read.Length; i++)
                {
                    Byte(e.Read.Span[i], acknowledged: i < e.Read.Length - 1);
                }
            }
        }

        Condition(sdaAfter: true);
    }

    private static bool IsRefused(RecordedEvent e) => e.Refused || e.Error?.Kind == ConnectionErrorKind.AddressNotAcknowledged;

    private void Begin(int address, bool read, bool acknowledged)
    {
        Condition(sdaAfter: false);
        Set(Scl, false, 2);
        Byte((address << 1) | (read ? 1 : 0), acknowledged);
    }

    // SDA moves while SCL is high: down for a start, up for a stop.
    private void Condition(bool sdaAfter)
    {
        Set(Sda, !sdaAfter, 2);
        Set(Scl, true, 3);
        Set(Sda, sdaAfter, 3);
    }

    private void Byte(int value, bool acknowledged)
    {
        int bits = (value << 1) | (acknowledged ? 0 : 1);
        for (int bit = 8; bit >= 0; bit--)
        {
            Set(Sda, ((bits >> bit) & 1) != 0, 3);
            Set(Scl, true, 5);
            Set(Scl, false, 2);
        }
    }
}

/// <summary>SPI at 250 kHz, in the recorded mode. MOSI is low during a read, and MISO high during a write.</summary>
internal sealed class SpiWaveform(TextWriter output) : Waveform(output, "clk", "mosi", "miso", "cs")
{
    private const int Clk = 0;
    private const int Mosi = 1;
    private const int Miso = 2;
    private const int Cs = 3;
    private const int HalfBitTicks = 2;

    private bool _isHeld;
    private bool _isSelected;

    private bool IdlesHigh => Settings.ClockMode >= 2;

    private bool SamplesOnSecondEdge => Settings.ClockMode is 1 or 3;

    protected override bool IdleLevel(int wire) => wire == Clk ? IdlesHigh : wire != Mosi;

    // A held chip select falls with the frame's first transfer, and rises after its last.
    protected override void Note(RecordedEvent e)
    {
        if (_isHeld && (e.Call == RecordedCall.Release || e.Error != null))
        {
            _isHeld = false;
            if (_isSelected)
            {
                Deselect();
            }
        }
        else if (e.Call == RecordedCall.Hold)
        {
            _isHeld = e.Error == null;
        }
    }

    protected override long Duration(RecordedEvent e)
    {
        int bytes = e.Call == RecordedCall.FullDuplex ? e.Written.Length : e.Written.Length + e.Read.Length;
        return e.Error != null ? 0 : ((bytes * 16L) + 3) * HalfBitTicks;
    }

    protected override void Draw(RecordedEvent e)
    {
        Set(Clk, IdlesHigh, HalfBitTicks);
        Set(Cs, false, HalfBitTicks);
        _isSelected = true;
        bool isFullDuplex = e.Call == RecordedCall.FullDuplex;
        for (int i = 0; i < e.Written.Length; i++)
        {
            Byte(e.Written.Span[i], isFullDuplex ? e.Read.Span[i] : 0xFF);
        }

        for (int i = 0; i < e.Read.Length && !isFullDuplex; i++)
        {
            Byte(0, e.Read.Span[i]);
        }

        Set(Clk, IdlesHigh, HalfBitTicks);
        if (!_isHeld)
        {
            Deselect();
        }
    }

    private void Deselect()
    {
        _isSelected = false;
        Set(Cs, true);
    }

    private void Byte(int sent, int received)
    {
        bool shifting = IdlesHigh ^ SamplesOnSecondEdge;
        for (int bit = 7; bit >= 0; bit--)
        {
            Set(Clk, shifting);
            Set(Mosi, ((sent >> bit) & 1) != 0);
            Set(Miso, ((received >> bit) & 1) != 0, HalfBitTicks);
            Set(Clk, !shifting, HalfBitTicks);
        }
    }
}

/// <summary>8N1 at the recorded baud rate, or at 115,200 where there is none. The host sends on tx.</summary>
internal sealed class UartWaveform(TextWriter output) : Waveform(output, "tx", "rx")
{
    private const int UsualBaudRate = 115_200;
    private const int FastestBaudRate = 12_000_000;

    protected override bool NeedsFineTicks => BaudRate > UsualBaudRate;

    private int BaudRate => Settings.BaudRate > 0 ? Math.Min(Settings.BaudRate, FastestBaudRate) : UsualBaudRate;

    protected override bool IdleLevel(int wire) => true;

    protected override long Duration(RecordedEvent e) => e.Error != null ? 0 : Ticks((e.Written.Length + e.Read.Length) * 10L);

    protected override void Draw(RecordedEvent e)
    {
        long start = Now;
        long bits = 0;
        foreach (byte value in (e.Writes ? e.Written : e.Read).Span)
        {
            int frame = 0x200 | (value << 1);
            for (int bit = 0; bit < 10; bit++)
            {
                Set(e.Writes ? 0 : 1, ((frame >> bit) & 1) != 0);
                Now = start + Ticks(++bits);
            }
        }
    }

    private long Ticks(long bits) => ((bits * TicksPerMicrosecond * 1_000_000) + (BaudRate / 2)) / BaudRate;
}
