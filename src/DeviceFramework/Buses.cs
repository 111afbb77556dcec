using System;

namespace DeviceFramework;

/// <summary>One device on an I2C bus: real, simulated or behind a multiplexer.</summary>
public interface II2cConnection : IReadable, IWriteable, IExchanging, IDisposable
{
    /// <summary>Takes the device's own address, unless the app gave one. The aggregate calls it before any transfer.</summary>
    /// <param name="address">The 7-bit address, or -1 if the device names none.</param>
    /// <exception cref="InvalidOperationException">The connection has taken another address from an earlier driver.</exception>
    void UseDefaults(int address = -1);

    /// <summary>As <see cref="IWriteable.Write"/>, but false when the chip does not acknowledge.</summary>
    bool TryWrite(byte[] buffer, int offset, int count);

    /// <summary>Reads all <paramref name="count"/> bytes, or returns false when the chip does not acknowledge.</summary>
    bool TryRead(byte[] buffer, int offset, int count);

    /// <summary>Adds <paramref name="block"/> to the address of later transfers.</summary>
    void SelectBlock(int block);

    /// <summary>Facts about the connection, read at compile time.</summary>
    static class Traits
    {
        /// <summary>The bus.</summary>
        public const string Bus = "I2c";
    }
}

/// <summary>One device on an SPI bus. Each call is one chip select.</summary>
public interface ISpiConnection : IReadable, IWriteable, IExchanging, IDisposable
{
    /// <summary>Takes the device's own settings, where the app gave none. The aggregate calls it before any transfer.</summary>
    /// <param name="clockMode">The SPI mode, 0 to 3.</param>
    /// <param name="maxHertz">The fastest clock that the device takes.</param>
    void UseDefaults(int clockMode = 0, int maxHertz = 1_000_000);

    /// <summary>Facts about the connection, read at compile time.</summary>
    static class Traits
    {
        /// <summary>The bus.</summary>
        public const string Bus = "Spi";
    }
}

/// <summary>A two-way stream of bytes that names no bus: TCP, UDP, a pipe.</summary>
public interface IStreamConnection : ITimedReadable, IWriteable, IDisposable
{
    /// <summary>Drops the link and makes it again, after a disconnect.</summary>
    /// <exception cref="ConnectionException">It cannot be made.</exception>
    void Reopen();
}

/// <summary>A serial line.</summary>
public interface ISerialConnection : IStreamConnection
{
    /// <summary>Takes the device's own baud rate, unless the app gave one. The aggregate calls it before any transfer.</summary>
    void UseDefaults(int baudRate = 9600);

    /// <summary>Facts about the connection, read at compile time.</summary>
    static class Traits
    {
        /// <summary>The bus.</summary>
        public const string Bus = "Serial";
    }
}
