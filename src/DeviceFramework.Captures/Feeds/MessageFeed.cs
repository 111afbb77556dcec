namespace DeviceFramework.Captures;

/// <summary>How a chip on a serial line gives a measurement.</summary>
public sealed record MessageMap
{
    /// <summary>The driver's own <c>Frame</c>.</summary>
    public required Func<byte[], int, int, int> Frame { get; init; }

    /// <summary>Whether a valid message is a measurement, and not a command or an acknowledgement.</summary>
    public Func<byte[], bool> IsMeasurement { get; init; } = _ => true;

    /// <summary>The length of the longest message.</summary>
    public int MaxMessageBytes { get; init; } = 256;

    /// <summary>Whether messages are lines of text. Line ends between them are then not garbage, and the driver gets each with CR LF.</summary>
    public bool AreLines { get; init; }
}

/// <summary>Feeds the driver of a chip on a serial line, from raw or hex bytes or from either wire of a UART trace.</summary>
public sealed class MessageFeed : CaptureFeed
{
    private const string Garbage = "noise, a cut-off message or a bad checksum";

    private readonly MessageMap _map;
    private readonly MessageSplitter[] _wires;
    private MessageSplitter? _chipWire;
    private byte[] _message = [];
    private long _messages;
    private long _otherMessages;
    private bool _isAtEnd;
    private string? _otherKind;

    /// <summary>Reads nothing yet.</summary>
    public MessageFeed(Capture capture, MessageMap map)
        : base(capture)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(map.MaxMessageBytes);
        (_map, _wires) = (map, [new MessageSplitter(map), new MessageSplitter(map)]);
    }

    /// <summary>The connection for a driver that sends commands.</summary>
    /// <param name="model">A simulated connection to the chip's model.</param>
    public ISerialConnection Over(ISerialConnection model) => new OverModel(this, model);

    /// <summary>The connection for a driver that only listens, which needs no model. It gives each measurement once, in virtual time.</summary>
    public ISerialConnection Listen() => new Listener(this);

    private protected override bool Advance()
    {
        while (!_wires.Any(TakeMeasurement))
        {
            if (_isAtEnd)
            {
                ReportDropped("at the end");
                return false;
            }

            CapturedTransfer? transfer = NextTransfer();
            _isAtEnd = transfer == null;
            if (transfer is SerialTransfer serial)
            {
                Line = serial.Line;
                _wires[serial.IsTransmitLine ? 1 : 0].Add(serial.Data);
            }
            else if (transfer != null)
            {
                _otherKind = KindOf(transfer);
            }
            else if (_map.AreLines)
            {
                Array.ForEach(_wires, wire => wire.Add("\n"u8));
            }
        }

        ReportDropped("before a message");
        return true;
    }

    private protected override string WhyNone() =>
        _wires.Sum(wire => wire.Dropped) is > 0 and long dropped
            ? $"{dropped} bytes, read as {Capture.Format.ToString().ToLowerInvariant()}, are no valid message: {Garbage}, or another chip's."
        : _otherMessages > 0 ? $"none of its {_otherMessages} messages is a measurement."
        : $"it has {_otherKind ?? "no bytes"}, but this chip needs raw or hex bytes, or a sigrok trace of a UART.";

    private bool TakeMeasurement(MessageSplitter wire)
    {
        while (wire.Next(_isAtEnd) is { } message)
        {
            if (_map.IsMeasurement(message))
            {
                (_message, _chipWire) = (_map.AreLines ? [.. message, .. "\r\n"u8] : message, wire);
                _messages++;
                return true;
            }

            _otherMessages++;
        }

        return false;
    }

    // The other wire carries the host's commands, which need not pass for the chip's messages.
    private void ReportDropped(string where)
    {
        if (_chipWire is { Dropped: > 0 } wire)
        {
            Capture.Warn(Line, $"skipped {wire.Dropped} {(wire.Dropped == 1 ? "byte" : "bytes")} {where}: {Garbage}.");
            wire.Dropped = 0;
        }
    }

    private byte[] Current()
    {
        Start();
        RequireMeasurement();
        return _message;
    }

    private static int Serve(Queue<byte> ready, Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, ready.Count);
        for (int i = 0; i < count; i++)
        {
            buffer[i] = ready.Dequeue();
        }

        return count;
    }

    private sealed class OverModel(MessageFeed feed, ISerialConnection model) : FedConnection(model), ISerialConnection
    {
        private readonly MessageSplitter _answers = new(feed._map);
        private readonly Queue<byte> _ready = new();
        private readonly byte[] _chunk = new byte[1];

        public void UseDefaults(int baudRate = 9600) => model.UseDefaults(baudRate);

        public void Reopen() => model.Reopen();

        public void Write(byte[] buffer, int offset, int count) => model.Write(buffer, offset, count);

        public int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count), () => model.Read(_chunk, 0, 1));

        public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds) =>
            Read(buffer.AsSpan(offset, count), () => model.Read(_chunk, 0, 1, timeoutMilliseconds));

        // One message at a time, so that no copy of this measurement is left waiting for the next reading.
        private int Read(Span<byte> buffer, Func<int> readModel)
        {
            while (_ready.Count == 0 && !buffer.IsEmpty && readModel() is > 0 and int count)
            {
                _answers.Add(_chunk.AsSpan(0, count));
                if (_answers.Next() is { } answer)
                {
                    Array.ForEach(feed._map.IsMeasurement(answer) ? feed.Current() : answer, _ready.Enqueue);
                }
            }

            return Serve(_ready, buffer);
        }
    }

    private sealed class Listener(MessageFeed feed) : ISerialConnection, IClock
    {
        private readonly Queue<byte> _ready = new();
        private long _served;

        public long Milliseconds { get; private set; }

        public void Wait(int milliseconds) => Milliseconds += milliseconds;

        public void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException("A capture cannot answer a command. Feed it over a model.");

        public int Read(byte[] buffer, int offset, int count)
        {
            byte[] message = feed.Current();
            if (_served != feed._messages)
            {
                _served = feed._messages;
                Array.ForEach(message, _ready.Enqueue);
            }

            return Serve(_ready, buffer.AsSpan(offset, count));
        }

        // A read that will not wait is the driver dropping stale input, and the next message is not stale.
        public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
        {
            int read = timeoutMilliseconds == 0 ? 0 : Read(buffer, offset, count);
            Wait(read == 0 ? timeoutMilliseconds : 0);
            return read;
        }

        public void UseDefaults(int baudRate = 9600)
        {
        }

        public void Reopen()
        {
        }

        public void Dispose()
        {
        }
    }
}
