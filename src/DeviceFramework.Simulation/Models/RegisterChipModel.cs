using System;

namespace DeviceFramework.Simulation;

/// <summary>A chip that is a file of registers behind a pointer, which moves on after each one.</summary>
/// <remarks>
/// It has the members of <see cref="II2cTarget"/> and <see cref="ISpiTarget"/>; a derived class lists those that its chip has.
/// Registers wider than a byte move high byte first.
/// </remarks>
public abstract class RegisterChipModel : ChipModel
{
    private readonly int _registerBytes;
    private bool _expectsAddress;
    private bool _spiReads;
    private int _byteIndex;
    private int _value;

    /// <summary>Makes the register file, all zero.</summary>
    /// <param name="clock">The clock to share with other models; null for a new one.</param>
    /// <param name="i2cAddress">The 7-bit address, if the chip has I2C.</param>
    /// <param name="registerCount">How many addresses there are. The pointer wraps after the last.</param>
    /// <param name="registerBytes">The width of each register, 1 to 4.</param>
    protected RegisterChipModel(VirtualClock? clock, int i2cAddress = -1, int registerCount = 256, int registerBytes = 1)
        : base(clock)
    {
        if (registerBytes is < 1 or > 4)
        {
            throw new ArgumentOutOfRangeException(nameof(registerBytes), "A register has 1 to 4 bytes.");
        }

        I2cAddress = i2cAddress;
        Registers = new int[registerCount];
        _registerBytes = registerBytes;
    }

    /// <inheritdoc cref="II2cTarget.I2cAddress"/>
    public int I2cAddress { get; }

    /// <summary>The stored values.</summary>
    protected int[] Registers { get; }

    /// <summary>The address that the next byte goes to or comes from.</summary>
    protected int RegisterPointer { get; set; }

    /// <summary>False while the chip ignores its bus, as when it boots.</summary>
    protected virtual bool Responds => true;

    /// <summary>True if each value written is followed by a new address, as on a BME280.</summary>
    protected virtual bool WritesArePairs => false;

    /// <summary>A register as it is now, with none of the effects of a read.</summary>
    public virtual int Peek(int address)
    {
        CatchUp();
        return Registers[address];
    }

    /// <summary>Stores a value, with none of the effects or limits of a write.</summary>
    public virtual void Poke(int address, int value)
    {
        CatchUp();
        Registers[address] = value;
    }

    /// <inheritdoc cref="II2cTarget.I2cStart"/>
    public virtual bool I2cStart(int address, bool read)
    {
        if (address != I2cAddress || !Responds)
        {
            return false;
        }

        Begin(expectsAddress: !read);
        return true;
    }

    /// <inheritdoc cref="II2cTarget.I2cWrite"/>
    public virtual bool I2cWrite(byte value)
    {
        if (_expectsAddress)
        {
            _expectsAddress = false;
            RegisterPointer = value;
        }
        else
        {
            WriteNextByte(value);
        }

        return true;
    }

    /// <inheritdoc cref="II2cTarget.I2cRead"/>
    public virtual byte I2cRead() => ReadNextByte();

    /// <inheritdoc cref="II2cTarget.I2cStop"/>
    public virtual void I2cStop() => OnTransferEnd();

    /// <inheritdoc cref="ISpiTarget.AcceptsSpiClock"/>
    public virtual bool AcceptsSpiClock(int clockMode, int hertz) => clockMode == 0;

    /// <inheritdoc cref="ISpiTarget.SpiSelect"/>
    public virtual void SpiSelect() => Begin(expectsAddress: true);

    /// <inheritdoc cref="ISpiTarget.SpiTransfer"/>
    public virtual byte SpiTransfer(byte value)
    {
        if (!Responds)
        {
            return 0xFF;
        }

        if (_expectsAddress)
        {
            _expectsAddress = false;
            _spiReads = DecodeSpiCommand(value);
        }
        else if (_spiReads)
        {
            return ReadNextByte();
        }
        else
        {
            WriteNextByte(value);
        }

        return 0xFF;
    }

    /// <inheritdoc cref="ISpiTarget.SpiDeselect"/>
    public virtual void SpiDeselect() => OnTransferEnd();

    /// <summary>Sets <see cref="RegisterPointer"/> from an SPI address byte. By default bit 7 means read, and the rest is the address.</summary>
    /// <returns>True for a read.</returns>
    protected virtual bool DecodeSpiCommand(byte command)
    {
        RegisterPointer = command & 0x7F;
        return (command & 0x80) != 0;
    }

    /// <summary>The host reads a register. Override it for FIFOs and flags that clear. An address past the file gives 0.</summary>
    protected virtual int ReadRegister(int address) => address < Registers.Length ? Registers[address] : 0;

    /// <summary>The host has written all the bytes of a register. Override it for commands and read-only bits.</summary>
    protected virtual void WriteRegister(int address, int value)
    {
        if (address < Registers.Length)
        {
            Registers[address] = value;
        }
    }

    /// <summary>Where the pointer goes after a register. Return <paramref name="address"/> to stay, as on a FIFO.</summary>
    protected virtual int NextAddress(int address) => (address + 1) % Registers.Length;

    /// <summary>The chip was addressed (again after a repeated start) or selected.</summary>
    protected virtual void OnTransferStart()
    {
    }

    /// <summary>A stop came, or chip select was released.</summary>
    protected virtual void OnTransferEnd()
    {
    }

    /// <summary>Sets every register and the pointer to zero, for <see cref="ChipModel.Reset"/> to start from.</summary>
    protected void ClearRegisters()
    {
        Array.Clear(Registers, 0, Registers.Length);
        RegisterPointer = 0;
    }

    /// <summary>Reads at the pointer and moves on, for a bus protocol of the chip's own.</summary>
    protected byte ReadNextByte()
    {
        if (_byteIndex == 0)
        {
            _value = ReadRegister(RegisterPointer);
        }

        _byteIndex++;
        byte value = (byte)(_value >> (8 * (_registerBytes - _byteIndex)));
        if (_byteIndex == _registerBytes)
        {
            _byteIndex = 0;
            RegisterPointer = NextAddress(RegisterPointer);
        }

        return value;
    }

    /// <summary>Writes at the pointer and moves on, for a bus protocol of the chip's own.</summary>
    protected void WriteNextByte(byte value)
    {
        _value = _byteIndex == 0 ? value : (_value << 8) | value;
        if (++_byteIndex == _registerBytes)
        {
            _byteIndex = 0;
            WriteRegister(RegisterPointer, _value);
            RegisterPointer = NextAddress(RegisterPointer);
            _expectsAddress = WritesArePairs;
        }
    }

    private void Begin(bool expectsAddress)
    {
        _expectsAddress = expectsAddress;
        _byteIndex = 0;
        OnTransferStart();
    }
}
