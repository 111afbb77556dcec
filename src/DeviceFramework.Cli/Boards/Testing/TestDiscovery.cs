namespace DeviceFramework.Cli.Boards;

/// <summary>Reads from an image's metadata which calls TestFramework's UnitTestLauncher will make, in its order.</summary>
internal sealed class TestDiscovery
{
    public const int MaxTests = 20_000;

    private const string TestAssembly = "NFUnitTest";
    private const string AttributeNamespace = "nanoFramework.TestFramework";
    private const int MaxDepth = 32;
    private const int NoRow = 0xFFFF;
    private const int IsReference = 0x8000;
    private const uint ScopeMask = 0x07;
    private const uint PublicScope = 0x06;
    private const uint StaticFlag = 0x10;
    private const uint MethodHasAttributes = 0x80000000;
    private const int TypeHasAttributes = 0x8000;

    private readonly DeploymentImage _image;
    private readonly Dictionary<PeAssembly, ILookup<(PeTable Table, int Row), Mark>> _attributes = [];
    private readonly HashSet<(PeAssembly Assembly, int Row)> _reached = [];

    private TestDiscovery(DeploymentImage image) => _image = image;

    public static IReadOnlyList<TestCase> Find(DeploymentImage image, bool mayBeEmpty = false)
    {
        PeAssembly tests = image.Assemblies.FirstOrDefault(assembly => assembly.Name == TestAssembly)
            ?? throw new InvalidDataException($"No tests in {image.Source}: the launcher looks only in an assembly named {TestAssembly}. Set the test project's AssemblyName to that.");
        try
        {
            TestCase[] cases = [.. new TestDiscovery(image).Find(tests).Take(MaxTests + 1)];
            return cases.Length > MaxTests ? throw new InvalidDataException($"more than the limit of {MaxTests} tests.")
                : mayBeEmpty || cases.Any(found => found.IsTest) ? cases
                : throw new InvalidDataException("No tests: no method has [TestMethod] or [DataRow].");
        }
        catch (InvalidDataException fault)
        {
            throw new InvalidDataException($"{tests.File}: {fault.Message}");
        }
    }

    // The processor numbers the owners of attributes before it drops types. The owners' own flags stay true.
    private static bool CanHaveAttributes(PeAssembly assembly, PeTable table, int row) => table switch
    {
        PeTable.MethodDef => row < assembly.Tables.Count(table) && (assembly.MethodFlags(row) & MethodHasAttributes) != 0,
        PeTable.TypeDef => row < assembly.Tables.Count(table) && (assembly.Tables.Field(table, row, 22) & TypeHasAttributes) != 0,
        _ => false,
    };

    private IEnumerable<TestCase> Find(PeAssembly tests)
    {
        if (!Attributes(tests).All(owner => CanHaveAttributes(tests, owner.Key.Table, owner.Key.Row)))
        {
            throw new InvalidDataException(
                "the test attributes are on the wrong classes or methods, as happens when the metadata processor leaves out a type. "
                + "Add <Features>noRefSafetyRulesAttribute</Features> to the test project, and exclude none of its types.");
        }

        TypeRow[] types = [.. Enumerable.Range(0, tests.Tables.Count(PeTable.TypeDef)).Select(row => new TypeRow(tests, row))];
        foreach (TestCase found in types.Where(IsTestClass).SelectMany(CasesOf))
        {
            yield return found;
        }

        // The launcher passes over these without a word.
        foreach (TypeRow type in types)
        {
            foreach (int method in type.Methods.Where(method => !_reached.Contains((tests, method))))
            {
                string why = IsTestClass(type) ? "it is not public" : "its class has no [TestClass]";
                foreach (TestCase found in CasesOf(type, type, method).Where(found => found.IsTest))
                {
                    yield return found with { WhyNeverRun = $"Never run: {why}." };
                }
            }
        }
    }

    private bool IsTestClass(TypeRow type) => ClassMark(type) != null;

    private AttributeRow? ClassMark(TypeRow type) =>
        Attributes(type.Assembly)[(PeTable.TypeDef, type.Row)].FirstOrDefault(mark => mark.Name == "TestClassAttribute")?.Place;

    // Type.GetMethods gives a class's public methods, then the public instance methods of each base class.
    private IEnumerable<TestCase> CasesOf(TypeRow testClass)
    {
        var cases = new List<TestCase>();
        int depth = 0;
        for (TypeRow? type = testClass; type != null && depth < MaxDepth; type = BaseOf(type), depth++)
        {
            foreach (int method in type.Methods)
            {
                uint flags = type.Assembly.MethodFlags(method);
                if ((flags & ScopeMask) == PublicScope && (depth == 0 || (flags & StaticFlag) == 0))
                {
                    _reached.Add((type.Assembly, method));
                    cases.AddRange(CasesOf(testClass, type, method));
                }
            }
        }

        return cases.OrderBy(found => found.Role);
    }

    private IEnumerable<TestCase> CasesOf(TypeRow testClass, TypeRow declaring, int method)
    {
        ILookup<string, AttributeRow> marks = Attributes(declaring.Assembly)[(PeTable.MethodDef, method)]
            .ToLookup(mark => mark.Name, mark => mark.Place);
        bool hasRows = marks.Contains("DataRowAttribute");
        foreach (TestRole role in Enum.GetValues<TestRole>().Where(role => role != TestRole.TestMethod || !hasRows))
        {
            foreach ((int index, AttributeRow mark) in marks[$"{role}Attribute"].Index())
            {
                string name = declaring.Assembly.Tables.Text(PeTable.MethodDef, method, 0);
                yield return new TestCase(testClass.FullName(), declaring.FullName(), name, role, index + 1)
                {
                    ClassMark = ClassMark(testClass),
                    Mark = mark,
                    SpareMark = role == TestRole.DataRow ? marks["TestMethodAttribute"].FirstOrDefault() : null,
                };
            }
        }
    }

    private TypeRow? BaseOf(TypeRow type)
    {
        int extends = type.Assembly.Tables.Field(PeTable.TypeDef, type.Row, 4);
        return extends == NoRow ? null
            : extends < IsReference ? new TypeRow(type.Assembly, extends)
            : Resolve(type.Assembly, extends - IsReference, MaxDepth);
    }

    private TypeRow? Resolve(PeAssembly from, int typeRef, int depth)
    {
        int scope = from.Tables.Field(PeTable.TypeRef, typeRef, 4);
        TypeRow? outer = scope >= IsReference && depth > 0 ? Resolve(from, scope - IsReference, depth - 1) : null;
        PeAssembly? home = scope < from.References.Count ? _image.Assemblies.FirstOrDefault(from.References[scope].Matches) : outer?.Assembly;
        string name = from.Tables.Text(PeTable.TypeRef, typeRef, 0);
        string space = from.Tables.Text(PeTable.TypeRef, typeRef, 2);
        return home == null ? null : Enumerable.Range(0, home.Tables.Count(PeTable.TypeDef))
            .Select(row => new TypeRow(home, row))
            .FirstOrDefault(type => type.Name == name && type.Outer == outer && (outer != null || type.Namespace == space));
    }

    // The names of TestFramework's attributes, by what they are on.
    private ILookup<(PeTable Table, int Row), Mark> Attributes(PeAssembly assembly)
    {
        if (!_attributes.TryGetValue(assembly, out ILookup<(PeTable, int), Mark>? attributes))
        {
            PeTables tables = assembly.Tables;
            _attributes[assembly] = attributes = (
                from row in Enumerable.Range(0, tables.Count(PeTable.Attributes))
                let constructor = tables.Field(PeTable.Attributes, row, 4)
                where constructor >= IsReference
                let type = tables.Field(PeTable.MethodRef, constructor - IsReference, 2)
                where tables.Text(PeTable.TypeRef, type, 2) == AttributeNamespace
                select new Mark(tables.Text(PeTable.TypeRef, type, 0), new AttributeRow(assembly, row)))
                .ToLookup(mark => (
                    (PeTable)tables.Field(PeTable.Attributes, mark.Place.Row, 0),
                    (int)tables.Field(PeTable.Attributes, mark.Place.Row, 2)));
        }

        return attributes;
    }

    private sealed record Mark(string Name, AttributeRow Place);

    // CLR_RECORD_TYPEDEF in nf-interpreter's nanoCLR_Types.h.
    private sealed record TypeRow(PeAssembly Assembly, int Row)
    {
        public string Name => Assembly.Tables.Text(PeTable.TypeDef, Row, 0);

        public string Namespace => Assembly.Tables.Text(PeTable.TypeDef, Row, 2);

        public TypeRow? Outer => Assembly.Tables.Field(PeTable.TypeDef, Row, 6) is not NoRow and var outer ? new TypeRow(Assembly, outer) : null;

        public IEnumerable<int> Methods
        {
            get
            {
                ReadOnlySpan<byte> record = Assembly.Tables.Record(PeTable.TypeDef, Row);
                return Enumerable.Range(Assembly.Tables.Field(PeTable.TypeDef, Row, 10), record[12] + record[13] + record[14]);
            }
        }

        public string FullName(int depth = MaxDepth) =>
            (Outer != null && depth > 0 ? $"{Outer.FullName(depth - 1)}+" : "") + (Namespace.Length > 0 ? $"{Namespace}.{Name}" : Name);
    }
}
