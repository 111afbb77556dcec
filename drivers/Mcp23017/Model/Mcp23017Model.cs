using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An MCP23017 on I2C or an MCP23S17 on SPI, after the datasheet DS20001952D. An input that nothing drives reads low.</summary>
/// <remarks>Peek and Poke take the addresses of BANK = 0, whichever map the bus sees. In sets of pins, bit <c>n</c> is pin <c>n</c>.</remarks>
public sealed class Mcp23017Model : RegisterChipModel, II2cTarget, ISpiTarget
{
    // Each kind of register has one for port A and one for port B.
    private const int Iodir = 0;
    private const int Ipol = 1;
    private const int Gpinten = 2;
    private const int Defval = 3;
    private const int Intcon = 4;
    private const int Iocon = 5;
    private const int Gppu = 6;
    private const int Intf = 7;
    private const int Intcap = 8;
    private const int Gpio = 9;
    private const int Olat = 10;

    private readonly int _addressPins;
    private readonly IInputPin?[] _sources = new IInputPin?[16];
    private readonly IOutputPin?[] _loads = new IOutputPin?[16];
    private int _wired;
    private int _forced;
    private int _forcedHigh;
    private int _levels;
    private int _compared;
    private int _opcode;

    /// <summary>A chip that has just been powered: all its pins are inputs.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="hardwareAddress">The levels of A2, A1 and A0, as a number from 0 to 7.</param>
    public Mcp23017Model(VirtualClock? clock = null, int hardwareAddress = 0)
        : base(clock, 0x20 + hardwareAddress, registerCount: 22)
    {
        _addressPins = hardwareAddress is >= 0 and <= 7 ? hardwareAddress : throw new ArgumentOutOfRangeException(nameof(hardwareAddress), "There are three address pins.");
        InterruptPinA = new SimulatedPin(this, () => InterruptLevel(0));
        InterruptPinB = new SimulatedPin(this, () => InterruptLevel(1));
        PowerCycle();
    }

    /// <summary>INTA, with a pull-up.</summary>
    public SimulatedPin InterruptPinA { get; }

    /// <summary>INTB, with a pull-up.</summary>
    public SimulatedPin InterruptPinB { get; }

    /// <summary>The pins that are high.</summary>
    public int Levels
    {
        get
        {
            CatchUp();
            return _levels;
        }
    }

    /// <summary>The pins that the chip drives.</summary>
    public int Outputs => ~Both(Iodir) & 0xFFFF;

    /// <summary>The pins whose level has changed, however briefly, since this was last set to 0.</summary>
    public int ChangedPins { get; set; }

    private int Control => Registers[2 * Iocon];

    /// <summary>Holds a pin at a level from outside. That wins even over an output, as a short circuit would.</summary>
    public void Force(int pin, bool high)
    {
        Hold(BitOf(pin), high);
        CatchUp();
    }

    /// <summary>Ends a <see cref="Force"/>.</summary>
    public void Release(int pin)
    {
        _forced &= ~BitOf(pin);
        CatchUp();
    }

    /// <summary>Wires a pin to another model's output. The level is looked at with each transfer, so a pulse in between is missed.</summary>
    public void WireFrom(int pin, IInputPin source)
    {
        _wired |= BitOf(pin);
        _sources[pin] = source;
        CatchUp();
    }

    /// <summary>Wires a pin to another model's input, which then follows its level.</summary>
    public void WireTo(int pin, IOutputPin load)
    {
        _wired |= BitOf(pin);
        _loads[pin] = load;
        CatchUp();
    }

    /// <inheritdoc/>
    public override bool AcceptsSpiClock(int clockMode, int hertz) => clockMode is 0 or 3 && hertz <= 10_000_000;

    /// <inheritdoc/>
    public override void SpiSelect()
    {
        _opcode = -1;
        base.SpiSelect();
    }

    /// <inheritdoc/>
    public override byte SpiTransfer(byte value)
    {
        if (_opcode >= 0)
        {
            return _opcode == 0 ? (byte)0xFF : base.SpiTransfer(value);
        }

        // Without HAEN the address is 0, except that a chip with A2 high answers to 4, 5, 6 and 7 (erratum DS80311).
        int address = (value >> 1) & 7;
        bool ours = (Control & 0x08) != 0 ? address == _addressPins : _addressPins >= 4 ? address >= 4 : address == 0;
        _opcode = ours && (value & 0xF0) == 0x40 ? value : 0;
        return 0xFF;
    }

    /// <inheritdoc/>
    protected override bool DecodeSpiCommand(byte command)
    {
        RegisterPointer = command;
        return (_opcode & 1) != 0;
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Registers[2 * Iodir] = 0xFF;
        Registers[(2 * Iodir) + 1] = 0xFF;
        Update();
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        for (int pin = 0; _wired >> pin != 0; pin++)
        {
            if (_sources[pin] is { } source)
            {
                Hold(1 << pin, source.Read());
            }
        }

        int own = (Outputs & Both(Olat)) | (Both(Iodir) & Both(Gppu));
        int levels = (own & ~_forced) | (_forcedHigh & _forced);
        ChangedPins |= levels ^ _levels;
        _levels = levels;
        for (int pin = 0; _wired >> pin != 0; pin++)
        {
            _loads[pin]?.Write((levels & (1 << pin)) != 0);
        }

        UpdatePort(0);
        UpdatePort(1);
    }

    /// <inheritdoc/>
    protected override int NextAddress(int address)
    {
        bool separate = (Control & 0x80) != 0;
        if ((Control & 0x20) != 0)
        {
            return separate ? address : address ^ 1;
        }

        return address >= (separate ? 0x1A : 0x15) ? 0 : separate && address == 0x0A ? 0x10 : address + 1;
    }

    /// <inheritdoc/>
    protected override int ReadRegister(int address)
    {
        int slot = SlotOf(address);
        int value = slot < 0 ? 0 : Registers[slot];
        if (slot / 2 is Intcap or Gpio)
        {
            Registers[(2 * Intf) + (slot & 1)] = 0;
            UpdatePort(slot & 1);
        }

        return value;
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        int slot = SlotOf(address);
        if (slot / 2 == Iocon)
        {
            Registers[2 * Iocon] = value & 0xFE;
            Registers[(2 * Iocon) + 1] = value & 0xFE;
        }
        else if (slot >= 0 && slot / 2 is not (Intf or Intcap))
        {
            Registers[slot / 2 == Gpio ? slot + 2 : slot] = value;
        }

        Update();
    }

    private static int BitOf(int pin) => pin is >= 0 and < 16 ? 1 << pin : throw new ArgumentOutOfRangeException(nameof(pin), "The pins are 0 to 15.");

    private int Both(int kind) => Registers[2 * kind] | (Registers[(2 * kind) + 1] << 8);

    private void Hold(int bit, bool high)
    {
        _forced |= bit;
        _forcedHigh = high ? _forcedHigh | bit : _forcedHigh & ~bit;
    }

    // Table 3-1; -1 where there is no register.
    private int SlotOf(int address)
    {
        if ((Control & 0x80) == 0)
        {
            return address < Registers.Length ? address : -1;
        }

        return address < 0x20 && (address & 15) <= Olat ? (2 * (address & 15)) + (address >> 4) : -1;
    }

    // 3.6.4: the first event is captured, and a change meanwhile raises the next as soon as that one is cleared.
    private void UpdatePort(int port)
    {
        int shift = 8 * port;
        int inputs = Registers[(2 * Iodir) + port];
        int value = ((_levels >> shift) & 0xFF) ^ (Registers[(2 * Ipol) + port] & inputs);
        Registers[(2 * Gpio) + port] = value;

        int enabled = Registers[(2 * Gpinten) + port] & inputs;
        int byDefault = Registers[(2 * Intcon) + port];
        int reference = (Registers[(2 * Defval) + port] & byDefault) | ((_compared >> shift) & ~byDefault);
        bool pending = Registers[(2 * Intf) + port] != 0;
        int causes = (value ^ reference) & enabled;
        if (!pending && causes != 0)
        {
            // Linux's driver reports one flag for each port, however many pins change together. Here it is the lowest.
            Registers[(2 * Intf) + port] = causes & -causes;
            Registers[(2 * Intcap) + port] = value;
        }

        int followed = (pending ? ~enabled & 0xFF : 0xFF) << shift;
        _compared = (_compared & ~followed) | ((value << shift) & followed);
    }

    private bool InterruptLevel(int port)
    {
        bool active = ((Control & 0x40) != 0 ? Both(Intf) : Registers[(2 * Intf) + port]) != 0;
        return (Control & 0x06) == 0x02 ? active : !active;
    }
}
