using System.Text;

namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for a board and its port: here its program and its output, with the bad habits of the real firmware.</summary>
internal sealed partial class BoardDouble(ClockDouble clock) : IBoardPort
{
    /// <summary>A step of <see cref="Program"/>.</summary>
    public const string Exit = "<exit>", Reset = "<reset>", Unplug = "<unplug>";

    private readonly Queue<byte> _output = new();
    private Queue<object> _steps;
    private bool _pinged;
    private bool _waitsForHost;
    private long _busyUntil;
    private long _sleepsUntil;

    public int BaudRate { get; set; }

    public int FirmwareBaudRate { get; set; } = 921600;

    public bool SpeaksWireProtocol { get; set; } = true;

    /// <summary>An ESP32 prints plain text until it is pinged. An STM32's goes to its trace pin.</summary>
    public bool PrintsPlainText { get; set; }

    /// <summary>Its program prints without a pause, so every reply is mixed byte for byte with a packet of text.</summary>
    public bool PrintsFlatOut { get; set; }

    public bool UsesCrcs { get; set; }

    public bool InBooter { get; set; }

    public bool HasExited { get; set; }

    /// <summary>If not, the restart cuts the acknowledgement short.</summary>
    public bool AcknowledgesReboot { get; set; } = true;

    /// <summary>It hears nothing before this time, as after a reset.</summary>
    public long DeafUntil { get; set; }

    /// <summary>How long each reply takes to reach the host.</summary>
    public int LatencyMilliseconds { get; set; }

    public int MaxReadBytes { get; set; } = 4096;

    /// <summary>What it does, a step for each read that finds nothing waiting: text to print, raw bytes, or a time to sleep.</summary>
    public List<object> Program { get; } = [];

    /// <summary>If set, it gives the steps after a restart, from the image in flash.</summary>
    public Func<byte[], IEnumerable<object>> Loader { get; set; }

    /// <summary>How many steps it had done before the host came.</summary>
    public int StepsDone { get; set; }

    public int BytesReceived { get; private set; }

    public bool IsOpen { get; set; }

    /// <summary>Whether its program runs, and can be heard.</summary>
    public bool IsRunning => Conditions == 0 && !_waitsForHost;

    public static byte[] Packet(uint command, byte[] payload, uint flags = 0x2001, ushort replyTo = 0, bool crcs = false, string signature = "NFPKTV1\0")
    {
        byte[] header =
        [
            .. Encoding.ASCII.GetBytes(signature), 0, 0, 0, 0, .. BitConverter.GetBytes(crcs ? PeDouble.Crc(payload) : 0), .. BitConverter.GetBytes(command),
            0x34, 0x12, .. BitConverter.GetBytes(replyTo), .. BitConverter.GetBytes(flags), .. BitConverter.GetBytes(payload.Length),
        ];
        BitConverter.GetBytes(crcs ? PeDouble.Crc(header) : 0).CopyTo(header, 8);
        return [.. header, .. payload];
    }

    public static byte[] Text(string text, bool crcs = false) => Packet(1, Encoding.UTF8.GetBytes(text), crcs: crcs);

    public int Read(byte[] buffer)
    {
        _steps ??= new Queue<object>(Program.Skip(StepsDone));
        if (_output.Count == 0 && BaudRate == FirmwareBaudRate && IsRunning && clock.Milliseconds >= _sleepsUntil)
        {
            if (_steps.TryDequeue(out object step))
            {
                Do(step);
            }
            else if (PrintsFlatOut)
            {
                Do("busy\r\n");
                clock.Milliseconds += 100;
            }
        }

        int count = clock.Milliseconds < _busyUntil ? 0 : Math.Min(_output.Count, Math.Min(MaxReadBytes, buffer.Length));
        for (int index = 0; index < count; index++)
        {
            buffer[index] = _output.Dequeue();
        }

        clock.Milliseconds += count == 0 ? 100 : 0;
        return count;
    }

    public void Write(byte[] bytes)
    {
        BytesReceived += bytes.Length;
        if (BaudRate != FirmwareBaudRate)
        {
            Send([0xF8, 0x00, 0x9E, 0x0A, 0x80]);
        }
        else if (SpeaksWireProtocol && clock.Milliseconds >= DeafUntil && clock.Milliseconds >= _busyUntil)
        {
            Receive(bytes);
        }
    }

    public void Dispose() => IsOpen = false;

    private void Do(object step)
    {
        switch (step)
        {
            case Exit:
                HasExited = true;
                Send(Packet(9, [], flags: 1, crcs: UsesCrcs));
                break;
            case Reset:
                (_pinged, HasExited, Conditions, _sleepsUntil) = (false, false, 0, 0);
                _steps = new Queue<object>(Loader?.Invoke(Flash.Contents) ?? Program);
                Send(Packet(0, [], crcs: UsesCrcs));
                break;
            case Unplug:
                throw new IOException("Input/output error");
            case TimeSpan sleep:
                _sleepsUntil = clock.Milliseconds + (long)sleep.TotalMilliseconds;
                break;
            case string text:
                byte[] bytes = (Conditions & Quiet) != 0 ? [] : Encoding.UTF8.GetBytes(text);
                Send(_pinged ? bytes.Chunk(81).SelectMany(piece => Packet(1, piece, crcs: UsesCrcs)) : PrintsPlainText ? bytes : []);
                break;
            default:
                Send((byte[])step);
                break;
        }
    }

    // Two threads write to the port, with no lock.
    private void SendReply(byte[] reply)
    {
        _busyUntil = Math.Max(_busyUntil, clock.Milliseconds + LatencyMilliseconds);
        byte[] text = PrintsFlatOut && IsRunning ? Text("busy\r\n", UsesCrcs) : [];
        for (int index = 0; index < Math.Max(text.Length, reply.Length); index++)
        {
            Send(text.Skip(index).Take(1).Concat(reply.Skip(index).Take(1)));
        }
    }

    private void Send(IEnumerable<byte> bytes) => bytes.ToList().ForEach(_output.Enqueue);
}
