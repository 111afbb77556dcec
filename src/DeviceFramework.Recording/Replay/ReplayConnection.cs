namespace DeviceFramework.Recording;

/// <summary>What the replaying connections share. Each call must be the next one recorded, and gets the recorded result at once.</summary>
/// <remarks>It owns the reader. After a mismatch every call throws it again, so nothing can swallow it for good.</remarks>
public abstract class ReplayConnection : IClock, IClockStep, ITransferLimit, IReadable, IWriteable, IDisposable
{
    private readonly Lock _gate = new();
    private readonly RecordingReader _reader;
    private RecordedEvent? _next;
    private Exception? _failure;
    private long _microseconds;
    private long _lineNumber = 1;
    private bool _disposed;

    private protected ReplayConnection(RecordingReader reader, RecordedBus bus)
    {
        ArgumentNullException.ThrowIfNull(reader);
        _reader = reader;
        if (reader.Bus != bus)
        {
            reader.Dispose();
            throw new ArgumentException($"{reader.Name} is a recording of {RecordingFormat.Buses[reader.Bus]}. Replay it with Replay{reader.Bus}Connection.", nameof(reader));
        }
    }

    /// <summary>Whether each wait must be as long as the recorded one, since a chip needs its time. If false, waits only move the clock.</summary>
    public bool CompareWaits { get; init; } = true;

    /// <summary>Whether every transfer has been played.</summary>
    public bool IsComplete
    {
        get
        {
            lock (_gate)
            {
                return Peek() == null;
            }
        }
    }

    /// <summary>The time that the app saw at this point of the recording.</summary>
    public long Milliseconds
    {
        get
        {
            lock (_gate)
            {
                if (Peek(stopAtClock: true) is { Call: RecordedCall.Clock })
                {
                    Consume();
                }

                return _microseconds / 1000;
            }
        }
    }

    /// <summary>The step of the clock that the recording was made by, or -1 if it does not say.</summary>
    public int ClockStepMilliseconds => ReadNotes().ClockStepMilliseconds;

    /// <summary>The limit of the connection that the recording was made on, or <see cref="int.MaxValue"/> if it gives none.</summary>
    public int MaxTransferBytes => ReadNotes().MaxTransferBytes;

    /// <inheritdoc/>
    public void Wait(int milliseconds)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(milliseconds);
        lock (_gate)
        {
            if (CompareWaits)
            {
                Play(new(RecordedCall.Wait) { Argument = milliseconds });
            }
            else
            {
                _microseconds += milliseconds * 1000L;
            }
        }
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count) => Play(new(RecordedCall.Read), buffer.AsSpan(offset, count));

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => Play(new(RecordedCall.Write) { Written = new(buffer, offset, count) });

    /// <summary>Ends a test: throws unless the whole recording was played with no mismatch. It also works after <see cref="Dispose"/>.</summary>
    /// <exception cref="ReplayMismatchException">A call differed, or one was never made.</exception>
    public void VerifyComplete()
    {
        lock (_gate)
        {
            if (Peek() is { } unplayed)
            {
                throw new ReplayMismatchException(_reader.Name, unplayed.LineNumber, RecordingFormat.Request(unplayed), "no further call");
            }
        }
    }

    /// <summary>Closes the recording. It never throws: see <see cref="VerifyComplete"/>.</summary>
    public void Dispose()
    {
        GC.SuppressFinalize(this);
        lock (_gate)
        {
            try
            {
                Peek();
            }
            catch (Exception error) when (error == _failure)
            {
                // It is kept for VerifyComplete.
            }

            _disposed = true;
            _reader.Dispose();
        }
    }

    /// <summary>The recording's name.</summary>
    public override string ToString() => $"Replay of {_reader.Name}";

    private protected void PlayWriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Play(new(RecordedCall.WriteRead) { Written = new(write, writeOffset, writeCount) }, read.AsSpan(readOffset, readCount));

    /// <summary>Matches a call with the next event. Returns how many bytes it read, or -1 if it was refused.</summary>
    private protected int Play(RecordedEvent actual, Span<byte> into = default)
    {
        lock (_gate)
        {
            actual.ReadCount = into.Length;
            RecordedEvent expected = Match(actual);
            int count = Math.Min(into.Length, expected.Read.Length);
            expected.Read.Span[..count].CopyTo(into);
            if (count < expected.Read.Length)
            {
                expected.Read = expected.Read[count..];
                _next = expected;
            }

            return expected.Refused ? -1 : count;
        }
    }

    /// <summary>Plays a call that a <c>finally</c> block makes. It must not hide the mismatch that led there, nor fail after <see cref="Dispose"/>.</summary>
    private protected void PlayRelease()
    {
        lock (_gate)
        {
            if (_failure == null && !_disposed)
            {
                Play(new(RecordedCall.Release));
            }
        }
    }

    /// <summary>Takes the next event, which must be this call. It throws the recorded error, if there is one.</summary>
    private protected RecordedEvent Match(RecordedEvent actual)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            RecordedEvent? expected = Peek();
            if (expected == null || !Matches(expected, actual))
            {
                string wanted = expected == null ? "the end of the recording" : RecordingFormat.Request(expected);
                throw _failure = new ReplayMismatchException(_reader.Name, expected?.LineNumber ?? _lineNumber, wanted, RecordingFormat.Request(actual));
            }

            Consume();
            if (expected.Error is { } error)
            {
                throw new ConnectionException(error.Kind, error.Message) { MayHaveLanded = error.MayHaveLanded };
            }

            return expected;
        }
    }

    // The size of a stream's buffer and what is left of a deadline never reach the chip.
    private bool Matches(RecordedEvent expected, RecordedEvent actual) =>
        expected.Call == actual.Call
        && ((expected.Reads && _reader.Bus.IsStream())
            || (expected.Written.Span.SequenceEqual(actual.Written.Span)
                && expected.Arguments.Span.SequenceEqual(actual.Arguments.Span)
                && (expected.ReadCount, expected.Argument, expected.Settings) == (actual.ReadCount, actual.Argument, actual.Settings)));

    /// <summary>The next event that a call must match, passing over those that none need.</summary>
    private RecordedEvent? Peek(bool stopAtClock = false)
    {
        if (_failure != null)
        {
            throw _failure;
        }

        while (!_disposed && (_next ??= ReadNext()) is { } next
            && (next.Call == RecordedCall.Given || (next.Call == RecordedCall.Clock && !stopAtClock) || (next.Call == RecordedCall.Wait && !CompareWaits)))
        {
            Consume();
        }

        return _next;
    }

    // A note stands where the app asked, so looking at the next event reads it.
    private RecordingReader ReadNotes()
    {
        lock (_gate)
        {
            Peek(stopAtClock: true);
            return _reader;
        }
    }

    private RecordedEvent? ReadNext()
    {
        try
        {
            return _reader.Read();
        }
        catch (Exception error) when (error is RecordingFormatException or IOException)
        {
            _failure = error;
            throw;
        }
    }

    private void Consume()
    {
        _microseconds = Math.Max(_microseconds, _next!.Microseconds);
        _lineNumber = _next.LineNumber;
        _next = null;
    }
}
