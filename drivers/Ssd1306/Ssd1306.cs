using System;

namespace DeviceFramework.Drivers;

/// <summary>Solomon Systech SSD1306 OLED display. Drawing changes a picture in memory, and <see cref="Show"/> sends what changed.</summary>
public sealed partial class Ssd1306
{
    // A page is eight rows: a byte for each column, with the top row in bit 0 (data sheet, section 8.7).
    private const int Columns = 128;
    private const int RowsPerPage = 8;

    private const byte AddressingMode = 0x20;
    private const byte ColumnRange = 0x21;
    private const byte PageRange = 0x22;
    private const byte StopScrolling = 0x2E;
    private const byte StartLineZero = 0x40;
    private const byte Contrast = 0x81;
    private const byte ChargePump = 0x8D;
    private const byte SegmentRemap = 0xA0;
    private const byte FollowRam = 0xA4;
    private const byte Polarity = 0xA6;
    private const byte MultiplexRatio = 0xA8;
    private const byte DisplayOff = 0xAE;
    private const byte DisplayOn = 0xAF;
    private const byte ScanUp = 0xC0;
    private const byte ScanDown = 0xC8;
    private const byte DisplayOffset = 0xD3;
    private const byte Clock = 0xD5;
    private const byte Precharge = 0xD9;
    private const byte ComPins = 0xDA;
    private const byte DeselectLevel = 0xDB;
    private const byte Nop = 0xE3;

    private const byte PumpOff = 0x10;
    private const byte PumpOn = 0x14;

    // Starting a new window costs about this many bytes on I2C, so a shorter gap is cheaper to send than to skip.
    private const int WindowCostBytes = 10;

    private readonly IPort _port;
    private readonly IPin? _reset;
    private readonly bool _externalVcc;
    private readonly int _height;
    private readonly byte[] _commands = new byte[6];
    private readonly byte[] _picture;
    private readonly byte[] _shown;

    // For each page, the columns drawn on since the last Show: from the first up to, but not including, the end.
    private readonly byte[] _firstDrawn;
    private readonly byte[] _endDrawn;

    private int _contrast = 0x7F;
    private bool _inverted;
    private bool _upsideDown;

    private Doubt _doubt;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The bus's dialect.</param>
    /// <param name="height">The panel's rows: 64 or 32.</param>
    /// <param name="resetPin">The RES# pin, if it is wired.</param>
    /// <param name="externalVcc">Whether the panel has its own supply, and so does not use the charge pump.</param>
    public Ssd1306(IPort port, int height = 64, IPin? resetPin = null, bool externalVcc = false)
    {
        if (height is not (32 or 64))
        {
            throw new ArgumentOutOfRangeException(nameof(height), $"SSD1306: the height must be 32 or 64, not {height}.");
        }

        _port = port;
        _height = height;
        _reset = resetPin;
        _externalVcc = externalVcc;
        int pages = height / RowsPerPage;
        _picture = new byte[pages * Columns];
        _shown = new byte[pages * Columns];
        _firstDrawn = new byte[pages];
        _endDrawn = new byte[pages];
    }

    /// <summary>What this chip needs from a dialect.</summary>
    public interface IPort
    {
        /// <summary>Sends at most 128 bytes of commands and their arguments.</summary>
        void WriteCommands(byte[] buffer, int offset, int count);

        /// <summary>Sends at most 128 bytes to the display's memory.</summary>
        void WriteData(byte[] buffer, int offset, int count);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The RES# or D/C# pin.</summary>
    public interface IPin
    {
        /// <summary>Sets the level.</summary>
        void Write(bool high);
    }

    // What is not known of the chip, which cannot be read.
    private enum Doubt
    {
        None,

        // After a warm start.
        Picture,

        // After a failed transfer: even whether it awaits a command's argument.
        Everything,
    }

    /// <summary>The number of columns.</summary>
    public int Width => Columns;

    /// <summary>The number of rows.</summary>
    public int Height => _height;

    /// <summary>Sends every setting and the picture last shown, which at first is blank. The chip may be midway through a command or a frame.</summary>
    public void Initialize()
    {
        if (_reset != null)
        {
            _reset.Write(false);
            _port.Wait(1);
            _reset.Write(true);
            _port.Wait(1);
        }

        Repaint(_shown, _upsideDown);
    }

    /// <summary>Sends the parts of the picture that differ from what the display has.</summary>
    public void Show()
    {
        if (_doubt != Doubt.None)
        {
            Repaint(_picture, _upsideDown);
        }
        else
        {
            _doubt = Doubt.Everything;
            for (int page = 0; page < _endDrawn.Length; page++)
            {
                SendChanges(page);
            }

            _doubt = Doubt.None;
        }

        Array.Copy(_picture, _shown, _picture.Length);
        Array.Clear(_endDrawn, 0, _endDrawn.Length);
    }

    /// <summary>Sets the brightness, from 0 to 255. The default is 127.</summary>
    public void SetContrast(int contrast)
    {
        CheckRange(contrast, 0, byte.MaxValue, nameof(contrast));
        Command(2, Contrast, contrast);
        _contrast = contrast;
    }

    /// <summary>Swaps lit and dark over the whole panel.</summary>
    public void SetInverted(bool inverted)
    {
        Command(1, inverted ? Polarity | 1 : Polarity);
        _inverted = inverted;
    }

    /// <summary>Turns the picture by 180 degrees. The chip mirrors columns as they are written, so this sends the picture again.</summary>
    public void SetUpsideDown(bool upsideDown)
    {
        Repaint(_shown, upsideDown);
        _upsideDown = upsideDown;
    }

    private void Command(int count, int first, int second = 0, int third = 0)
    {
        if (_doubt == Doubt.Everything)
        {
            Repaint(_shown, _upsideDown);
        }

        _commands[0] = (byte)first;
        _commands[1] = (byte)second;
        _commands[2] = (byte)third;
        Doubt before = _doubt;
        _doubt = Doubt.Everything;
        _port.WriteCommands(_commands, 0, count);
        _doubt = before;
    }

    private void Repaint(byte[] picture, bool upsideDown)
    {
        // Modules are wired so that the picture is upright with both directions reversed. That, and the clock, COM pin
        // and precharge values for each panel, are as in Adafruit's library; the deselect level is the chip's default.
        byte[] settings =
        [
            Nop, Nop, Nop, Nop, Nop, Nop, // The longest command takes six arguments.
            StopScrolling,
            Clock, 0x80,
            MultiplexRatio, (byte)(_height - 1),
            DisplayOffset, 0,
            StartLineZero,
            AddressingMode, 0, // Horizontal.
            upsideDown ? SegmentRemap : (byte)(SegmentRemap | 1),
            upsideDown ? ScanUp : ScanDown,
            ComPins, (byte)(_height == 64 ? 0x12 : 0x02),
            Contrast, (byte)_contrast,
            Precharge, (byte)(_externalVcc ? 0x22 : 0xF1),
            DeselectLevel, 0x20,
            FollowRam,
            _inverted ? (byte)(Polarity | 1) : Polarity,
        ];
        _doubt = Doubt.Everything;
        _port.WriteCommands(settings, 0, settings.Length);
        SetWindow(0, Columns - 1, 0, _endDrawn.Length - 1);
        for (int offset = 0; offset < picture.Length; offset += Columns)
        {
            _port.WriteData(picture, offset, Columns);
        }

        _doubt = Doubt.None;
    }

    private void SendChanges(int page)
    {
        byte[] picture = _picture;
        byte[] shown = _shown;
        int start = page * Columns;
        int end = start + _endDrawn[page];
        for (int at = start + _firstDrawn[page]; at < end; at++)
        {
            if (picture[at] == shown[at])
            {
                continue;
            }

            int first = at;
            int last = at;
            while (at + 1 < end && at - last <= WindowCostBytes)
            {
                at++;
                if (picture[at] != shown[at])
                {
                    last = at;
                }
            }

            SetWindow(first - start, last - start, page, page);
            _port.WriteData(picture, first, last - first + 1);
        }
    }

    // Also moves the chip's pointer to the window's start.
    private void SetWindow(int firstColumn, int lastColumn, int firstPage, int lastPage)
    {
        _commands[0] = ColumnRange;
        _commands[1] = (byte)firstColumn;
        _commands[2] = (byte)lastColumn;
        _commands[3] = PageRange;
        _commands[4] = (byte)firstPage;
        _commands[5] = (byte)lastPage;
        _port.WriteCommands(_commands, 0, _commands.Length);
    }

    /// <summary>The panel is lit.</summary>
    public sealed class NormalMode(Ssd1306 chip)
    {
        /// <summary>Starts the charge pump, then the panel.</summary>
        public void Enter() => chip.Command(3, ChargePump, chip._externalVcc ? PumpOff : PumpOn, DisplayOn);
    }

    /// <summary>The panel is dark. The chip keeps its picture, and takes a new one.</summary>
    public sealed class SleepMode(Ssd1306 chip)
    {
        /// <summary>Stops the panel, then the charge pump.</summary>
        public void Enter() => chip.Command(3, DisplayOff, ChargePump, PumpOff);
    }

    /// <summary>Facts about the chip, read at compile time. No write is repeatable: each byte of data moves the chip's pointer.</summary>
    public static class Traits
    {
        /// <summary>Lit, and blank.</summary>
        public const string InitialMode = nameof(NormalMode);

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With SA0 low.</summary>
            public const int Address = 0x3C;
        }

        /// <summary>On four-wire SPI.</summary>
        public static class Spi
        {
            /// <summary>Data is taken on the rising edge.</summary>
            public const int ClockMode = 0;

            /// <summary>The fastest clock.</summary>
            public const int MaxHertz = 10_000_000;
        }
    }
}
