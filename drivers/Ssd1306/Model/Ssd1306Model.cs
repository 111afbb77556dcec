using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An SSD1306 module on I2C or four-wire SPI, with a panel of 128 by 64 or 128 by 32 and no supply but the charge pump.</summary>
/// <remarks>Its memory holds noise after a power cycle. It takes the scrolling commands, but does not scroll.</remarks>
public sealed partial class Ssd1306Model : ChipModel, II2cTarget, ISpiTarget
{
    private readonly SimulatedPin _dataCommand;
    private readonly SimulatedPin _reset;

    // Indexed by page and segment.
    private readonly byte[] _ram = new byte[8 * 128];
    private bool _expectsControl;
    private int _control;

    /// <summary>Makes a module that is switched off.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x3C or 0x3D.</param>
    /// <param name="height">The panel's rows: 64 or 32.</param>
    public Ssd1306Model(VirtualClock? clock = null, int address = 0x3C, int height = 64)
        : base(clock)
    {
        Height = height is 32 or 64 ? height : throw new ArgumentOutOfRangeException(nameof(height), "A panel has 32 or 64 rows.");
        I2cAddress = address;
        _dataCommand = new SimulatedPin(Clock);
        _reset = new SimulatedPin(Clock, high: true);
        _reset.Changed += _ => ResetSettings();
        PowerCycle();
    }

    /// <inheritdoc/>
    public int I2cAddress { get; }

    /// <summary>The panel's columns.</summary>
    public int Width => 128;

    /// <summary>The panel's rows.</summary>
    public int Height { get; }

    /// <summary>The D/C# input, for SPI.</summary>
    public IOutputPin DataCommandPin => _dataCommand;

    /// <summary>The RES# input.</summary>
    public IOutputPin ResetPin => _reset;

    /// <summary>Whether the panel has a supply of its own, so that it lights without the charge pump.</summary>
    public bool HasExternalVcc { get; set; }

    /// <summary>Whether the display is on and has a supply.</summary>
    public bool IsOn => _displayOn && (_pumpOn || HasExternalVcc);

    /// <summary>Whether a pixel glows, counted from the top left of a module held the usual way up.</summary>
    public bool IsLit(int x, int y)
    {
        if (x < 0 || x >= Width || y < 0 || y >= Height)
        {
            throw new ArgumentOutOfRangeException(x < 0 || x >= Width ? nameof(x) : nameof(y), "That pixel is not on the panel.");
        }

        // SEG0 and COM0 are at the bottom right. A tall panel's rows are wired to the two banks of COM pins in turn.
        int row = Height - 1 - y;
        int pin = (Height == 64 ? (row / 2) + (row % 2 * 32) : row) ^ (_comPins & 0x20);
        int line = (_comPins & 0x10) != 0 ? (pin % 32 * 2) + (pin / 32) : pin;
        if (!IsOn || line > _lastLine)
        {
            return false;
        }

        int ramRow = ((_scanReversed ? _lastLine - line : line) + _offset + _startLine) % 64;
        bool set = ((_ram[(ramRow / 8 * 128) + 127 - x] >> (ramRow % 8)) & 1) != 0;
        return _allOn || set != _inverse;
    }

    /// <summary>The screen as text: a line for each row, with # for a pixel that glows and a full stop for one that does not.</summary>
    public string ToText()
    {
        char[] text = new char[(Width + 1) * Height];
        for (int i = 0; i < text.Length; i++)
        {
            int x = i % (Width + 1);
            text[i] = x == Width ? '\n' : IsLit(x, i / (Width + 1)) ? '#' : '.';
        }

        return new string(text);
    }

    /// <inheritdoc/>
    public bool I2cStart(int address, bool read)
    {
        _expectsControl = true;
        return address == I2cAddress && _reset.Read();
    }

    /// <inheritdoc/>
    public bool I2cWrite(byte value)
    {
        // In a control byte, bit 6 says that data follows, and bit 7 that another control byte follows that.
        if (_expectsControl)
        {
            _control = value;
            _expectsControl = false;
        }
        else
        {
            Take(value, (_control & 0x40) != 0);
            _expectsControl = (_control & 0x80) != 0;
        }

        return true;
    }

    /// <inheritdoc/>
    /// <remarks>Only the status can be read, whose bit 6 says that the display is off.</remarks>
    public byte I2cRead() => (byte)(_displayOn ? 0x00 : 0x40);

    /// <inheritdoc/>
    public void I2cStop()
    {
    }

    /// <inheritdoc/>
    public bool AcceptsSpiClock(int clockMode, int hertz) => clockMode is 0 or 3 && hertz <= 10_000_000;

    /// <inheritdoc/>
    public void SpiSelect()
    {
    }

    /// <inheritdoc/>
    public byte SpiTransfer(byte value)
    {
        if (_reset.Read())
        {
            Take(value, _dataCommand.Read());
        }

        return 0xFF;
    }

    /// <inheritdoc/>
    public void SpiDeselect()
    {
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        for (int i = 0; i < _ram.Length; i++)
        {
            _ram[i] = (byte)((i * i * 31) >> 3);
        }

        ResetSettings();
    }

    private void Take(byte value, bool isData)
    {
        if (!isData)
        {
            TakeCommand(value);
            return;
        }

        // Segments are mirrored as data is written, not as it is shown.
        _ram[(_page * 128) + (_segmentsReversed ? 127 - _column : _column)] = value;
        if (_addressing == 0)
        {
            _ = NextColumn() && NextPage();
        }
        else if (_addressing == 1)
        {
            _ = NextPage() && NextColumn();
        }
        else
        {
            _column = (_column + 1) % 128;
        }
    }

    // These two return true when they wrap.
    private bool NextColumn()
    {
        bool wraps = _column == _lastColumn;
        _column = wraps ? _firstColumn : (_column + 1) % 128;
        return wraps;
    }

    private bool NextPage()
    {
        bool wraps = _page == _lastPage;
        _page = wraps ? _firstPage : (_page + 1) % 8;
        return wraps;
    }
}
