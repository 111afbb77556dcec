namespace DeviceFramework.BoardProtocol;

/// <summary>A conversation with nanoCLR over Wire Protocol: pings, requests and their replies, restarts and the exit.</summary>
public sealed class BoardLink : IDisposable
{
    private const uint FromClr = 0x00010000;
    private const uint FromBooter = 0x00010001;
    private const uint FromHost = 0x00010002;
    private const uint ProgramHasExited = 0x4;
    private const uint RebootClrOnly = 2;
    private const uint RebootWaitsForHost = 4;
    private const int Attempts = 4;

    private static readonly TimeSpan PingLimit = TimeSpan.FromMilliseconds(500);

    // The firmware waits 5 s for the rest of a request. If we repeated one sooner, it could take our bytes for that rest.
    private static readonly TimeSpan ReplyLimit = TimeSpan.FromSeconds(6);

    private readonly WireChannel _channel;
    private readonly IReadOnlyList<int> _baudRates;
    private WirePacket? _request;
    private WirePacket? _reply;
    private WirePacket? _pingReply;
    private ushort _sequence;
    private bool _isListening;
    private bool _heardText;
    private bool _awaitingRestart;

    public BoardLink(WireChannel channel, IReadOnlyList<int> baudRates)
    {
        _channel = channel;
        _baudRates = baudRates;
        channel.OnPacket = TakePacket;
        channel.OnLine = TakeLine;
    }

    /// <summary>The rates that nf-debugger tries, in its order.</summary>
    public static IReadOnlyList<int> UsualBaudRates { get; } = [921600, 460800, 115200];

    public Action<TextLine>? OnLine { get; set; }

    /// <summary>Called when the runtime announces that it is starting.</summary>
    public Action? OnStart { get; set; }

    public bool ProgramExited { get; private set; }

    public string Name => _channel.Name;

    public int BaudRate => _channel.BaudRate;

    /// <summary>Pings at each baud rate until the board answers. From then on it sends its text as packets.</summary>
    public bool Connect(TimeSpan limit)
    {
        _isListening = true;
        long started = _channel.Time.GetTimestamp();
        for (int turn = 0; _channel.Time.GetElapsedTime(started) < limit; turn++)
        {
            if (!_channel.HeardPacket)
            {
                _channel.SwitchTo(_baudRates[turn % _baudRates.Count]);
            }

            // A program that prints flat out garbles every reply. But text in packets shows that a ping was heard.
            _heardText = false;
            SendPing();
            _channel.Listen(() => _pingReply != null, PingLimit);
            if (_pingReply?.Word(0) == FromBooter)
            {
                throw new IOException(
                    $"The board on {Name} is in nanoBooter, where no program runs. Reset it, or give it firmware with 'devfw flash'.");
            }

            if (_pingReply != null || _heardText)
            {
                return true;
            }
        }

        if (!_channel.HeardPacket)
        {
            _channel.SwitchTo(_baudRates[0]);
        }

        return false;
    }

    /// <summary>The largest payload that the firmware takes.</summary>
    public int ReadPacketSize()
    {
        WirePacket reply = _pingReply ?? Ask(WireCommand.Ping, WirePacket.Words(FromHost, 0), replySize: 8).Packet;
        return (reply.Word(1) & 0xF00) switch
        {
            0x200 => 512,
            0x300 => 256,
            0x400 => 128,
            _ => WirePacket.MaxPayloadSize,
        };
    }

    /// <summary>Sends a request, and again if no reply comes. Throws if the board refuses it or never answers.</summary>
    /// <param name="command">What to ask. It must be safe to repeat.</param>
    /// <param name="payload">Its arguments.</param>
    /// <param name="replySize">A reply with a smaller payload is taken for damaged.</param>
    /// <param name="work">How long the board may need for it.</param>
    public WireReply Ask(WireCommand command, byte[] payload, int replySize, TimeSpan work = default)
    {
        // Each attempt has the same number, so that a late reply counts too.
        _request = Request(command, payload);
        _reply = null;
        for (int attempt = 1; attempt <= Attempts; attempt++)
        {
            _channel.Send(_request);

            // These requests are the ones that silence a program. Until then their replies are garbled, and waiting is no use.
            if (command == WireCommand.ChangeConditions && !_channel.Listen(() => _reply != null, PingLimit) && _channel.HeardDamage)
            {
                continue;
            }

            _channel.Listen(() => _reply != null, ReplyLimit + work);
            if (_reply != null && _reply.Traits.HasFlag(WireTraits.Refused))
            {
                throw new IOException($"The board on {Name} refused the command {command}.");
            }

            if (_reply != null && _reply.Payload.Length >= replySize)
            {
                return new WireReply(_reply, WasRepeated: attempt > 1);
            }

            _reply = null;
        }

        throw new IOException($"The board on {Name} did not answer the command {command}, though asked {Attempts} times.");
    }

    /// <summary>Restarts the runtime alone, which keeps a USB port open. No text of the earlier run is delivered.</summary>
    /// <remarks>The program waits for our ping, so none of its text is lost.</remarks>
    public void Restart()
    {
        Reboot(RebootClrOnly | RebootWaitsForHost);
        for (int attempt = 0; attempt < Attempts && !_channel.Listen(() => _pingReply != null || _heardText, ReplyLimit); attempt++)
        {
            SendPing();
        }
    }

    /// <summary>Restarts the runtime with no host attached, as after power-on.</summary>
    public void RestartAndLeave()
    {
        _isListening = false;
        Reboot(RebootClrOnly);
    }

    /// <inheritdoc cref="WireChannel.Listen"/>
    public bool Listen(Func<bool> until, TimeSpan limit) => _channel.Listen(until, limit);

    /// <inheritdoc cref="WireChannel.Finish"/>
    public LineDamage Finish() => _channel.Finish();

    public void Dispose() => _channel.Dispose();

    // The proof of a restart is the runtime's announcement. The acknowledgement is often cut short or garbled.
    private void Reboot(uint options)
    {
        _awaitingRestart = true;
        for (int attempt = 0; attempt < Attempts && _awaitingRestart; attempt++)
        {
            _channel.Send(Request(WireCommand.Reboot, WirePacket.Words(options)));
            _channel.Listen(() => !_awaitingRestart, ReplyLimit);
        }

        if (_awaitingRestart)
        {
            throw new IOException($"The board on {Name} did not restart when asked. Reset it.");
        }
    }

    private WirePacket Request(WireCommand command, byte[] payload) => new(command, ++_sequence, 0, WireTraits.NoCaching, payload);

    private void SendPing() => _channel.Send(Request(WireCommand.Ping, WirePacket.Words(FromHost, 0)));

    private void TakePacket(WirePacket packet)
    {
        if (packet.Traits.HasFlag(WireTraits.Reply))
        {
            TakeReply(packet);
        }
        else if ((packet.Traits & ~WireTraits.NoCaching) == WireTraits.NeedsNoReply)
        {
            _heardText |= packet.Command == WireCommand.Text;
            ProgramExited |= packet.Command == WireCommand.ProgramExit;
            if (packet.Command == WireCommand.Ping)
            {
                TakeAnnouncement();
            }
        }
    }

    private void TakeReply(WirePacket reply)
    {
        if (reply.Command == _request?.Command && reply.ReplyTo == _request.Sequence)
        {
            _reply = reply;
        }

        // The reply to any of our pings will do: a slow board answers one after we have sent the next.
        if (reply is { Command: WireCommand.Ping, Payload.Length: >= 8 } && reply.Word(0) is FromClr or FromBooter)
        {
            _pingReply = reply;
            ProgramExited |= (reply.Word(1) & ProgramHasExited) != 0;
        }
    }

    // A runtime that starts has forgotten the host (Debugger_Discovery in nf-interpreter). Unless pinged again it sends no text.
    private void TakeAnnouncement()
    {
        _channel.FlushText();
        _channel.ExcuseDamage();
        _awaitingRestart = false;
        _heardText = false;
        _pingReply = null;
        ProgramExited = false;
        if (_isListening)
        {
            SendPing();
        }

        OnStart?.Invoke();
    }

    private void TakeLine(TextLine line)
    {
        if (!_awaitingRestart)
        {
            OnLine?.Invoke(line);
        }
    }
}

/// <param name="Packet">The board's reply.</param>
/// <param name="WasRepeated">Whether the request was sent more than once, so that the board may have done it twice.</param>
public readonly record struct WireReply(WirePacket Packet, bool WasRepeated);
