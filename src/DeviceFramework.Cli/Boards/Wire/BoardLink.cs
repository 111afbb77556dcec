using System.Buffers.Binary;

namespace DeviceFramework.Cli.Boards;

/// <summary>The little of Wire Protocol that it takes to hear a program: ping, restart, text and exit.</summary>
internal sealed class BoardLink : IDisposable
{
    private const uint FromBooter = 0x00010001;
    private const uint FromHost = 0x00010002;
    private const uint RebootClrOnly = 2;
    private const int Attempts = 3;

    // The rates that nf-debugger tries, in its order.
    private static readonly int[] BaudRates = [921600, 460800, 115200];
    private static readonly TimeSpan ReplyLimit = TimeSpan.FromMilliseconds(500);

    private readonly Job _job;
    private readonly string _name;
    private readonly int[] _baudRates;
    private readonly IBoardPort _port;
    private readonly WireDecoder _decoder;
    private readonly LineSplitter _packetText;
    private readonly LineSplitter _plainText;
    private readonly byte[] _buffer = new byte[4096];
    private WirePacket? _request;
    private WirePacket? _reply;
    private ushort _sequence;
    private bool _heardPacket;
    private bool _awaitingRestart;
    private int _noisyLines;

    public BoardLink(Job job, string name, int? baudRate)
    {
        _job = job;
        _name = name;
        _baudRates = baudRate is { } only ? [only] : BaudRates;
        _port = Open(job.Workstation.Ports, name, _baudRates[0]);
        _packetText = new LineSplitter(Deliver);
        _plainText = new LineSplitter(TakePlainLine);
        _decoder = new WireDecoder(TakePacket, _plainText.Add);
    }

    public Action<TextLine>? OnLine { get; set; }

    /// <summary>Called when the runtime announces that it is starting.</summary>
    public Action? OnStart { get; set; }

    public bool ProgramExited { get; private set; }

    public int BaudRate => _port.BaudRate;

    /// <summary>Opens the port of a board that has just been reset, waiting for it to come back.</summary>
    public static BoardLink OpenWhenBack(Job job, string name, int? baudRate, TimeSpan limit)
    {
        long started = job.Workstation.Time.GetTimestamp();
        while (true)
        {
            try
            {
                return new BoardLink(job, name, baudRate);
            }
            catch (IOException) when (job.Workstation.Time.GetElapsedTime(started) < limit)
            {
                job.Cancellation.WaitHandle.WaitOne(100);
                job.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    /// <summary>Pings at each baud rate until the board answers. From then on it sends its text as packets.</summary>
    public bool Connect(TimeSpan limit)
    {
        long started = _job.Workstation.Time.GetTimestamp();
        do
        {
            foreach (int baudRate in _baudRates)
            {
                SwitchTo(baudRate);
                if (Ask(Ping()) is { } reply)
                {
                    return reply.Payload.Length >= 4 && BinaryPrimitives.ReadUInt32LittleEndian(reply.Payload) == FromBooter
                        ? throw new IOException($"The board on {_name} is in nanoBooter, where no program runs. Reset it, or give it firmware with 'devfw flash'.")
                        : true;
                }
            }
        }
        while (_job.Workstation.Time.GetElapsedTime(started) < limit);

        SwitchTo(_baudRates[0]);
        return false;
    }

    /// <summary>Restarts the runtime alone, which keeps a USB port open. No text of the earlier run is delivered.</summary>
    public void Restart()
    {
        _awaitingRestart = true;
        for (int attempt = 0; attempt < Attempts && _awaitingRestart; attempt++)
        {
            Ask(Request(WireCommand.Reboot, RebootClrOnly));
        }

        if (_awaitingRestart)
        {
            throw new IOException($"The board on {_name} did not restart when asked.");
        }
    }

    /// <summary>Delivers text until the condition holds, and says whether it did within the limit.</summary>
    public bool Listen(Func<bool> until, TimeSpan limit)
    {
        long started = _job.Workstation.Time.GetTimestamp();
        while (!until())
        {
            _job.Cancellation.ThrowIfCancellationRequested();
            if (_job.Workstation.Time.GetElapsedTime(started) >= limit)
            {
                return false;
            }

            _decoder.Add(_buffer.AsSpan(0, Use(() => _port.Read(_buffer))));
        }

        return true;
    }

    /// <summary>Delivers unfinished lines, and tells the user of what was dropped.</summary>
    public void Finish()
    {
        _decoder.Flush();
        FlushText();
        if (_decoder.DamagedPackets + _noisyLines > 0)
        {
            _job.Terminal.Warn($"Dropped {_decoder.DamagedPackets} damaged packet(s) and {_noisyLines} line(s) of noise from {_name}. Check the cable and --baud.");
        }
    }

    public void Dispose() => _port.Dispose();

    private static IBoardPort Open(IBoardPorts ports, string name, int baudRate)
    {
        try
        {
            return ports.Open(name, baudRate);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            IReadOnlyList<string> all = ports.List();
            string reason = !all.Contains(name, StringComparer.OrdinalIgnoreCase) && !File.Exists(name)
                ? $"there is no such port. {(all.Count == 0 ? "This computer has none." : $"This computer has: {string.Join(", ", all)}.")}"
                : !ports.IsPermitted(name) ? "this user may not use it. 'devfw doctor' says how to change that."
                : failure is UnauthorizedAccessException ? "it is busy. Close the monitor, debugger or terminal that has it open."
                : failure.Message;
            throw new IOException($"Cannot open {name}: {reason}", failure);
        }
    }

    private void SwitchTo(int baudRate)
    {
        if (baudRate != _port.BaudRate)
        {
            // What came at one rate is no part of a line that comes at another.
            _decoder.Flush();
            FlushText();
            _port.BaudRate = baudRate;
        }
    }

    private WirePacket Ping() => Request(WireCommand.Ping, FromHost, 0);

    private WirePacket Request(WireCommand command, params uint[] words)
    {
        byte[] payload = new byte[4 * words.Length];
        for (int index = 0; index < words.Length; index++)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(payload.AsSpan(4 * index), words[index]);
        }

        return new WirePacket(command, ++_sequence, 0, WireTraits.NoCaching, payload);
    }

    private WirePacket? Ask(WirePacket request)
    {
        (_request, _reply) = (request, null);
        Send(request);
        Listen(() => _reply != null, ReplyLimit);
        return _reply;
    }

    private void Send(WirePacket packet) => Use(() =>
    {
        _port.Write(packet.ToBytes());
        return 0;
    });

    private int Use(Func<int> transfer)
    {
        try
        {
            return transfer();
        }
        catch (Exception failure) when (failure is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException or TimeoutException)
        {
            throw new IOException($"Lost the connection to {_name}: {failure.Message}", failure);
        }
    }

    private void TakePacket(WirePacket packet)
    {
        _heardPacket = true;
        if (packet.Traits.HasFlag(WireTraits.Refused))
        {
            return;
        }

        if (packet.Traits.HasFlag(WireTraits.Reply))
        {
            if (packet.Command == _request?.Command && packet.ReplyTo == _request.Sequence)
            {
                Answered(packet);
            }
        }
        else if (packet.Command == WireCommand.Text)
        {
            // Whatever came between packets is over, and is older than this text.
            _plainText.Flush();
            _packetText.Add(packet.Payload);
        }
        else if (packet.Command == WireCommand.ProgramExit)
        {
            ProgramExited = true;
        }
        else if (packet.Command == WireCommand.Ping && _request != null)
        {
            Started(packet);
        }
    }

    private void Answered(WirePacket answer)
    {
        _reply = answer;
        if (_awaitingRestart)
        {
            FlushText();
            (_awaitingRestart, ProgramExited) = (false, false);
        }
    }

    // A runtime that starts has forgotten the host (Debugger_Discovery in nf-interpreter). Unless pinged again it sends no packets of text.
    private void Started(WirePacket announcement)
    {
        if (_awaitingRestart)
        {
            // It did restart, though its acknowledgement was lost.
            Answered(announcement);
        }

        ProgramExited = false;
        Send(Ping());
        OnStart?.Invoke();
    }

    private void TakePlainLine(TextLine line)
    {
        // Beside packets, plain text is an ESP32 starting up or a crash dump. What is not readable, or has no end, is noise.
        if (_heardPacket && (line.End == LineEnd.None || line.Text.Any(character => character == '\uFFFD' || (char.IsControl(character) && character is not ('\t' or '\e')))))
        {
            _noisyLines++;
        }
        else
        {
            Deliver(line);
        }
    }

    private void Deliver(TextLine line)
    {
        if (!_awaitingRestart)
        {
            OnLine?.Invoke(line);
        }
    }

    private void FlushText()
    {
        _plainText.Flush();
        _packetText.Flush();
    }
}
