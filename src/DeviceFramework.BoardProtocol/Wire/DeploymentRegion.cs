using static System.Buffers.Binary.BinaryPrimitives;

namespace DeviceFramework.BoardProtocol;

/// <summary>The smallest piece of flash that can be erased. On an ESP32 it is the whole region.</summary>
/// <param name="Address">Where it starts.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="WriteUnit">Writes must be a multiple of this many bytes.</param>
public sealed record FlashBlock(uint Address, int Size, int WriteUnit);

/// <summary>The flash that the firmware loads programs from, as the board describes it.</summary>
public sealed class DeploymentRegion
{
    /// <summary>Start, number of blocks, size of a block, and flags.</summary>
    public const int MapEntrySize = 16;

    private const uint UsageMask = 0xFF;
    private const uint DeploymentUsage = 0x50;
    private const uint Writes64Bits = 0x200;
    private const int MaxBlocks = 65536;

    private DeploymentRegion(List<FlashBlock> blocks, long size)
    {
        Blocks = blocks;
        Size = size;
    }

    /// <summary>All that a deployment erases.</summary>
    public IReadOnlyList<FlashBlock> Blocks { get; }

    public uint Address => Blocks[0].Address;

    /// <summary>The size of the largest image that fits.</summary>
    /// <remarks>The loader reads only the map's first deployment entry (LoadDeploymentAssemblies in nf-interpreter).</remarks>
    public long Size { get; }

    public static DeploymentRegion FromFlashMap(ReadOnlySpan<byte> map, string source)
    {
        var blocks = new List<FlashBlock>();
        long loaded = 0;
        for (; map.Length >= MapEntrySize; map = map[MapEntrySize..])
        {
            uint start = ReadUInt32LittleEndian(map);
            uint count = ReadUInt32LittleEndian(map[4..]);
            uint size = ReadUInt32LittleEndian(map[8..]);
            uint flags = ReadUInt32LittleEndian(map[12..]);
            if ((flags & UsageMask) != DeploymentUsage || size == 0)
            {
                continue;
            }

            if (count > MaxBlocks - blocks.Count || size > int.MaxValue || start + ((ulong)count * size) > uint.MaxValue)
            {
                throw new InvalidDataException($"{source} gave a flash map that cannot be right. Try again.");
            }

            if (blocks.Count == 0)
            {
                loaded = (long)count * size;
            }

            for (uint index = 0; index < count; index++)
            {
                blocks.Add(new FlashBlock(start + (index * size), (int)size, WriteUnit(flags)));
            }
        }

        return blocks.Count > 0
            ? new DeploymentRegion(blocks, loaded)
            : throw new InvalidDataException($"{source} has no deployment region. Give it firmware with 'devfw flash'.");
    }

    /// <summary>Refuses an image that is too large for a region.</summary>
    public static void CheckFits(long imageSize, long regionSize)
    {
        if (imageSize > regionSize)
        {
            throw new InvalidDataException(
                $"The image has {imageSize} bytes, and the deployment region only {regionSize}. Nothing was erased or written. "
                + "A Release build of an app (-c Release) is trimmed, and smaller.");
        }
    }

    // BlockRegionAttribute in nf-interpreter has one bit for each width, from 64 to 2,048 bits.
    private static int WriteUnit(uint flags)
    {
        for (int step = 0; step < 6; step++)
        {
            if ((flags & (Writes64Bits << step)) != 0)
            {
                return 8 << step;
            }
        }

        return 4;
    }
}
