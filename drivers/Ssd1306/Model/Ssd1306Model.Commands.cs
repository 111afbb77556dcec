namespace DeviceFramework.Models;

public sealed partial class Ssd1306Model
{
    // A command waits for its arguments, however many transfers they take.
    private readonly byte[] _command = new byte[7];
    private int _commandLength;

    private bool _displayOn;
    private bool _pumpOn;
    private bool _allOn;
    private bool _inverse;
    private bool _segmentsReversed;
    private bool _scanReversed;
    private int _comPins;
    private int _lastLine;
    private int _offset;
    private int _startLine;
    private int _addressing;
    private int _column;
    private int _firstColumn;
    private int _lastColumn;
    private int _page;
    private int _firstPage;
    private int _lastPage;

    /// <summary>The brightness, from 0 to 255.</summary>
    public int Contrast { get; private set; }

    /// <summary>Whether scrolling was started and not stopped.</summary>
    public bool IsScrolling { get; private set; }

    /// <summary>Whether the charge pump runs, and so draws current.</summary>
    public bool IsChargePumpOn => _pumpOn;

    private void ResetSettings()
    {
        _displayOn = _pumpOn = _allOn = _inverse = _segmentsReversed = _scanReversed = IsScrolling = false;
        _commandLength = _offset = _startLine = _column = _firstColumn = _page = _firstPage = 0;
        _comPins = 0x12;
        _lastLine = 63;
        _addressing = 2;
        _lastColumn = 127;
        _lastPage = 7;
        Contrast = 0x7F;
    }

    private void TakeCommand(byte value)
    {
        _command[_commandLength++] = value;
        int arguments = _command[0] switch
        {
            0x26 or 0x27 => 6,
            0x29 or 0x2A => 5,
            0x21 or 0x22 or 0xA3 => 2,
            0x20 or 0x23 or 0x81 or 0x8D or 0xA8 or 0xD3 or 0xD5 or 0xD6 or 0xD9 or 0xDA or 0xDB => 1,
            _ => 0,
        };
        if (_commandLength > arguments)
        {
            _commandLength = 0;
            Address(_command[0], _command[1], _command[2]);
            Display(_command[0], _command[1]);
        }
    }

    private void Address(int code, int first, int second)
    {
        bool paged = _addressing == 2;
        switch (code)
        {
            case <= 0x0F when paged:
                _column = (_column & 0x70) | code;
                break;
            case >= 0x10 and <= 0x17 when paged:
                _column = (_column & 0x0F) | ((code & 7) << 4);
                break;
            case >= 0xB0 and <= 0xB7 when paged:
                _page = code & 7;
                break;
            case 0x20 when (first & 3) != 3:
                _addressing = first & 3;
                break;
            case 0x21 when !paged:
                _column = _firstColumn = first & 127;
                _lastColumn = second & 127;
                break;
            case 0x22 when !paged:
                _page = _firstPage = first & 7;
                _lastPage = second & 7;
                break;
        }
    }

    private void Display(int code, int argument)
    {
        bool odd = code % 2 == 1;
        switch (code)
        {
            case 0x2E or 0x2F:
                IsScrolling = odd;
                break;
            case >= 0x40 and <= 0x7F:
                _startLine = code - 0x40;
                break;
            case 0x81:
                Contrast = argument;
                break;
            case 0x8D:
                _pumpOn = (argument & 4) != 0;
                break;
            case 0xA0 or 0xA1:
                _segmentsReversed = odd;
                break;
            case 0xA4 or 0xA5:
                _allOn = odd;
                break;
            case 0xA6 or 0xA7:
                _inverse = odd;
                break;
            case 0xA8 when (argument & 63) >= 15:
                _lastLine = argument & 63;
                break;
            case 0xAE or 0xAF:
                _displayOn = odd;
                break;
            case 0xC0 or 0xC8:
                _scanReversed = code == 0xC8;
                break;
            case 0xD3:
                _offset = argument & 63;
                break;
            case 0xDA:
                _comPins = argument;
                break;
        }
    }
}
