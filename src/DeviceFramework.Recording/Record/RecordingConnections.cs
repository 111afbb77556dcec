namespace DeviceFramework.Recording;

/// <summary>Records the traffic of an I2C connection.</summary>
public class RecordingI2cConnection : RecordingConnection, II2cConnection
{
    private readonly II2cConnection _connection;

    /// <summary>Starts the recording.</summary>
    /// <param name="connection">What to record.</param>
    /// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
    /// <param name="address">The address, if it is not the driver's own. The recording cannot see one given only to the connection.</param>
    public RecordingI2cConnection(II2cConnection connection, TextWriter output, int address = -1)
        : this(connection, output, address, RecordingFormat.FirstVersion)
    {
    }

    private protected RecordingI2cConnection(II2cConnection connection, TextWriter output, int address, int version)
        : base(connection, output, RecordedBus.I2c, new(Address: address), version) => _connection = connection;

    /// <inheritdoc/>
    public void UseDefaults(int address = -1) => RecordDefaults(new(Address: address), settings => _connection.UseDefaults(settings.Address));

    /// <inheritdoc/>
    public void SelectBlock(int block)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)block, 0x7Fu, nameof(block));
        _connection.SelectBlock(block);
        Record(new(RecordedCall.Block) { Argument = block }, () => { });
    }

    /// <inheritdoc/>
    public bool TryWrite(byte[] buffer, int offset, int count) =>
        Record(Writing(RecordedCall.TryWrite, buffer, offset, count), default, () => _connection.TryWrite(buffer, offset, count) ? 0 : -1) >= 0;

    /// <inheritdoc/>
    public bool TryRead(byte[] buffer, int offset, int count) =>
        Record(new(RecordedCall.TryRead), new(buffer, offset, count), () => _connection.TryRead(buffer, offset, count) ? count : -1) >= 0;

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        RecordWriteRead(write, writeOffset, writeCount, read, readOffset, readCount);
}

/// <summary>Records the traffic of an SPI connection.</summary>
public class RecordingSpiConnection : RecordingConnection, ISpiConnection
{
    private readonly ISpiConnection _connection;

    /// <summary>Starts the recording.</summary>
    /// <param name="connection">What to record.</param>
    /// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
    /// <param name="clockMode">The SPI mode, if it is not the driver's own. The recording cannot see one given only to the connection.</param>
    /// <param name="hertz">Likewise the speed.</param>
    public RecordingSpiConnection(ISpiConnection connection, TextWriter output, int clockMode = -1, int hertz = -1)
        : this(connection, output, clockMode, hertz, RecordingFormat.FirstVersion)
    {
    }

    private protected RecordingSpiConnection(ISpiConnection connection, TextWriter output, int clockMode, int hertz, int version)
        : base(connection, output, RecordedBus.Spi, new(ClockMode: clockMode, Hertz: hertz), version) => _connection = connection;

    /// <inheritdoc/>
    public void UseDefaults(int clockMode = 0, int maxHertz = 1_000_000) =>
        RecordDefaults(new(ClockMode: clockMode, Hertz: maxHertz), settings => _connection.UseDefaults(settings.ClockMode, settings.Hertz));

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        RecordWriteRead(write, writeOffset, writeCount, read, readOffset, readCount);
}

/// <summary>Records the traffic of a stream that names no bus: TCP, UDP, a pipe.</summary>
public class RecordingStreamConnection : RecordingConnection, IStreamConnection
{
    private readonly IStreamConnection _connection;

    /// <summary>Starts the recording.</summary>
    /// <param name="connection">What to record.</param>
    /// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
    public RecordingStreamConnection(IStreamConnection connection, TextWriter output)
        : this(connection, output, RecordedBus.Stream, RecordedSettings.None)
    {
    }

    private protected RecordingStreamConnection(IStreamConnection connection, TextWriter output, RecordedBus bus, RecordedSettings given)
        : base(connection, output, bus, given) => _connection = connection;

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(timeoutMilliseconds);
        count = Fit(count);
        return Record(new(RecordedCall.ReadWithin) { Argument = timeoutMilliseconds }, new(buffer, offset, count), () => _connection.Read(buffer, offset, count, timeoutMilliseconds));
    }

    /// <inheritdoc/>
    public void Reopen() => Record(new(RecordedCall.Reopen), _connection.Reopen);
}

/// <summary>Records the traffic of a serial line.</summary>
/// <param name="connection">What to record.</param>
/// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
/// <param name="baudRate">The baud rate, if it is not the driver's own. The recording cannot see one given only to the connection.</param>
public sealed class RecordingSerialConnection(ISerialConnection connection, TextWriter output, int baudRate = -1)
    : RecordingStreamConnection(connection, output, RecordedBus.Serial, new(BaudRate: baudRate)), ISerialConnection
{
    private readonly ISerialConnection _line = connection;

    /// <inheritdoc/>
    public void UseDefaults(int baudRate = 9600) => RecordDefaults(new(BaudRate: baudRate), settings => _line.UseDefaults(settings.BaudRate));
}
