namespace DeviceFramework.Simulation;

/// <summary>What every simulated chip has. <see cref="ChipModel"/> implements it.</summary>
public interface IChipModel
{
    /// <summary>The chip's time.</summary>
    VirtualClock Clock { get; }

    /// <summary>The earliest moment at which an output may change by itself. A wait jumps there.</summary>
    long NextEventMicroseconds { get; }

    /// <summary>Does what the chip would have done by now. Called before each transfer and each look at a pin.</summary>
    void CatchUp();

    /// <summary>Takes the power away and gives it back. Physical values and non-volatile memory stay.</summary>
    void PowerCycle();
}

/// <summary>A chip on an I2C bus, byte by byte. To stretch the clock, advance <see cref="IChipModel.Clock"/> inside a call.</summary>
public interface II2cTarget : IChipModel
{
    /// <summary>The 7-bit address that the chip is wired to; the first, if it has several.</summary>
    int I2cAddress { get; }

    /// <summary>A start or repeated start, with any address on the bus, the chip's own or not.</summary>
    /// <returns>True to acknowledge, and so to take part until the next start or stop.</returns>
    bool I2cStart(int address, bool read);

    /// <summary>A byte from the host.</summary>
    /// <returns>True to acknowledge.</returns>
    bool I2cWrite(byte value);

    /// <summary>The next byte for the host.</summary>
    byte I2cRead();

    /// <summary>The stop that ends a transfer in which the chip acknowledged a start.</summary>
    void I2cStop();
}

/// <summary>An I2C chip that joins further buses to its own.</summary>
public interface II2cMultiplexer : II2cTarget
{
    /// <summary>How many buses hang on it.</summary>
    int ChannelCount { get; }

    /// <summary>The bus behind a channel.</summary>
    SimulatedI2cBus Channel(int index);

    /// <summary>Whether a channel is joined. It is asked once, as a transfer starts.</summary>
    bool IsChannelOn(int index);
}

/// <summary>A chip on an SPI bus, byte by byte.</summary>
public interface ISpiTarget : IChipModel
{
    /// <summary>Whether the chip works in this SPI mode (0 to 3) and at this speed.</summary>
    bool AcceptsSpiClock(int clockMode, int hertz);

    /// <summary>Chip select became active.</summary>
    void SpiSelect();

    /// <summary>Takes a byte from the host and gives the one that is clocked out meanwhile.</summary>
    byte SpiTransfer(byte value);

    /// <summary>Chip select was released.</summary>
    void SpiDeselect();
}

/// <summary>A chip at the other end of a serial line or another stream.</summary>
public interface ISerialTarget : IChipModel
{
    /// <summary>The wire on which the chip sends, and the chip's baud rate.</summary>
    SerialOutput Output { get; }

    /// <summary>A byte from the host, at the moment when its stop bit ends.</summary>
    void SerialReceive(byte value);
}
