using System.Text;

namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for TestFramework's launcher, running the attributes of an NFUnitTest that <see cref="PeDouble"/> made.</summary>
internal static class LauncherDouble
{
    /// <summary>Each call that it makes, as "Class.Method.AttributeIndex". A class's own methods come before its base's.</summary>
    public static IEnumerable<string> Calls(byte[] image)
    {
        byte[] pe = Assemblies(image).Single(assembly => assembly.AsSpan().IndexOf("NFUnitTest\0"u8) >= 0);
        Assert.Equal(PeDouble.Seal([.. pe]), pe);

        int Start(int table) => BitConverter.ToInt32(pe, 40 + (4 * table));
        int Field(int table, int size, int row, int offset) => BitConverter.ToUInt16(pe, Start(table) + (size * row) + offset);
        IEnumerable<int> Rows(int table, int size) => Enumerable.Range(0, (Start(table + 1) - Start(table)) / size);
        string Name(int table, int size, int row) =>
            Encoding.UTF8.GetString([.. pe.Skip(Start(11) + Field(table, size, row, 0)).TakeWhile(value => value != 0)]);
        string[] Attributes(int table, int owner) =>
        [
            .. Rows(7, 8).Where(row => Field(7, 8, row, 0) == table && Field(7, 8, row, 2) == owner)
                .Select(row => Name(1, 8, Field(3, 8, Field(7, 8, row, 4) & 0x7FFF, 2))),
        ];
        IEnumerable<(int Type, int Method)> Methods(int type) => type == 0xFFFF ? [] : Enumerable
            .Range(Field(4, 24, type, 10), Field(4, 24, type, 12) >> 8).Select(method => (type, method)).Concat(Methods(Field(4, 24, type, 4)));

        return
            from type in Rows(4, 24)
            where Attributes(4, type).Contains("TestClassAttribute")
            from pass in (string[])["SetupAttribute", "TestMethodAttribute", "DataRowAttribute", "CleanupAttribute"]
            from method in Methods(type)
            let all = Attributes(6, method.Method)
            from attribute in all.Where(name => name != "TestMethodAttribute" || !all.Contains("DataRowAttribute")).Index()
            where attribute.Item == pass
            select $"{Name(4, 24, method.Type)}.{Name(6, 16, method.Method)}.{attribute.Index}";
    }

    private static IEnumerable<byte[]> Assemblies(byte[] image)
    {
        for (int start = 0; start < image.Length; start += BitConverter.ToInt32(image, start + 100))
        {
            yield return image[start..(start + BitConverter.ToInt32(image, start + 100))];
        }
    }
}
