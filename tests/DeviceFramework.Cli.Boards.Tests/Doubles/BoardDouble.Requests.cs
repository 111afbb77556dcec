using System.Text;

namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>The firmware's receiver (WireProtocol_Message.c) and its commands (Debugger.cpp).</summary>
internal sealed partial class BoardDouble
{
    private const uint Quiet = 0x10000, Stopped = 0x80000000;

    private readonly List<byte> _input = [];
    private long _inputExpires;

    public enum Loss
    {
        None,
        Request,
        EndOfRequest,
        Reply,
    }

    public FlashDouble Flash { get; set; } = FlashDouble.Esp32();

    public List<(string Name, ushort[] Version, uint Checksum)> NativeAssemblies { get; } =
    [
        ("mscorlib", [100, 5, 0, 24], 0x1549C856),
        .. Enumerable.Range(0, 8).Select(index => ($"Other{index}", new ushort[] { 100, 0, 0, 1 }, 0x100u + (uint)index)),
        ("System.Device.I2c", [100, 0, 0, 2], 0xFA806D33),
    ];

    /// <summary>Given a command and how many of that kind came before, says what the line loses.</summary>
    public Func<uint, int, Loss> Loses { get; set; } = (_, _) => Loss.None;

    public List<uint> Commands { get; } = [];

    public List<uint> Reboots { get; } = [];

    /// <summary>The debugger's conditions that the host has set.</summary>
    public uint Conditions { get; private set; }

    private static byte[] Field(string text, int size) => Encoding.ASCII.GetBytes(text.PadRight(size, '\0'));

    private static byte[] Version(params ushort[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];

    private void Receive(byte[] bytes)
    {
        // Firmware that is built with CRCs takes nothing less.
        Assert.Equal("NFPKTV1\0"u8, bytes.AsSpan(0, 8));
        Assert.Equal(PeDouble.Crc([.. bytes[..8], 0, 0, 0, 0, .. bytes[12..32]]), BitConverter.ToUInt32(bytes, 8));
        Assert.Equal(PeDouble.Crc(bytes[32..]), BitConverter.ToUInt32(bytes, 12));
        Assert.Equal(bytes.Length - 32, BitConverter.ToInt32(bytes, 28));
        Assert.InRange(bytes.Length - 32, 0, Flash.PacketSize);

        uint command = BitConverter.ToUInt32(bytes, 16);
        Loss loss = Loses(command, Commands.Count(earlier => earlier == command));
        Commands.Add(command);
        if (loss == Loss.Request)
        {
            return;
        }

        // For 5 s, whatever comes is taken as the rest of an unfinished request.
        if (_input.Count == 0 || clock.Milliseconds >= _inputExpires)
        {
            _input.Clear();
            _inputExpires = clock.Milliseconds + 5000;
        }

        _input.AddRange(loss == Loss.EndOfRequest ? bytes[..^4] : bytes);
        byte[] request = [.. _input];
        int length = 32 + BitConverter.ToInt32(request, 28);
        if (request.Length >= length)
        {
            _input.Clear();
            Answer(BitConverter.ToUInt32(request, 16), BitConverter.ToUInt16(request, 20), request[32..length], loss == Loss.Reply);
        }
    }

    private void Answer(uint command, ushort sequence, byte[] payload, bool replyIsLost)
    {
        uint Word(int index) => BitConverter.ToUInt32(payload, 4 * index);
        void Reply(byte[] answer) => SendReply(replyIsLost ? [] : Packet(command, answer, 0xA003, sequence, UsesCrcs));

        switch (command)
        {
            case 0:
                // From the host, and without the flag that stops the program.
                Assert.Equal(Hex.Bytes("02 00 01 00 00 00 00 00"), payload);
                _pinged = true;
                Reply(FlashDouble.Words(InBooter ? 0x10001u : 0x10000u, (Flash.PacketSize == 512 ? 0x200u : 0x100u) | (HasExited ? 4u : 0u)));
                _waitsForHost = false;
                break;
            case 3:
                Assert.Equal(payload.Length - 8, (int)Word(1));
                Reply(FlashDouble.Words(Flash.Write(Word(0), payload[8..])));
                break;
            case 4:
                Reply(FlashDouble.Words(Flash.Crc(Word(0), (int)Word(1))));
                break;
            case 5:
                Assert.True((Conditions & Stopped) != 0, "The running program's flash was erased.");
                _busyUntil = clock.Milliseconds + (Word(1) / 1024 * 20);
                Reply(FlashDouble.Words(Flash.Erase(Word(0), (int)Word(1))));
                break;
            case 7:
                Reboot(Word(0), replyIsLost ? [] : Packet(7, [], 0xA003, sequence, UsesCrcs));
                break;
            case 0xC:
                Reply(Flash.Map);
                break;
            case 0x20001:
                // The reply goes out before the change takes effect.
                Reply(FlashDouble.Words((Conditions | Word(0)) & ~Word(1)));
                Conditions = (Conditions | Word(0)) & ~Word(1);
                break;
            default:
                Assert.Equal(0x20008u, command);
                Reply(Capability(payload[0], first: payload[2], count: payload[3]));
                break;
        }
    }

    private byte[] Capability(byte kind, int first, int count)
    {
        switch (kind)
        {
            case 7:
                return [.. Version(1, 12, 4, 289), .. Field("MinSizeRel build", 128), .. Field(Flash.Target, 32), .. Field("PLATFORM", 32)];
            case 9:
                return FlashDouble.Words((uint)NativeAssemblies.Count);
            default:
                Assert.Equal(8, kind);
                Assert.InRange(count * 140, 1, Flash.PacketSize);
                return [.. NativeAssemblies.Skip(first).Take(count).SelectMany(native =>
                    FlashDouble.Words(native.Checksum).Concat(Version(native.Version)).Concat(Field(native.Name, 128)))];
        }
    }

    private void Reboot(uint options, byte[] acknowledgement)
    {
        Reboots.Add(options);
        Do("the end of the earlier run\r\nand half a li");
        Do(Exit);
        SendReply(AcknowledgesReboot ? acknowledgement : acknowledgement[..20]);
        Do(Reset);
        _waitsForHost = (options & 4) != 0;

        // A program that does not wait has printed its first words before any host can answer.
        if (!_waitsForHost && _steps.TryPeek(out object first) && first is string and not (Exit or Reset or Unplug))
        {
            Do(_steps.Dequeue());
        }
    }
}
