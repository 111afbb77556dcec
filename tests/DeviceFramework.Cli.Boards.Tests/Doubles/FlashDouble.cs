namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for a board's deployment region, as AccessMemory in nf-interpreter and each target's flash driver treat it.</summary>
internal sealed class FlashDouble(uint start, int blocks, int blockSize)
{
    private const uint NoError = 1, PermissionDenied = 0x10, Failed = 0x30;

    // An earlier program has filled all of it.
    private readonly byte[] _bytes = [.. Enumerable.Repeat((byte)0x5A, blocks * blockSize)];

    public string Target { get; private init; }

    public int PacketSize { get; private init; } = 1024;

    /// <summary>BlockRegionAttribute: 0x100 is memory-mapped, and 0x400 is flash that takes 128 bits at a time.</summary>
    public uint Attributes { get; private init; }

    /// <summary>Entries of the flash map after ours.</summary>
    public uint[] LaterEntries { get; set; } = [];

    /// <summary>The offset of a byte whose lowest bit is written wrong, with no error.</summary>
    public int? WeakByte { get; set; }

    public bool IsWriteProtected { get; set; }

    public List<uint> Erased { get; } = [];

    public bool IsUntouched => !_bytes.AsSpan().ContainsAnyExcept((byte)0x5A);

    /// <summary>All up to the last byte that is not erased.</summary>
    public byte[] Contents => _bytes[..(_bytes.AsSpan().LastIndexOfAnyExcept((byte)0xFF) + 1)];

    public byte[] Map => Words([start - 0x8000, 1, 0x8000, 0x20, start, (uint)blocks, (uint)blockSize, 0x50 | Attributes, .. LaterEntries]);

    public static FlashDouble F091() => new(0x0802F000, 34, 2048) { Target = "ST_NUCLEO64_F091RC", PacketSize = 512 };

    public static FlashDouble Esp32() => new(0x1E0000, 1, 0x1C0000) { Target = "ESP32_REV0", Attributes = 0x100 };

    public static FlashDouble WideWords() => new(0x08080000, 16, 8192) { Target = "WIDE", Attributes = 0x400 };

    public static byte[] Words(params uint[] words) => [.. words.SelectMany(BitConverter.GetBytes)];

    public uint Erase(uint address, int length)
    {
        Erased.Add(address);
        if (address < start || IsWriteProtected)
        {
            return address < start ? PermissionDenied : Failed;
        }

        for (long block = (address - start) / blockSize; block < blocks && block * blockSize < address - start + length; block++)
        {
            _bytes.AsSpan((int)block * blockSize, blockSize).Fill(0xFF);
        }

        return NoError;
    }

    public uint Write(uint address, byte[] data)
    {
        int offset = (int)(address - start);
        int unit = Attributes == 0x400 ? 16 : 2;
        Span<byte> place = _bytes.AsSpan(offset, data.Length);

        // An STM32 refuses to write where it has written. An ESP32's flash just clears more bits.
        if (Attributes != 0x100 && (place.ContainsAnyExcept((byte)0xFF) || (offset | data.Length) % unit != 0))
        {
            return Failed;
        }

        for (int index = 0; index < data.Length; index++)
        {
            place[index] &= (byte)(data[index] ^ (offset + index == WeakByte ? 1 : 0));
        }

        return NoError;
    }

    // Esp32FlashDriver_GetMemoryMappedAddress gives the start of the region, whatever the address.
    public uint Crc(uint address, int length) => PeDouble.Crc(_bytes.AsSpan(Attributes == 0x100 ? 0 : (int)(address - start), length).ToArray());
}
