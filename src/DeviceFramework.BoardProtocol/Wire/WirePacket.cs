using static System.Buffers.Binary.BinaryPrimitives;

namespace DeviceFramework.BoardProtocol;

public enum WireCommand : uint
{
    Ping = 0,
    Text = 1,
    WriteMemory = 3,
    CheckMemory = 4,
    EraseMemory = 5,
    Reboot = 7,
    ProgramExit = 9,
    FlashMap = 0xC,
    ChangeConditions = 0x20001,
    Capabilities = 0x20008,
}

[Flags]
public enum WireTraits : uint
{
    None = 0,
    NeedsNoReply = 0x0001,
    Reply = 0x0002,
    NoCaching = 0x2000,
    Refused = 0x4000,
    Acknowledged = 0x8000,
}

/// <summary>A Wire Protocol packet (WP_Packet in nf-interpreter's WireProtocol.h).</summary>
public sealed record WirePacket(WireCommand Command, ushort Sequence, ushort ReplyTo, WireTraits Traits, byte[] Payload)
{
    public const int HeaderSize = 32;
    public const int MaxPayloadSize = 1024;

    public static ReadOnlySpan<byte> Signature => "NFPKTV1\0"u8;

    /// <summary>The signature of the first packet after the runtime starts.</summary>
    public static ReadOnlySpan<byte> StartSignature => "NFDBGV1\0"u8;

    /// <summary>A payload of 32-bit words.</summary>
    public static byte[] Words(params ReadOnlySpan<uint> words)
    {
        byte[] payload = new byte[4 * words.Length];
        for (int index = 0; index < words.Length; index++)
        {
            WriteUInt32LittleEndian(payload.AsSpan(4 * index), words[index]);
        }

        return payload;
    }

    /// <summary>One 32-bit word of the payload, counted from 0.</summary>
    public uint Word(int index) => ReadUInt32LittleEndian(Payload.AsSpan(4 * index));

    /// <summary>Always with CRCs: firmware that is built without them ignores the fields.</summary>
    public byte[] ToBytes()
    {
        byte[] bytes = [.. Signature, .. new byte[HeaderSize - Signature.Length], .. Payload];
        Span<byte> header = bytes.AsSpan(0, HeaderSize);
        WriteUInt32LittleEndian(header[12..], Crc32.Of(Payload));
        WriteUInt32LittleEndian(header[16..], (uint)Command);
        WriteUInt16LittleEndian(header[20..], Sequence);
        WriteUInt16LittleEndian(header[22..], ReplyTo);
        WriteUInt32LittleEndian(header[24..], (uint)Traits);
        WriteInt32LittleEndian(header[28..], Payload.Length);
        WriteUInt32LittleEndian(header[8..], Crc32.OfHeader(header));
        return bytes;
    }
}
