using DeviceFramework.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DeviceFramework.Docs.Tests;

/// <summary>
/// Compiles each C# block with the generator. A block may use the types that earlier blocks of its page declare. One
/// whose fence says <c>from=PATH</c> is code for a board, and must stand in that file, which the board build compiles.
/// </summary>
public sealed class SnippetTests
{
    private const string From = "from=";

    private static readonly CSharpParseOptions Options = new(LanguageVersion.Latest);

    private static readonly SyntaxTree GlobalUsings = CSharpSyntaxTree.ParseText(
        "global using System; global using System.IO; global using System.Linq; global using System.Threading; global using Xunit;", Options);

    // A snippet that names none of our namespaces is given them all. One that names any must name all that it needs.
    private static readonly string OurUsings = string.Concat(
        new[] { "", ".Captures", ".Conformance", ".Drivers", ".Models", ".Recording", ".Simulation" }.Select(name => $"using DeviceFramework{name};"));

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Pages => [.. Page.All.Where(page => new Page(page).Snippets.Any())];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EverySnippetCompiles(string page)
    {
        List<string> problems = [];
        List<CompilationUnitSyntax> earlier = [];
        foreach (Snippet snippet in new Page(page).Snippets)
        {
            problems.AddRange(snippet.Arguments.StartsWith(From, StringComparison.Ordinal) ? CheckExcerpt(snippet) : Compile(snippet, earlier));
        }

        Assert.True(problems.Count == 0, string.Join("\n", problems));
    }

    [Theory]
    [InlineData("new Sensor(new SerialConnection(\"COM1\")); [Aggregate(typeof(SerialConnection), typeof(Bme280))] partial class Sensor;", "DF0")]
    [InlineData("new Sensor(new I2cConnection(1)).Reed(); [Aggregate(typeof(I2cConnection), typeof(Bme280))] partial class Sensor;", "CS1061")]
    public void AWrongSnippetIsFound(string code, string id) => Assert.Contains(id, Assert.Single(Compile(new Snippet("page.md", 1, "", code), [])));

    private static string[] CheckExcerpt(Snippet snippet)
    {
        static string Unindented(string text) => string.Join("\n", text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

        string file = snippet.Arguments[From.Length..];
        return Unindented(File.ReadAllText(Repository.PathOf(file))).Contains(Unindented(snippet.Code)) ? [] : [$"{snippet.Page}({snippet.Line}): this is not in {file}."];
    }

    private static string[] Compile(Snippet snippet, List<CompilationUnitSyntax> earlier)
    {
        string usings = snippet.Code.Contains("using DeviceFramework") ? "" : OurUsings;
        var unit = SyntaxFactory.ParseCompilationUnit($"{usings}\n#line {snippet.Line} \"{snippet.Page}\"\n{snippet.Code}", options: Options);
        string[] redeclared = [.. unit.DescendantNodes().OfType<BaseTypeDeclarationSyntax>().Where(IsWhole).Select(type => type.Identifier.Text)];
        for (int i = 0; i < earlier.Count; i++)
        {
            earlier[i] = earlier[i].RemoveNodes(
                earlier[i].DescendantNodes().Where(node => node is GlobalStatementSyntax || (node is BaseTypeDeclarationSyntax type && IsWhole(type) && redeclared.Contains(type.Identifier.Text))),
                SyntaxRemoveOptions.KeepNoTrivia);
        }

        earlier.Add(unit);
        var compilation = CSharpCompilation.Create(
            "Snippet",
            [GlobalUsings, .. earlier.Select(root => CSharpSyntaxTree.Create(root, Options))],
            References,
            new(unit.Members.OfType<GlobalStatementSyntax>().Any() ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));
        CSharpGeneratorDriver.Create([new AggregateGenerator().AsSourceGenerator()], parseOptions: Options)
            .RunGeneratorsAndUpdateCompilation(compilation, out Compilation output, out var fromGenerator);

        // CS1701 and CS1702: a library was built against an earlier .NET. CS0437: Iot.Device.Bindings has a namespace Display.
        return [.. fromGenerator.Concat(output.GetDiagnostics())
            .Where(problem => problem.Severity >= DiagnosticSeverity.Warning && problem.Id is not ("CS1701" or "CS1702" or "CS0437"))
            .Select(problem => problem.ToString())];
    }

    // An aggregate is partial, but is declared in one piece.
    private static bool IsWhole(BaseTypeDeclarationSyntax type) =>
        type.Parent is not BaseTypeDeclarationSyntax && (!type.Modifiers.Any(SyntaxKind.PartialKeyword) || type.AttributeLists.Count > 0);
}
