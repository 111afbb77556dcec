using static System.Buffers.Binary.BinaryPrimitives;

namespace DeviceFramework.BoardProtocol;

public sealed record AssemblyReference(string Name, Version Version)
{
    /// <summary>The runtime binds on the name and the first two numbers of the version.</summary>
    public bool Matches(PeAssembly assembly) =>
        assembly.Name == Name && assembly.Version.Major == Version.Major && assembly.Version.Minor == Version.Minor;

    public override string ToString() => $"{Name} {Version}";
}

/// <summary>One assembly in nanoFramework's v1 format (CLR_RECORD_ASSEMBLY in nf-interpreter's nanoCLR_Types.h).</summary>
public sealed class PeAssembly
{
    private const int HeaderSize = 124;
    private const int StringTableVersion = 1;
    private const uint EntryPointFlag = 0x08000000;

    private PeAssembly(ReadOnlyMemory<byte> bytes, string file)
    {
        Bytes = bytes;
        File = file;
        Tables = new PeTables(bytes);
        NativeChecksum = ReadUInt32LittleEndian(bytes.Span[20..]);
        Version = ReadVersion(bytes.Span[28..]);
        Name = Tables.Text(ReadUInt16LittleEndian(bytes.Span[36..]));
        int references = Tables.Count(PeTable.AssemblyRef);
        if (references > DeploymentImage.MaxAssemblies)
        {
            throw new InvalidDataException($"damaged: it refers to {references} assemblies.");
        }

        References = [.. Enumerable.Range(0, references).Select(row =>
            new AssemblyReference(Tables.Text(PeTable.AssemblyRef, row, 0), ReadVersion(Tables.Record(PeTable.AssemblyRef, row)[4..])))];
        HasEntryPoint = Enumerable.Range(0, Tables.Count(PeTable.MethodDef)).Any(row => (MethodFlags(row) & EntryPointFlag) != 0);
    }

    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>The .pe file or image that it came from.</summary>
    public string File { get; }

    public PeTables Tables { get; }

    public string Name { get; }

    public Version Version { get; }

    /// <summary>Zero if it has no native methods.</summary>
    public uint NativeChecksum { get; }

    public IReadOnlyList<AssemblyReference> References { get; }

    public bool HasEntryPoint { get; }

    /// <summary>Reads the assembly that the bytes start with, making every check that the firmware's loader makes.</summary>
    public static PeAssembly Read(ReadOnlyMemory<byte> bytes, string file)
    {
        ReadOnlySpan<byte> span = bytes.Span;
        if (FindHeaderFault(span) is { } fault)
        {
            throw new InvalidDataException(fault);
        }

        uint size = PeTables.Start(span, PeTable.End);
        if (size > span.Length)
        {
            throw new InvalidDataException($"truncated: the assembly has {size} bytes, but only {span.Length} are there.");
        }

        return Crc32.Of(span[HeaderSize..(int)size]) == ReadUInt32LittleEndian(span[12..])
            ? new PeAssembly(bytes[..(int)size], file)
            : throw new InvalidDataException("damaged: the assembly's contents do not match their CRC.");
    }

    /// <summary>A copy in which these rows of the table of attributes belong to no type or method.</summary>
    public PeAssembly WithoutAttributes(IEnumerable<int> rows)
    {
        byte[] copy = Bytes.ToArray();
        foreach (int row in rows)
        {
            // CLR_RECORD_ATTRIBUTE has 8 bytes, and starts with its owner's table and row.
            int record = (int)PeTables.Start(copy, PeTable.Attributes) + (8 * row);
            WriteUInt16LittleEndian(copy.AsSpan(record + 2), ushort.MaxValue);
        }

        WriteUInt32LittleEndian(copy.AsSpan(12), Crc32.Of(copy.AsSpan(HeaderSize)));
        WriteUInt32LittleEndian(copy.AsSpan(8), Crc32.OfHeader(copy.AsSpan(0, HeaderSize)));
        return Read(copy, File);
    }

    public uint MethodFlags(int row) => ReadUInt32LittleEndian(Tables.Record(PeTable.MethodDef, row)[4..]);

    private static string? FindHeaderFault(ReadOnlySpan<byte> span)
    {
        ReadOnlySpan<byte> marker = "NFMRK1"u8;
        if (span.StartsWith("NFMRK2"u8))
        {
            return "it is in the v2 format (NFMRK2), which v1 firmware rejects. Build it with metadata processor 3.x and v1 packages.";
        }

        if (span.StartsWith("MZ"u8))
        {
            return "it is a .NET assembly, not a nanoFramework one. Give the .pe file or the .bin image that the build makes of it.";
        }

        if (!span.StartsWith(marker) && !marker.StartsWith(span))
        {
            return "not a nanoFramework assembly, or damaged: it does not start with NFMRK1.";
        }

        if (span.Length < HeaderSize)
        {
            return $"truncated: a header has {HeaderSize} bytes, but only {span.Length} are there.";
        }

        if (Crc32.OfHeader(span[..HeaderSize]) != ReadUInt32LittleEndian(span[8..]))
        {
            return "damaged: the header does not match its CRC.";
        }

        uint previous = HeaderSize;
        for (PeTable table = 0; table <= PeTable.End; table++)
        {
            if (PeTables.Start(span, table) < previous)
            {
                return "damaged: its tables overlap.";
            }

            previous = PeTables.Start(span, table);
        }

        int version = ReadUInt16LittleEndian(span[38..]);
        return version == StringTableVersion ? null : $"its string table has version {version}, and v1 firmware takes only {StringTableVersion}.";
    }

    private static Version ReadVersion(ReadOnlySpan<byte> span) => new(
        ReadUInt16LittleEndian(span), ReadUInt16LittleEndian(span[2..]), ReadUInt16LittleEndian(span[4..]), ReadUInt16LittleEndian(span[6..]));
}
