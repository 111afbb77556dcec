namespace DeviceFramework.Recording;

/// <summary>Stands in for the I2C connection that a recording was made on.</summary>
/// <param name="reader">The recording.</param>
public sealed class ReplayI2cConnection(RecordingReader reader) : ReplayConnection(reader, RecordedBus.I2c), IExtendedI2cConnection
{
    /// <summary>Replays a file.</summary>
    public ReplayI2cConnection(string path)
        : this(RecordingReader.Open(path))
    {
    }

    /// <inheritdoc/>
    public void UseDefaults(int address = -1) => Play(new(RecordedCall.Defaults) { Settings = new(Address: address) });

    /// <inheritdoc/>
    public void SelectBlock(int block) => Play(new(RecordedCall.Block) { Argument = block });

    /// <inheritdoc/>
    public void SelectAddress(int address) => Play(new(RecordedCall.SelectAddress) { Settings = new(Address: address) });

    /// <inheritdoc/>
    public void ChangeAddress(int address) => Play(new(RecordedCall.ChangeAddress) { Settings = new(Address: address) });

    /// <inheritdoc/>
    public bool TryWrite(byte[] buffer, int offset, int count) => Play(new(RecordedCall.TryWrite) { Written = new(buffer, offset, count) }) >= 0;

    /// <inheritdoc/>
    public bool TryRead(byte[] buffer, int offset, int count) => Play(new(RecordedCall.TryRead), buffer.AsSpan(offset, count)) >= 0;

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        PlayWriteRead(write, writeOffset, writeCount, read, readOffset, readCount);
}

/// <summary>Stands in for the SPI connection that a recording was made on.</summary>
/// <param name="reader">The recording.</param>
public sealed class ReplaySpiConnection(RecordingReader reader) : ReplayConnection(reader, RecordedBus.Spi), IExtendedSpiConnection
{
    /// <summary>Replays a file.</summary>
    public ReplaySpiConnection(string path)
        : this(RecordingReader.Open(path))
    {
    }

    /// <inheritdoc/>
    public void UseDefaults(int clockMode = 0, int maxHertz = 1_000_000) =>
        Play(new(RecordedCall.Defaults) { Settings = new(ClockMode: clockMode, Hertz: maxHertz) });

    /// <inheritdoc/>
    public void TransferFullDuplex(byte[] write, int writeOffset, byte[] read, int readOffset, int count) =>
        Play(new(RecordedCall.FullDuplex) { Written = new(write, writeOffset, count) }, read.AsSpan(readOffset, count));

    /// <inheritdoc/>
    public void HoldChipSelect() => Play(new(RecordedCall.Hold));

    /// <inheritdoc/>
    public void ReleaseChipSelect() => PlayRelease();

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        PlayWriteRead(write, writeOffset, writeCount, read, readOffset, readCount);
}

/// <summary>Stands in for the stream that a recording was made on.</summary>
public class ReplayStreamConnection : ReplayConnection, IStreamConnection
{
    /// <summary>Replays a file.</summary>
    public ReplayStreamConnection(string path)
        : this(RecordingReader.Open(path))
    {
    }

    /// <summary>Replays a recording.</summary>
    public ReplayStreamConnection(RecordingReader reader)
        : base(reader, RecordedBus.Stream)
    {
    }

    private protected ReplayStreamConnection(RecordingReader reader, RecordedBus bus)
        : base(reader, bus)
    {
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds) =>
        Play(new(RecordedCall.ReadWithin) { Argument = timeoutMilliseconds }, buffer.AsSpan(offset, count));

    /// <inheritdoc/>
    public void Reopen() => Play(new(RecordedCall.Reopen));
}

/// <summary>Stands in for the serial line that a recording was made on.</summary>
/// <param name="reader">The recording.</param>
public sealed class ReplaySerialConnection(RecordingReader reader) : ReplayStreamConnection(reader, RecordedBus.Serial), ISerialConnection
{
    /// <summary>Replays a file.</summary>
    public ReplaySerialConnection(string path)
        : this(RecordingReader.Open(path))
    {
    }

    /// <inheritdoc/>
    public void UseDefaults(int baudRate = 9600) => Play(new(RecordedCall.Defaults) { Settings = new(BaudRate: baudRate) });
}
