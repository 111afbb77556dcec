using System.Text;

namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for a board's firmware, as nf-interpreter's Debugger.cpp and Info.cpp describe it, and for its port.</summary>
internal sealed class BoardDouble(ClockDouble clock) : IBoardPort
{
    /// <summary>A step of <see cref="Program"/>.</summary>
    public const string Exit = "<exit>", Reset = "<reset>", Unplug = "<unplug>";

    private readonly Queue<byte> _output = new();
    private Queue<object> _steps;
    private bool _pinged;

    public int BaudRate { get; set; }

    public int FirmwareBaudRate { get; set; } = 921600;

    public bool SpeaksWireProtocol { get; set; } = true;

    /// <summary>An ESP32 prints plain text until it is pinged. An STM32's goes to its trace pin.</summary>
    public bool PrintsPlainText { get; set; }

    public bool UsesCrcs { get; set; }

    public bool InBooter { get; set; }

    public bool AcknowledgesReboot { get; set; } = true;

    public int MaxReadBytes { get; set; } = 4096;

    /// <summary>What it does, a step for each read that finds nothing waiting: text to print, or raw bytes.</summary>
    public List<object> Program { get; } = [];

    /// <summary>How many steps it had done before the host came.</summary>
    public int StepsDone { get; set; }

    public List<uint> Reboots { get; } = [];

    public int BytesReceived { get; private set; }

    public bool IsOpen { get; set; }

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
        if (_output.Count == 0 && BaudRate == FirmwareBaudRate && _steps.TryDequeue(out object step))
        {
            Do(step);
        }

        int count = Math.Min(_output.Count, Math.Min(MaxReadBytes, buffer.Length));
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
        else if (SpeaksWireProtocol)
        {
            // Firmware that is built with CRCs takes nothing less.
            Assert.Equal("NFPKTV1\0"u8, bytes.AsSpan(0, 8));
            Assert.Equal(PeDouble.Crc([.. bytes[..8], 0, 0, 0, 0, .. bytes[12..32]]), BitConverter.ToUInt32(bytes, 8));
            Assert.Equal(PeDouble.Crc(bytes[32..]), BitConverter.ToUInt32(bytes, 12));
            Assert.Equal(bytes.Length - 32, BitConverter.ToInt32(bytes, 28));
            Answer(BitConverter.ToUInt32(bytes, 16), BitConverter.ToUInt16(bytes, 20), bytes[32..]);
        }
    }

    public void Dispose() => IsOpen = false;

    private void Answer(uint command, ushort sequence, byte[] payload)
    {
        if (command == 0)
        {
            // From the host, and without the flag that stops the program.
            Assert.Equal(Hex.Bytes("02 00 01 00 00 00 00 00"), payload);
            _pinged = true;
            Send(Packet(0, [(byte)(InBooter ? 1 : 0), 0, 1, 0, 0, 1, 0, 0], 0x8003, sequence, UsesCrcs));
            return;
        }

        Assert.Equal(7u, command);
        Reboots.Add(BitConverter.ToUInt32(payload));
        Do("the end of the earlier run\r\nand half a li");
        Do(Exit);
        Send(AcknowledgesReboot ? Packet(7, [], 0x8003, sequence, UsesCrcs) : []);
        Do(Reset);
    }

    private void Do(object step)
    {
        switch (step)
        {
            case Exit:
                Send(Packet(9, [], crcs: UsesCrcs));
                break;
            case Reset:
                _pinged = false;
                _steps = new Queue<object>(Program);
                Send(Packet(0, [], crcs: UsesCrcs, signature: "NFDBGV1\0"));
                break;
            case Unplug:
                throw new IOException("Input/output error");
            case string text:
                byte[] bytes = Encoding.UTF8.GetBytes(text);
                Send(_pinged ? bytes.Chunk(81).SelectMany(piece => Packet(1, piece, crcs: UsesCrcs)) : PrintsPlainText ? bytes : []);
                break;
            default:
                Send((byte[])step);
                break;
        }
    }

    private void Send(IEnumerable<byte> bytes) => bytes.ToList().ForEach(_output.Enqueue);
}

/// <summary>Stands in for the operating system's serial ports, throwing as System.IO.Ports does.</summary>
internal sealed class PortsDouble(ClockDouble clock) : IBoardPorts
{
    public Dictionary<string, BoardDouble> Boards { get; } = [];

    public bool Busy { get; set; }

    public bool Permitted { get; set; } = true;

    /// <summary>How many attempts find the port gone, as after a USB board's reset.</summary>
    public int AbsentFor { get; set; }

    public int Opened { get; private set; }

    public IReadOnlyList<string> List() => [.. Boards.Keys];

    public bool IsPermitted(string name) => Permitted;

    public IBoardPort Open(string name, int baudRate)
    {
        clock.Milliseconds += 1000;
        if (Busy || !Permitted || AbsentFor-- > 0 || !Boards.TryGetValue(name, out BoardDouble board))
        {
            throw new UnauthorizedAccessException($"Access to the port '{name}' is denied.");
        }

        Opened++;
        (board.BaudRate, board.IsOpen) = (baudRate, true);
        return board;
    }
}
