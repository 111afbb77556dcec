using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An AT24C EEPROM, after Microchip's datasheets. A page whose write cycle is cut off by a loss of power keeps its old contents.</summary>
public sealed class At24cModel : ChipModel, II2cTarget
{
    private readonly byte[] _memory;
    private readonly byte[] _page;
    private int _counter;
    private int _addressBytesDue;
    private int _wordAddress;
    private int _pageStart;
    private bool _pageLoaded;
    private bool _writing;
    private long _writeEndsAt;

    /// <summary>A new chip, all 0xFF.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">That of its first block.</param>
    /// <param name="kilobits">The number in its name: 1, 2, 4 and so on to 512.</param>
    /// <param name="pageBytes">Another maker's page size; 0 for Microchip's.</param>
    public At24cModel(VirtualClock? clock = null, int address = 0x50, int kilobits = 32, int pageBytes = 0)
        : base(clock)
    {
        int ownPage = kilobits switch
        {
            1 or 2 => 8,
            4 or 8 or 16 => 16,
            32 or 64 => 32,
            128 or 256 => 64,
            512 => 128,
            _ => throw new ArgumentOutOfRangeException(nameof(kilobits), "The sizes are the powers of two from 1 to 512."),
        };
        _memory = new byte[kilobits * 1024 / 8];
        if (pageBytes < 0 || (pageBytes > 0 && _memory.Length % pageBytes != 0))
        {
            throw new ArgumentOutOfRangeException(nameof(pageBytes), "The memory must be a whole number of pages.");
        }

        _page = new byte[pageBytes > 0 ? pageBytes : ownPage];
        _memory[0] = 0xFF;
        for (int erased = 1; erased < _memory.Length; erased *= 2)
        {
            Array.Copy(_memory, 0, _memory, erased, erased);
        }

        I2cAddress = address;
        WriteProtectPin = new SimulatedPin(Clock);
        PowerCycle();
    }

    /// <inheritdoc/>
    public int I2cAddress { get; }

    /// <summary>WP: while it is high, the chip acknowledges writes and stores nothing.</summary>
    public SimulatedPin WriteProtectPin { get; }

    /// <summary>How long the chip ignores the bus after a write. The default is the datasheets' longest.</summary>
    public int WriteCycleMicroseconds { get; set; } = 5000;

    /// <summary>How many write cycles it has begun.</summary>
    public int WriteCycles { get; private set; }

    /// <summary>A copy of part of the memory.</summary>
    public byte[] Peek(int address, int count)
    {
        CatchUp();
        byte[] bytes = new byte[count];
        Array.Copy(_memory, address, bytes, 0, count);
        return bytes;
    }

    /// <summary>Puts bytes in the memory at once, with no write cycle.</summary>
    public void Poke(int address, byte[] bytes)
    {
        CatchUp();
        Array.Copy(bytes, 0, _memory, address, bytes.Length);
    }

    /// <inheritdoc/>
    public bool I2cStart(int address, bool read)
    {
        // Only a stop starts a write cycle; a repeated start drops what was loaded.
        _pageLoaded = false;
        bool hasBlocks = _memory.Length <= 2048;
        int block = address - I2cAddress;
        if (_writing || block < 0 || (block > 0 && (!hasBlocks || block * 256 >= _memory.Length)))
        {
            return false;
        }

        _wordAddress = block;
        _addressBytesDue = read ? 0 : hasBlocks ? 1 : 2;
        return true;
    }

    /// <inheritdoc/>
    public bool I2cWrite(byte value)
    {
        if (_addressBytesDue > 0)
        {
            _wordAddress = (_wordAddress * 256) + value;
            _counter = --_addressBytesDue == 0 ? _wordAddress % _memory.Length : _counter;
            return true;
        }

        if (!_pageLoaded)
        {
            _pageStart = _counter - (_counter % _page.Length);
            Array.Copy(_memory, _pageStart, _page, 0, _page.Length);
            _pageLoaded = true;
        }

        _page[_counter - _pageStart] = value;
        _counter = _pageStart + ((_counter + 1) % _page.Length);
        return true;
    }

    /// <inheritdoc/>
    public byte I2cRead()
    {
        byte value = _memory[_counter];
        _counter = (_counter + 1) % _memory.Length;
        return value;
    }

    /// <inheritdoc/>
    public void I2cStop()
    {
        if (_pageLoaded && !WriteProtectPin.Read())
        {
            _writing = true;
            _writeEndsAt = Now + WriteCycleMicroseconds;
            WriteCycles++;
        }

        _pageLoaded = false;
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        _writing = false;
        _pageLoaded = false;
        _counter = 0;
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        if (_writing && _writeEndsAt <= Now)
        {
            Array.Copy(_page, 0, _memory, _pageStart, _page.Length);
            _writing = false;
        }
    }
}
