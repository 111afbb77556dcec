using System.Buffers.Binary;
using System.Text;

namespace DeviceFramework.BoardProtocol;

/// <summary>The tables that the tool reads, by their place in a .pe header (CLR_TABLESENUM in nf-interpreter's nanoCLR_Types.h).</summary>
public enum PeTable
{
    AssemblyRef = 0,
    TypeRef = 1,
    MethodRef = 3,
    TypeDef = 4,
    MethodDef = 6,
    Attributes = 7,
    Strings = 11,
    End = 15,
}

/// <summary>Bounds-checked access to the tables of one assembly.</summary>
public sealed class PeTables(ReadOnlyMemory<byte> bytes)
{
    /// <summary>Starts the stand-in for a name that the file does not spell out.</summary>
    public const string BuiltInName = "<built-in name ";

    private const int TableOffsets = 40;
    private const int MaxNameBytes = 1024;

    // The last 860 string indexes count down into a table of common names that only the firmware holds.
    private const int BuiltInNames = 860;

    public static uint Start(ReadOnlySpan<byte> header, PeTable table) =>
        BinaryPrimitives.ReadUInt32LittleEndian(header[(TableOffsets + (4 * (int)table))..]);

    public int Count(PeTable table) => Table(table).Length / RecordSize(table);

    public ReadOnlySpan<byte> Record(PeTable table, int index) => index < Count(table)
        ? Table(table).Slice(index * RecordSize(table), RecordSize(table))
        : throw new InvalidDataException($"damaged: it refers to row {index} of its {table} table, which has {Count(table)}.");

    public ushort Field(PeTable table, int index, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(Record(table, index)[offset..]);

    /// <summary>The string that a field of a record points to.</summary>
    public string Text(PeTable table, int index, int offset) => Text(Field(table, index, offset));

    public string Text(ushort index)
    {
        int builtIn = ushort.MaxValue - index;
        if (builtIn <= BuiltInNames)
        {
            // Those that name assemblies.
            return builtIn switch
            {
                0x1BF => "System",
                0x1C0 => "System.Collections",
                0x1CF => "System.IO",
                0x1D6 => "System.Text",
                0x1D7 => "System.Threading",
                0x32D => "mscorlib",
                _ => $"{BuiltInName}{builtIn}>",
            };
        }

        ReadOnlySpan<byte> strings = Table(PeTable.Strings);
        int length = index < strings.Length ? strings[index..].IndexOf((byte)0) : -1;
        return length is >= 0 and <= MaxNameBytes
            ? Encoding.UTF8.GetString(strings.Slice(index, length))
            : throw new InvalidDataException($"damaged: the name at offset {index} of its string table has no end.");
    }

    private static int RecordSize(PeTable table) => table switch
    {
        PeTable.AssemblyRef => 12,
        PeTable.TypeDef => 24,
        PeTable.MethodDef => 16,
        _ => 8,
    };

    private ReadOnlySpan<byte> Table(PeTable table) => bytes.Span[(int)Start(bytes.Span, table)..(int)Start(bytes.Span, table + 1)];
}
