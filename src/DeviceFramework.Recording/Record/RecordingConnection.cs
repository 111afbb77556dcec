using System.Diagnostics;
using System.Globalization;

namespace DeviceFramework.Recording;

/// <summary>What the recording wrappers share. Each passes every call on, and writes a line when it returns.</summary>
/// <remarks>Each line is flushed, so a crash loses nothing that came before it. The wrapper owns the connection and the writer.</remarks>
public abstract class RecordingConnection : IClock, IClockStep, ITransferLimit, ISplitsLongWrites, IReadable, IWriteable, IDisposable
{
    private readonly Lock _gate = new();
    private readonly IDisposable _inner;
    private readonly TextWriter _output;
    private readonly IClock? _innerClock;
    private readonly long _start;
    private readonly RecordedBus _bus;
    private int _notedLimit = int.MaxValue;
    private int _notedClockStep = -1;
    private bool _disposed;

    private protected RecordingConnection(IDisposable inner, TextWriter output, RecordedBus bus, RecordedSettings given, int version = RecordingFormat.FirstVersion)
    {
        ArgumentNullException.ThrowIfNull(inner);
        ArgumentNullException.ThrowIfNull(output);
        _inner = inner;
        _output = output;
        _bus = bus;
        _innerClock = inner as IClock;
        _start = _innerClock?.Milliseconds ?? Stopwatch.GetTimestamp();
        Given = Checked(given);
        WriteLine(RecordingFormat.Header(bus, version));
        if (given != RecordedSettings.None)
        {
            Add(new RecordedEvent(RecordedCall.Given) { Settings = given });
        }
    }

    /// <summary>The time since the recording began: the connection's if it is a clock, else the system's.</summary>
    public long Milliseconds => Add(new RecordedEvent(RecordedCall.Clock)) / 1000;

    /// <inheritdoc/>
    public int ClockStepMilliseconds =>
        Note(RecordingFormat.ClockStepNote, PortSupport.ClockStepOf(_inner, SystemClock.Instance.ClockStepMilliseconds), ref _notedClockStep);

    /// <inheritdoc/>
    public int MaxTransferBytes => Note(RecordingFormat.LimitNote, PortSupport.LimitOf(_inner), ref _notedLimit);

    private protected RecordedSettings Given { get; }

    /// <inheritdoc/>
    public void AllowSplitWrites() => (_inner as ISplitsLongWrites)?.AllowSplitWrites();

    /// <inheritdoc/>
    public void Wait(int milliseconds)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(milliseconds);
        (_innerClock ?? SystemClock.Instance).Wait(milliseconds);
        Add(new RecordedEvent(RecordedCall.Wait) { Argument = milliseconds });
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        count = Fit(count);
        return Record(new(RecordedCall.Read), new(buffer, offset, count), () => (_inner as IReadable ?? throw MovesNoBytes()).Read(buffer, offset, count));
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) =>
        Record(Writing(RecordedCall.Write, buffer, offset, count), () => (_inner as IWriteable ?? throw MovesNoBytes()).Write(buffer, offset, count));

    /// <summary>Closes the connection, then the writer.</summary>
    public void Dispose()
    {
        GC.SuppressFinalize(this);
        try
        {
            _inner.Dispose();
        }
        finally
        {
            lock (_gate)
            {
                _disposed = true;
                _output.Dispose();
            }
        }
    }

    /// <summary>The name of the connection underneath.</summary>
    public override string? ToString() => _inner.ToString();

    // The bytes are copied first, because a read may overwrite them.
    private protected static RecordedEvent Writing(RecordedCall call, byte[] buffer, int offset, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, RecordingFormat.MaxTransferBytes);
        return new RecordedEvent(call) { Written = buffer.AsSpan(offset, count).ToArray() };
    }

    /// <summary>A stream may always read less than it was asked for.</summary>
    private protected int Fit(int count) => _bus.IsStream() ? Math.Min(count, RecordingFormat.MaxTransferBytes) : count;

    private protected void RecordDefaults(RecordedSettings defaults, Action<RecordedSettings> use) =>
        Record(new(RecordedCall.Defaults) { Settings = Checked(defaults) }, () => use(Given.Or(defaults)));

    private protected void RecordWriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Record(Writing(RecordedCall.WriteRead, write, writeOffset, writeCount), new(read, readOffset, readCount), () =>
        {
            ((IExchanging)_inner).WriteRead(write, writeOffset, writeCount, read, readOffset, readCount);
            return readCount;
        });

    private protected void Record(RecordedEvent e, Action call) => Record(e, default, () =>
    {
        call();
        return 0;
    });

    /// <summary>Makes a call that returns its answer, however long that is.</summary>
    private protected byte[] RecordAnswer(RecordedCall call, Func<byte[]> ask)
    {
        var e = new RecordedEvent(call);
        byte[] answer = [];
        Record(e, () => e.Read = answer = ask());
        return answer;
    }

    /// <summary>Makes a call that a <c>finally</c> block may make after <see cref="Dispose"/>.</summary>
    private protected void RecordRelease(Action release)
    {
        if (!_disposed)
        {
            Record(new(RecordedCall.Release), release);
        }
    }

    /// <summary>Makes a call that returns how many bytes it read into <paramref name="into"/>, or -1 if it was refused.</summary>
    private protected int Record(RecordedEvent e, Memory<byte> into, Func<int> call)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(into.Length, RecordingFormat.MaxTransferBytes, "count");
        ObjectDisposedException.ThrowIf(_disposed, this);
        e.ReadCount = into.Length;
        int read;
        try
        {
            read = call();
        }
        catch (ConnectionException error)
        {
            e.Error = new RecordedError(error.Kind, error.MayHaveLanded, RecordingFormat.OneLine(error.Message, RecordingFormat.MaxMessageLength));
            Add(e);
            throw;
        }

        e.Refused = read < 0;
        e.Read = e.Answers ? e.Read : into[..Math.Max(read, 0)];
        Add(e);
        return read;
    }

    // What could not be read back is refused before it is written.
    private static RecordedSettings Checked(RecordedSettings settings) =>
        settings is { Address: >= -1 and <= 0x7F, ClockMode: >= -1 and <= 3, Hertz: -1 or > 0, BaudRate: -1 or > 0 }
            ? settings
            : throw new ArgumentOutOfRangeException(nameof(settings), "An address is from 0x00 to 0x7F, an SPI mode from 0 to 3, and a speed above 0; -1 leaves one out.");

    private NotSupportedException MovesNoBytes() => new($"{_inner} does not read or write bytes.");

    // A driver's traffic depends on these answers, so a replay must give the same ones.
    private int Note(string start, int value, ref int noted)
    {
        lock (_gate)
        {
            if (value != noted && !_disposed)
            {
                WriteLine(start + value.ToString(CultureInfo.InvariantCulture));
                noted = value;
            }

            return value;
        }
    }

    private long Add(RecordedEvent e)
    {
        lock (_gate)
        {
            e.Microseconds = _innerClock != null
                ? (_innerClock.Milliseconds - _start) * 1000
                : Stopwatch.GetElapsedTime(_start).Ticks / TimeSpan.TicksPerMicrosecond;

            // A read that another thread's Dispose ended keeps its own outcome.
            if (!_disposed)
            {
                WriteLine(e.ToString());
            }

            return e.Microseconds;
        }
    }

    private void WriteLine(string line)
    {
        _output.Write(line + "\n");
        _output.Flush();
    }
}
