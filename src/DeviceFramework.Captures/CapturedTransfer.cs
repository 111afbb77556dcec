namespace DeviceFramework.Captures;

/// <summary>An <see cref="I2cTransfer"/>, an <see cref="SpiTransfer"/>, a <see cref="SerialTransfer"/> or a <see cref="RegisterDump"/>.</summary>
public abstract class CapturedTransfer
{
    private protected CapturedTransfer()
    {
    }

    /// <summary>The line of the file where it starts, or 0 in a file without lines.</summary>
    public long Line { get; internal init; }

    /// <summary>When it started, from the start of the capture; NaN in a file without times.</summary>
    public double Microseconds { get; internal init; } = double.NaN;
}

/// <summary>What lies between an I2C start and the next start or stop. A register read is two of these.</summary>
public sealed class I2cTransfer : CapturedTransfer
{
    /// <summary>Makes one for <see cref="Capture.Of"/>.</summary>
    public I2cTransfer(int address, bool isRead, byte[] data, bool isAcknowledged) =>
        (Address, IsRead, Data, IsAcknowledged) = (address, isRead, data, isAcknowledged);

    /// <summary>The 7-bit address.</summary>
    public int Address { get; }

    /// <summary>Whether the chip sent the data.</summary>
    public bool IsRead { get; }

    /// <summary>The bytes after the address.</summary>
    public byte[] Data { get; }

    /// <summary>Whether the chip acknowledged its address and every byte written to it.</summary>
    public bool IsAcknowledged { get; }
}

/// <summary>One SPI chip select.</summary>
public sealed class SpiTransfer : CapturedTransfer
{
    internal SpiTransfer(byte[] mosi, byte[] miso) => (Mosi, Miso) = (mosi, miso);

    /// <summary>What the host sent; empty if that wire was not captured.</summary>
    public byte[] Mosi { get; }

    /// <summary>What the chip sent meanwhile; empty if that wire was not captured.</summary>
    public byte[] Miso { get; }
}

/// <summary>A run of bytes on one wire of a serial line. Its ends need not be those of a message.</summary>
public sealed class SerialTransfer : CapturedTransfer
{
    internal SerialTransfer(byte[] data, bool isTransmitLine) => (Data, IsTransmitLine) = (data, isTransmitLine);

    /// <summary>The bytes.</summary>
    public byte[] Data { get; }

    /// <summary>True on the wire that a trace calls TX; false on RX, and in raw and hex files.</summary>
    public bool IsTransmitLine { get; }
}

/// <summary>One i2cdump table.</summary>
public sealed class RegisterDump : CapturedTransfer
{
    internal RegisterDump(int?[] cells, bool hasWords) => (Cells, HasWords) = (cells, hasWords);

    /// <summary>The 256 cells by address. One that is XX or left out is null.</summary>
    public IReadOnlyList<int?> Cells { get; }

    /// <summary>Whether each cell is an SMBus word, whose low byte came first on the bus.</summary>
    public bool HasWords { get; }
}
