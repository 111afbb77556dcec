namespace DeviceFramework.BoardProtocol;

/// <summary>The CRC of .pe files and Wire Protocol packets: polynomial 0x04C11DB7, high bit first, from zero, no final XOR.</summary>
public static class Crc32
{
    private const uint Polynomial = 0x04C11DB7;

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (byte value in bytes)
        {
            crc ^= (uint)value << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ (Polynomial * (crc >> 31));
            }
        }

        return crc;
    }

    /// <summary>The CRC of a header that holds its own CRC after an 8-byte signature, as both formats' headers do.</summary>
    public static uint OfHeader(ReadOnlySpan<byte> header)
    {
        Span<byte> copy = stackalloc byte[header.Length];
        header.CopyTo(copy);
        copy.Slice(8, 4).Clear();
        return Of(copy);
    }
}
