namespace DeviceFramework;

/// <summary>A connection that bytes can be read from.</summary>
public interface IReadable
{
    /// <summary>Reads up to <paramref name="count"/> bytes.</summary>
    /// <returns>
    /// How many were read. A bus that the host clocks (I2C, SPI) reads all of them. A stream waits for the first
    /// and may return fewer; it returns 0 only at the end of its input, or when none were asked for.
    /// </returns>
    /// <exception cref="ConnectionException">The transfer failed or timed out; the buffer holds nothing of use.</exception>
    int Read(byte[] buffer, int offset, int count);
}

/// <summary>A stream whose reader sets the time-out, so that one deadline can span several reads.</summary>
public interface ITimedReadable : IReadable
{
    /// <summary>Reads what has arrived, waiting at most <paramref name="timeoutMilliseconds"/> for the first byte.</summary>
    /// <returns>How many bytes were read; 0 means nothing yet.</returns>
    /// <exception cref="ConnectionException">The transfer failed. The end of input is <see cref="ConnectionErrorKind.Disconnected"/>.</exception>
    int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds);
}

/// <summary>A connection that bytes can be written to.</summary>
public interface IWriteable
{
    /// <summary>Writes all <paramref name="count"/> bytes, as one transfer where the bus has transfers.</summary>
    /// <exception cref="ConnectionException">The transfer failed or timed out; some of it may have arrived.</exception>
    void Write(byte[] buffer, int offset, int count);
}

/// <summary>A connection that can ask and be answered in one transfer.</summary>
public interface IExchanging
{
    /// <summary>
    /// Writes, then reads exactly <paramref name="readCount"/> bytes, without releasing the bus: a repeated start on
    /// I2C, one chip select on SPI. The two ranges may lie in one array. A USB adapter for I2C may put a stop between
    /// the two, but no other transfer.
    /// </summary>
    /// <exception cref="ConnectionException">The transfer failed or timed out; <paramref name="read"/> holds nothing of use.</exception>
    void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount);
}
