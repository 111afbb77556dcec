using System.Collections.Immutable;
using System.Runtime.Loader;
using DeviceFramework.Generator.NanoClr;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DeviceFramework.Generator.Tests;

/// <summary>A user's project, compiled in memory with the generator.</summary>
internal sealed class Build
{
    public static readonly CSharpParseOptions Parse = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    public static readonly MetadataReference NanoCore = MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, "nano", "mscorlib.dll"));

    public static readonly MetadataReference[] DotNet =
    [
        .. new[] { "System.Private.CoreLib", "System.Runtime", "System.Threading", "System.Threading.Thread", "System.Collections", "System.Linq.Expressions" }
            .Select(name => MetadataReference.CreateFromFile(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location), name + ".dll"))),
        MetadataReference.CreateFromFile(typeof(AggregateAttribute).Assembly.Location),
    ];

    private static readonly Lazy<MetadataReference[]> NanoReferences = new(() =>
        [NanoCore, Library("DeviceFramework", [NanoCore], [.. Files("src/DeviceFramework"), .. Files("src/DeviceFramework/Nano")])]);

    private static readonly Lazy<MetadataReference> NanoPolicies = new(() => Library("Policies", Nano, Files("src/DeviceFramework.Policies")));

    private readonly Compilation _output;
    private readonly ImmutableArray<Diagnostic> _fromGenerator;

    public Build(IEnumerable<MetadataReference> references, params string[] sources)
    {
        GeneratorDriver driver = Driver().RunGeneratorsAndUpdateCompilation(Compile("App", references, sources), out _output, out _fromGenerator);
        Generated = string.Concat(driver.GetRunResult().GeneratedTrees.Select(tree => tree.ToString()));
    }

    public static MetadataReference[] Nano => NanoReferences.Value;

    public static MetadataReference[] NanoWithPolicies => [.. Nano, NanoPolicies.Value];

    public static MetadataReference DotNetPolicies { get; } = MetadataReference.CreateFromFile(typeof(Locking).Assembly.Location);

    public string Generated { get; }

    /// <summary>Errors and warnings, but for missing docs in the user's own code.</summary>
    public IReadOnlyList<Diagnostic> Problems =>
    [
        .. _fromGenerator.Concat(_output.GetDiagnostics()).Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning
            && (diagnostic.Id != "CS1591" || diagnostic.Location.SourceTree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal))),
    ];

    public static GeneratorDriver Driver() => CSharpGeneratorDriver.Create(
        [new AggregateGenerator().AsSourceGenerator()], parseOptions: Parse, driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    public static string[] Files(string folder) => [.. Directory.GetFiles(Repository.PathOf(folder), "*.cs").Order().Select(File.ReadAllText)];

    public static CSharpCompilation Compile(string name, IEnumerable<MetadataReference> references, params string[] sources) => CSharpCompilation.Create(
        name,
        sources.Select((source, index) => CSharpSyntaxTree.ParseText(source, Parse, $"{name}{index}.cs")),
        references,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999, allowUnsafe: true, checkOverflow: name == "App" && !references.Contains(NanoCore)));

    public static byte[] Image(Compilation compilation)
    {
        using var image = new MemoryStream();
        var result = compilation.Emit(image, options: new(runtimeMetadataVersion: "v4.0.30319"));
        Assert.True(result.Success, string.Join("\n", result.Diagnostics));
        return image.ToArray();
    }

    public static MetadataReference Library(string name, IEnumerable<MetadataReference> references, params string[] sources) =>
        MetadataReference.CreateFromImage(Image(Compile(name, references, sources)));

    /// <summary>Compiles for both runtimes with no warning, and returns what <c>App.Run()</c> gives on .NET.</summary>
    public static async Task<string> RunPortable(params string[] sources)
    {
        await new Build(Nano, sources).AssertFitForNanoClr();
        return new Build(DotNet, sources).Run();
    }

    public void AssertClean() => Assert.True(Problems.Count == 0, string.Join("\n", Problems) + "\n" + Generated);

    public async Task AssertFitForNanoClr()
    {
        AssertClean();
        Image(_output);
        Assert.Empty(await _output.WithAnalyzers([new NanoClrAnalyzer()]).GetAnalyzerDiagnosticsAsync(TestContext.Current.CancellationToken));
    }

    public string Run(params byte[][] libraries)
    {
        AssertClean();
        var context = new AssemblyLoadContext(null, isCollectible: true);
        var app = libraries.Append(Image(_output)).Select(image => context.LoadFromStream(new MemoryStream(image))).ToList()[^1];
        return app.GetType("App").GetMethod("Run").CreateDelegate<Func<string>>()();
    }
}
