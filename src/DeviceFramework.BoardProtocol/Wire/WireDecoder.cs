using static System.Buffers.Binary.BinaryPrimitives;

namespace DeviceFramework.BoardProtocol;

/// <summary>Separates a board's bytes into packets and all else. Between calls it holds less than one packet.</summary>
/// <param name="onPacket">Takes each sound packet.</param>
/// <param name="onPlain">Takes the bytes between packets: plain text, or noise.</param>
/// <param name="onDamage">Called for each packet that is dropped.</param>
public sealed class WireDecoder(Action<WirePacket> onPacket, Action<ReadOnlySpan<byte>> onPlain, Action onDamage)
{
    private const WireTraits KnownTraits = (WireTraits)0xE00F;

    private byte[] _held = [];

    public int HeldBytes => _held.Length;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = (byte[])[.. _held, .. bytes];
        while (Take(rest) is > 0 and int taken)
        {
            rest = rest[taken..];
        }

        _held = rest.ToArray();
    }

    /// <summary>Gives up on a packet that has not finished. That is no damage: we only stopped listening.</summary>
    public void Flush()
    {
        if (_held.Length < WirePacket.Signature.Length)
        {
            onPlain(_held);
        }

        _held = [];
    }

    // Where a signature starts, or the start of one ends the bytes. Their length if there is neither.
    private static int FindSignature(ReadOnlySpan<byte> bytes, int from)
    {
        // Both signatures start with the same letter.
        for (int index = from; bytes[index..].IndexOf(WirePacket.Signature[0]) is >= 0 and int skipped; index++)
        {
            index += skipped;
            ReadOnlySpan<byte> candidate = bytes.Slice(index, Math.Min(WirePacket.Signature.Length, bytes.Length - index));
            if (WirePacket.Signature.StartsWith(candidate) || WirePacket.StartSignature.StartsWith(candidate))
            {
                return index;
            }
        }

        return bytes.Length;
    }

    // How many bytes it dealt with: none if it needs more.
    private int Take(ReadOnlySpan<byte> bytes)
    {
        int start = FindSignature(bytes, 0);
        if (start > 0)
        {
            onPlain(bytes[..start]);
            return start;
        }

        if (bytes.Length < WirePacket.HeaderSize)
        {
            return 0;
        }

        uint headerCrc = ReadUInt32LittleEndian(bytes[8..]);
        uint payloadCrc = ReadUInt32LittleEndian(bytes[12..]);
        uint size = ReadUInt32LittleEndian(bytes[28..]);
        var traits = (WireTraits)ReadUInt32LittleEndian(bytes[24..]);
        bool wrongCrc = headerCrc != 0 && headerCrc != Crc32.OfHeader(bytes[..WirePacket.HeaderSize]);
        if (size > WirePacket.MaxPayloadSize || (traits & ~KnownTraits) != 0 || wrongCrc)
        {
            return Drop(Math.Min(WirePacket.HeaderSize, FindSignature(bytes, 1)));
        }

        // CRCs are off by default, so the only sign of lost bytes may be that the next packet starts within this one.
        int length = WirePacket.HeaderSize + (int)size;
        int next = FindSignature(bytes, 1);
        if (next < length && next + WirePacket.Signature.Length <= bytes.Length)
        {
            return Drop(next);
        }

        if (bytes.Length < length)
        {
            return 0;
        }

        ReadOnlySpan<byte> payload = bytes[WirePacket.HeaderSize..length];
        if ((headerCrc | payloadCrc) != 0 && payloadCrc != Crc32.Of(payload))
        {
            return Drop(Math.Min(length, next));
        }

        // The firmware's text never holds a zero. Another packet that is mixed into it does.
        var command = (WireCommand)ReadUInt32LittleEndian(bytes[16..]);
        if (command == WireCommand.Text && payload.Contains((byte)0))
        {
            return Drop(Math.Min(length, next));
        }

        onPacket(new WirePacket(
            command,
            ReadUInt16LittleEndian(bytes[20..]),
            ReadUInt16LittleEndian(bytes[22..]),
            traits,
            payload.ToArray()));
        return length;
    }

    private int Drop(int count)
    {
        onDamage();
        return count;
    }
}
