using System.Buffers.Binary;

namespace DeviceFramework.Captures;

/// <summary>How a chip with 16-bit commands, such as Sensirion's, gives a measurement.</summary>
public sealed record CommandMap
{
    /// <summary>Whether the read that follows this command is a measurement.</summary>
    public required Func<int, bool> IsMeasurement { get; init; }

    /// <summary>The bytes of a whole measurement.</summary>
    public required int ReplyBytes { get; init; }

    /// <summary>The bytes of one value and its checksum. Of a reply that was cut short, only whole words count.</summary>
    public int WordBytes { get; init; } = 3;

    /// <inheritdoc cref="RegisterMap.I2cAddresses"/>
    public IReadOnlyList<int> I2cAddresses { get; init; } = [];
}

/// <summary>Feeds the driver of a chip with commands, from an I2C trace or from its replies as raw or hex bytes.</summary>
public sealed class CommandFeed : CaptureFeed
{
    private const int NotSeen = -1;
    private const int NotACommand = -2;

    private readonly CommandMap _map;
    private readonly I2cFilter _filter;
    private readonly Queue<byte> _plainBytes = new();
    private int _command = NotSeen;
    private byte[] _reply = [];
    private bool _hasTraffic;
    private string? _otherKind;

    /// <summary>Reads nothing yet.</summary>
    public CommandFeed(Capture capture, CommandMap map)
        : base(capture)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(map.WordBytes);
        ArgumentOutOfRangeException.ThrowIfLessThan(map.ReplyBytes, map.WordBytes);
        (_map, _filter) = (map, new I2cFilter(capture, map.I2cAddresses));
    }

    /// <summary>Whether the current measurement has this word, counted from 0. A value that the driver works out from another is not a reading.</summary>
    public bool Has(int word)
    {
        Start();
        return _reply.Length >= (word + 1) * _map.WordBytes;
    }

    /// <summary>The connection for the driver.</summary>
    /// <param name="model">A simulated connection to the chip's model.</param>
    public II2cConnection Over(II2cConnection model) => new FedI2cConnection(model, new Overlay(this));

    private protected override bool Advance()
    {
        while (_plainBytes.Count < _map.ReplyBytes && NextTransfer() is { } transfer)
        {
            Line = transfer.Line;
            if (transfer is SerialTransfer plain && double.IsNaN(plain.Microseconds))
            {
                Array.ForEach(plain.Data, _plainBytes.Enqueue);
            }
            else if (transfer is not I2cTransfer i2c || !_filter.Accepts(i2c))
            {
                _otherKind = KindOf(transfer);
            }
            else if (Take(i2c))
            {
                return true;
            }
        }

        if (_plainBytes.Count >= _map.ReplyBytes)
        {
            _reply = [.. Enumerable.Range(0, _map.ReplyBytes).Select(_ => _plainBytes.Dequeue())];
            return true;
        }

        if (_plainBytes.Count > 0)
        {
            Capture.Warn(Line, $"skipped the last {_plainBytes.Count} bytes: a reply has {_map.ReplyBytes}.");
        }

        return false;
    }

    private protected override string WhyNone() =>
        _hasTraffic ? "no measurement command in it is answered. Is it another chip's?"
        : _filter.WhyNone() ?? $"it has {_otherKind ?? "no whole reply"}, but this chip needs a sigrok trace of I2C, or its replies as bytes.";

    private static int CommandOf(ReadOnlySpan<byte> data) => data.Length < 2 ? NotACommand : BinaryPrimitives.ReadUInt16BigEndian(data);

    private bool Take(I2cTransfer transfer)
    {
        _hasTraffic = true;
        if (!transfer.IsRead)
        {
            _command = CommandOf(transfer.Data);
            return false;
        }

        // A capture may start between a command and its reply. Then only the length tells.
        _reply = transfer.Data[..(Math.Min(transfer.Data.Length, _map.ReplyBytes) / _map.WordBytes * _map.WordBytes)];
        return _command == NotSeen ? transfer.Data.Length == _map.ReplyBytes : _reply.Length > 0 && IsMeasurement(_command);
    }

    private bool IsMeasurement(int command) => command >= 0 && _map.IsMeasurement(command);

    private sealed class Overlay(CommandFeed feed) : IOverlay
    {
        private int _command = NotSeen;

        public void Wrote(ReadOnlySpan<byte> data) => _command = data.IsEmpty ? _command : CommandOf(data);

        public void Replace(Span<byte> answer)
        {
            if (feed.IsMeasurement(_command))
            {
                feed.Start();
                feed.RequireMeasurement();
                feed._reply.AsSpan(0, Math.Min(answer.Length, feed._reply.Length)).CopyTo(answer);
            }
        }
    }
}
