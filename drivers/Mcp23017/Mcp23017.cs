using System;
using System.IO;
using static DeviceFramework.Drivers.Mcp23017.Traits;

namespace DeviceFramework.Drivers;

/// <summary>Microchip MCP23017 (I2C) and MCP23S17 (SPI) port expanders. Pins 0 to 7 are GPA0 to GPA7, and 8 to 15 are GPB0 to GPB7.</summary>
/// <remarks>Section numbers are those of the datasheet, DS20001952D.</remarks>
public sealed partial class Mcp23017
{
    // Port A's registers with BANK = 0; port B's follow each (table 3-1).
    private const int Direction = 0x00;
    private const int Polarity = 0x02;
    private const int InterruptEnable = 0x04;
    private const int DefaultValue = 0x06;
    private const int InterruptControl = 0x08;
    private const int Configuration = 0x0A;
    private const int PullUp = 0x0C;
    private const int InterruptFlags = 0x0E;
    private const int InterruptCapture = 0x10;
    private const int Port = 0x12;
    private const int Latch = 0x14;
    private const int RegisterCount = 0x16;
    private const int ConfigurationInBank1 = 0x05;

    // IOCON (3.5.6).
    private const int DefaultConfiguration = Fields.Configuration.Mirror | Fields.Configuration.HardwareAddressing;
    private const int OutputBits = Fields.Configuration.Mirror | Fields.Configuration.OpenDrain | Fields.Configuration.ActiveHigh;

    private readonly IPort _port;
    private readonly IInterruptPin? _interruptPin;
    private readonly byte[] _buffer = new byte[RegisterCount];

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The way to the chip.</param>
    /// <param name="interruptPin">INTA or INTB. Without it, <see cref="WaitForInterrupts"/> polls.</param>
    public Mcp23017(IPort port, IInterruptPin? interruptPin = null)
    {
        _port = port;
        _interruptPin = interruptPin;
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads one register.</summary>
        int ReadRegister(int address);

        /// <summary>Reads from the chip in one burst.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Writes in one burst.</summary>
        void WriteRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Replaces the bits under <paramref name="mask"/> and keeps the others.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The INTA or INTB pin.</summary>
    public interface IInterruptPin
    {
        /// <summary>Waits for a level; false if the time ran out first.</summary>
        bool WaitFor(bool high, int timeoutMilliseconds);
    }

    /// <summary>
    /// Sets a known register map, and turns off interrupts and inverted inputs. Directions, levels and pull-ups stay as
    /// they were, so that restarting the app disturbs nothing that the chip drives.
    /// </summary>
    public void Initialize()
    {
        // With BANK = 1 the first write clears BANK; with BANK = 0 it only enables an interrupt, which is undone below.
        // The other way round, the second would land in OLATA.
        _port.WriteRegister(ConfigurationInBank1, Fields.Configuration.HardwareAddressing);
        _port.WriteRegister(Configuration, DefaultConfiguration);
        _port.ReadRegisters(Direction, _buffer, 0, RegisterCount);
        if (_buffer[Configuration] != DefaultConfiguration || _buffer[Configuration + 1] != DefaultConfiguration)
        {
            throw new IOException($"MCP23017: expected 0x{DefaultConfiguration:X2} at both addresses of IOCON, got 0x{_buffer[Configuration]:X2} and 0x{_buffer[Configuration + 1]:X2}.");
        }

        // Writing back what was found makes it a setting, which Recover() restores.
        Array.Clear(_buffer, Polarity, Configuration - Polarity);
        _port.WriteRegisters(Direction, _buffer, Direction, InterruptFlags - Direction);
        _port.WriteRegisters(Latch, _buffer, Latch, 2);
        _port.ReadRegisters(InterruptCapture, _buffer, 0, 2);
    }

    /// <summary>Makes a pin an input, as all are after power-up.</summary>
    /// <param name="pin">0 to 15.</param>
    /// <param name="pullUp">Whether the chip's 100 kΩ resistor pulls it high.</param>
    public void SetInput(int pin, bool pullUp = false)
    {
        SetBit(PullUp, Checked(pin), pullUp);
        SetBit(Direction, pin, true);
    }

    /// <summary>Reads the level on a pin, input or output. The chip takes this as clearing an interrupt on that pin's port.</summary>
    public bool ReadPin(int pin) => (_port.ReadRegister(Port + (Checked(pin) >> 3)) & (1 << (pin & 7))) != 0;

    /// <summary>Drives a pin. An input becomes an output, at this level from the start.</summary>
    public void WritePin(int pin, bool high)
    {
        // The latch is changed, never the port: reading that would copy the other pins' present levels into their latches.
        SetBit(Latch, Checked(pin), high);
        SetBit(Direction, pin, false);
    }

    /// <summary>Reads all 16 levels in one transfer; bit <c>n</c> is pin <c>n</c>. The chip takes this as clearing its interrupts.</summary>
    public int ReadPins() => ReadPair(Port);

    /// <summary>Drives several pins as <see cref="WritePin"/> does one, with one transfer for each port, or one for all 16. Bit <c>n</c> is pin <c>n</c>.</summary>
    /// <param name="pins">The pins to drive.</param>
    /// <param name="levels">Their levels. The bits of other pins are ignored.</param>
    public void WritePins(int pins, int levels)
    {
        if (pins is < 0 or > 0xFFFF)
        {
            throw new ArgumentOutOfRangeException(nameof(pins), $"MCP23017: expected a set of pins from 0x0000 to 0xFFFF, got 0x{pins:X}.");
        }

        if (pins == 0xFFFF)
        {
            _buffer[0] = (byte)levels;
            _buffer[1] = (byte)(levels >> 8);
            _port.WriteRegisters(Latch, _buffer, 0, 2);
        }
        else
        {
            UpdatePair(Latch, pins, levels);
        }

        UpdatePair(Direction, pins, 0);
    }

    private static int Checked(int pin) => pin is < 0 or > 15
        ? throw new ArgumentOutOfRangeException(nameof(pin), $"MCP23017: expected a pin from 0 to 15, got {pin}.")
        : pin;

    private void SetBit(int pair, int pin, bool set)
    {
        int bit = 1 << (pin & 7);
        _port.UpdateRegister(pair + (pin >> 3), bit, set ? bit : 0);
    }

    private int ReadPair(int pair)
    {
        _port.ReadRegisters(pair, _buffer, 0, 2);
        return _buffer[0] | (_buffer[1] << 8);
    }

    private void UpdatePair(int pair, int mask, int value)
    {
        if ((mask & 0xFF) != 0)
        {
            _port.UpdateRegister(pair, mask & 0xFF, value);
        }

        if (mask > 0xFF)
        {
            _port.UpdateRegister(pair + 1, mask >> 8, value >> 8);
        }
    }
}
