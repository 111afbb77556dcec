using System.Text;

namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for the metadata processor's output: a v1 assembly with metadata and no code. Layout: nf-interpreter's nanoCLR_Types.h.</summary>
internal sealed class PeDouble(string name, string version = "1.0.0.0", uint nativeChecksum = 0)
{
    private const int None = 0xFFFF;

    private readonly List<byte>[] _tables = [.. Enumerable.Range(0, 15).Select(_ => new List<byte>())];
    private int _types;
    private int _methods;
    private int _typeRefs;
    private int _methodRefs;

    /// <summary>How many earlier methods the processor left out after it had numbered the owners of attributes.</summary>
    public int DroppedMethods { get; init; }

    public static PeDouble App(string name = "App") => new PeDouble(name).Uses("mscorlib", "1.17.11.0").Class("Program", "entry Main");

    public static PeDouble I2c(uint checksum = 0xFA806D33) => new PeDouble("System.Device.I2c", "1.1.29.0", checksum).Uses("mscorlib", "1.17.11.0");

    public static PeDouble Tests() => new PeDouble("NFUnitTest").Uses("mscorlib", "1.17.11.0");

    public static PeDouble Launcher() => App("nanoFramework.UnitTestLauncher");

    /// <summary>By long division, unlike the tool's.</summary>
    public static uint Crc(IEnumerable<byte> bytes)
    {
        ulong remainder = 0;
        foreach (byte value in bytes.Concat(new byte[4]))
        {
            for (int bit = 7; bit >= 0; bit--)
            {
                remainder = (remainder << 1) | (uint)((value >> bit) & 1);
                remainder ^= remainder >> 32 == 1 ? 0x104C11DB7ul : 0;
            }
        }

        return (uint)remainder;
    }

    /// <summary>Makes both CRCs right, as if the processor had written these bytes.</summary>
    public static byte[] Seal(byte[] pe)
    {
        BitConverter.GetBytes(Crc(pe[124..])).CopyTo(pe, 12);
        Array.Clear(pe, 8, 4);
        BitConverter.GetBytes(Crc(pe[..124])).CopyTo(pe, 8);
        return pe;
    }

    public PeDouble Uses(string assembly, string assemblyVersion)
    {
        Row(0, [Text(assembly), 0, .. Numbers(assemblyVersion)]);
        return this;
    }

    /// <summary>
    /// Adds a class, written "[TestClass] My.Name", "Inner in 0", "Derived : 0" (rows of this assembly) or "Derived : 1/Other.Base" (a reference's).
    /// A method is its name after any of "private", "static", "entry" and "[Attribute]".
    /// </summary>
    public PeDouble Class(string declaration, params string[] methods)
    {
        List<string> words = [.. declaration.Split(' ')];
        int typeFlags = 1 | Mark(4, _types++, words);
        string After(string keyword) => words.Contains(keyword) ? words[words.IndexOf(keyword) + 1] : null;
        int extends = After(":")?.Split('/') switch
        {
            null => None,
            [var scope, var type] => 0x8000 | TypeRef(type, Number(scope)),
            var row => Number(row[0]),
        };
        Row(4, [.. Names(words.First(word => word[0] != '[')), extends, After("in") is { } outer ? Number(outer) : None, None, _methods, methods.Length << 8, 0, 0, 0, 0, typeFlags]);
        foreach (string[] method in methods.Select(method => method.Split(' ')))
        {
            int highFlags = Mark(6, _methods++, method) | (method.Contains("entry") ? 0x0800 : 0);
            Row(6, [Text(method[^1]), 0, (method.Contains("private") ? 1 : 6) | (method.Contains("static") ? 0x10 : 0), highFlags, 0, 0, 0, 0]);
        }

        return this;
    }

    public byte[] ToBytes()
    {
        int nameIndex = Text(name);
        var body = new List<byte>();
        var starts = new List<byte>();
        foreach (List<byte> table in _tables.Append([]))
        {
            starts.AddRange(BitConverter.GetBytes(124 + body.Count));
            body.AddRange([.. table, .. new byte[-table.Count & 3]]);
        }

        return Seal([.. "NFMRK1\0\0"u8, .. new byte[12], .. BitConverter.GetBytes(nativeChecksum), .. new byte[4], .. Words([.. Numbers(version), nameIndex, 1]), .. starts, .. new byte[20], .. body]);
    }

    private static int Number(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static IEnumerable<int> Numbers(string dotted) => dotted.Split('.').Select(Number);

    private static IEnumerable<byte> Words(int[] words) => words.SelectMany(word => BitConverter.GetBytes((ushort)word));

    private void Row(int table, int[] words) => _tables[table].AddRange(Words(words));

    private int[] Names(string fullName) => [Text(fullName[(fullName.LastIndexOf('.') + 1)..]), Text(fullName[..Math.Max(0, fullName.LastIndexOf('.'))])];

    private int TypeRef(string fullName, int scope)
    {
        Row(1, [.. Names(fullName), scope, 0]);
        return _typeRefs++;
    }

    // Returns the flag that says that a row has attributes.
    private int Mark(int table, int row, IEnumerable<string> words)
    {
        foreach (string attribute in words.Where(word => word[0] == '['))
        {
            Row(3, [Text(".ctor"), TypeRef($"nanoFramework.TestFramework.{attribute.Trim('[', ']')}Attribute", 0), 0, 0]);
            Row(7, [table, row + (table == 6 ? DroppedMethods : 0), 0x8000 | _methodRefs++, 0]);
        }

        return words.Any(word => word[0] == '[') ? 0x8000 : 0;
    }

    private int Text(string text)
    {
        // Two of the names that the firmware holds, so that the file does not.
        if (text is "mscorlib" or "Add")
        {
            return 0xFFFF - (text == "Add" ? 0x006 : 0x32D);
        }

        int index = _tables[11].Count;
        _tables[11].AddRange(Encoding.UTF8.GetBytes($"{text}\0"));
        return index;
    }
}
