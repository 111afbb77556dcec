namespace DeviceFramework.BoardProtocol;

/// <summary>What was dropped while the line should have been clean.</summary>
public readonly record struct LineDamage(int Packets, int NoisyLines);

/// <summary>A board's port as packets and lines of text. It knows no command but text.</summary>
public sealed class WireChannel : IDisposable
{
    // The firmware writes replies and text from two threads with no lock, so our own request can damage both.
    private static readonly TimeSpan DisturbedFor = TimeSpan.FromSeconds(1);

    private readonly IBoardPort _port;
    private readonly CancellationToken _cancellation;
    private readonly WireDecoder _decoder;
    private readonly LineSplitter _packetText;
    private readonly LineSplitter _plainText;
    private readonly byte[] _buffer = new byte[4096];
    private long? _lastSent;
    private LineDamage _damage;
    private LineDamage _damageBeforeLastPacket;

    public WireChannel(IBoardPort port, string name, TimeProvider time, CancellationToken cancellation)
    {
        _port = port;
        _cancellation = cancellation;
        Name = name;
        Time = time;
        _packetText = new LineSplitter(line => OnLine?.Invoke(line));
        _plainText = new LineSplitter(TakePlainLine);
        _decoder = new WireDecoder(TakePacket, _plainText.Add, () => CountDamage(packets: 1, lines: 0));
    }

    public string Name { get; }

    public TimeProvider Time { get; }

    public int BaudRate => _port.BaudRate;

    /// <summary>Takes every sound packet, text too.</summary>
    public Action<WirePacket>? OnPacket { get; set; }

    public Action<TextLine>? OnLine { get; set; }

    /// <summary>Whether a sound packet has come, which proves the baud rate.</summary>
    public bool HeardPacket { get; private set; }

    /// <summary>Whether anything was dropped since the last <see cref="Send"/>.</summary>
    public bool HeardDamage { get; private set; }

    public void SwitchTo(int baudRate)
    {
        if (baudRate != _port.BaudRate)
        {
            // What came at one rate is no part of a line that comes at another.
            Finish();
            _port.BaudRate = baudRate;
        }
    }

    public void Send(WirePacket packet)
    {
        try
        {
            _port.Write(packet.ToBytes());
        }
        catch (Exception failure) when (IsLoss(failure))
        {
            throw Lost(failure);
        }

        _lastSent = Time.GetTimestamp();
        HeardDamage = false;
    }

    /// <summary>Delivers what comes until the condition holds, and says whether it did within the limit.</summary>
    public bool Listen(Func<bool> until, TimeSpan limit)
    {
        long started = Time.GetTimestamp();
        while (!until())
        {
            _cancellation.ThrowIfCancellationRequested();

            // One more read after the limit: on a busy host, the answer may have been waiting all along.
            bool isLate = Time.GetElapsedTime(started) >= limit;
            _decoder.Add(_buffer.AsSpan(0, Read()));
            if (isLate)
            {
                return until();
            }
        }

        return true;
    }

    /// <summary>Delivers unfinished lines.</summary>
    public void FlushText()
    {
        _plainText.Flush();
        _packetText.Flush();
    }

    /// <summary>Forgets the damage since the last sound packet. A reset cuts a packet, and a boot ROM has its own baud rate.</summary>
    public void ExcuseDamage() => _damage = _damageBeforeLastPacket;

    /// <summary>Delivers unfinished lines, and gives the damage that only the cable explains.</summary>
    public LineDamage Finish()
    {
        LineDamage damage = _damage;
        _decoder.Flush();
        FlushText();
        _damage = damage;
        return damage;
    }

    public void Dispose() => _port.Dispose();

    private static bool IsLoss(Exception failure) => failure
        is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException or TimeoutException;

    private static bool IsNoise(char character) =>
        character == '\uFFFD' || (char.IsControl(character) && character is not ('\t' or '\e'));

    private IOException Lost(Exception failure) => new($"Lost the connection to {Name}: {failure.Message}", failure);

    private int Read()
    {
        try
        {
            return _port.Read(_buffer);
        }
        catch (Exception failure) when (IsLoss(failure))
        {
            throw Lost(failure);
        }
    }

    private void TakePacket(WirePacket packet)
    {
        // Whatever came between packets is over. Before the first packet, it may be the end of one that we came too late for.
        bool isFirst = !HeardPacket;
        HeardPacket = true;
        _plainText.Flush();
        if (isFirst)
        {
            _damage = default;
        }

        OnPacket?.Invoke(packet);
        _damageBeforeLastPacket = _damage;
        if (packet.Command == WireCommand.Text && !packet.Traits.HasFlag(WireTraits.Reply))
        {
            _packetText.Add(packet.Payload);
        }
    }

    private void TakePlainLine(TextLine line)
    {
        // Beside packets, plain text is an ESP32 starting up or a crash dump. What is not readable, or has no end, is noise.
        if (HeardPacket && (line.End == LineEnd.None || line.Text.Any(IsNoise)))
        {
            CountDamage(packets: 0, lines: 1);
        }
        else
        {
            OnLine?.Invoke(line);
        }
    }

    private void CountDamage(int packets, int lines)
    {
        HeardDamage = true;
        if (_lastSent is not { } sent || Time.GetElapsedTime(sent) >= DisturbedFor)
        {
            _damage = new LineDamage(_damage.Packets + packets, _damage.NoisyLines + lines);
        }
    }
}
