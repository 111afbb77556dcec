using System.Buffers.Binary;

namespace DeviceFramework.Recording;

/// <summary>1-Wire ROM codes as a recording holds them: in the order of the wire, which starts with the family code.</summary>
internal static class RomBytes
{
    public const int Length = 8;

    public static byte[] Of(params ulong[] roms)
    {
        byte[] bytes = new byte[roms.Length * Length];
        for (int i = 0; i < roms.Length; i++)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(i * Length), roms[i]);
        }

        return bytes;
    }

    public static ulong[] Roms(ReadOnlyMemory<byte> bytes) => [.. bytes.ToArray().Chunk(Length).Select(rom => BinaryPrimitives.ReadUInt64LittleEndian(rom))];
}
