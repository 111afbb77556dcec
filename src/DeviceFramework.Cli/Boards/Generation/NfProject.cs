using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace DeviceFramework.Cli.Boards;

/// <summary>
/// An .nfproj as the compiler would see it. MSBuild evaluates it, so conditions, wildcards and imports count.
/// The nanoFramework project system need not be installed: a project imports it only if it is.
/// </summary>
internal sealed class NfProject
{
    private const int MaxSourceMebibytes = 64;

    // What the project system would set (NFProjectSystem.*.props in nf-Visual-Studio-extension). Packages that ship as source ask for the first.
    private const string Framework = "TargetFrameworkIdentifier=.NETnanoFramework";
    private const string Symbol = "NANOFRAMEWORK_1_0";
    private const LanguageVersion DefaultLanguage = LanguageVersion.CSharp9;

    private static readonly string[] Questions =
        ["-getProperty:AssemblyName,OutputType,DefineConstants,LangVersion", "-getItem:Compile,Reference,ProjectReference"];

    private readonly MSBuildProject _project;
    private readonly JsonNode _answers;
    private readonly Dictionary<string, MetadataReference> _references = [];

    private NfProject(MSBuildProject project, JsonNode answers)
    {
        _project = project;
        _answers = answers;
        SourceFiles = [.. Items("Compile", "Identity").Distinct()];
        ParseOptions = new CSharpParseOptions(
            LanguageVersionFacts.TryParse(Property("LangVersion"), out LanguageVersion version) ? version : DefaultLanguage,
            preprocessorSymbols: [Symbol, .. Property("DefineConstants").Split([';', ',', ' '], StringSplitOptions.RemoveEmptyEntries)]);
    }

    public string FullPath => _project.FullPath;

    public IReadOnlyList<string> SourceFiles { get; }

    public CSharpParseOptions ParseOptions { get; }

    public static Task<NfProject> LoadAsync(string file, string? configuration, Job job) => LoadAsync(file, configuration, job, []);

    public CSharpCompilation Compile(IEnumerable<string> sourceFiles) => CSharpCompilation.Create(
        Property("AssemblyName") is { Length: > 0 } name ? name : Path.GetFileNameWithoutExtension(FullPath),
        sourceFiles.Select(file => CSharpSyntaxTree.ParseText(SourceText.From(new MemoryStream(WholeFile.Read(file, MaxSourceMebibytes))), ParseOptions, file)),
        _references.Values,
        new CSharpCompilationOptions(
            Property("OutputType").Equals("Exe", StringComparison.OrdinalIgnoreCase) ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            allowUnsafe: true,
            assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default));

    // A library that several projects share must be one assembly to the compiler. Null marks a project that is still being read.
    private static async Task<NfProject> LoadAsync(string file, string? configuration, Job job, Dictionary<string, MetadataReference?> libraries)
    {
        var project = new MSBuildProject(file, configuration == null ? [Framework] : [Framework, $"Configuration={configuration}"], job);
        libraries[project.FullPath] = null;
        var loaded = new NfProject(project, JsonNode.Parse(await project.EvaluateAsync(Questions))!);
        foreach (string assembly in loaded.Items("Reference", "HintPath"))
        {
            loaded.AddAssembly(assembly, "Restore the packages: build once in Visual Studio, or run 'nuget restore'.");
        }

        foreach (string library in loaded.Items("ProjectReference", "Identity"))
        {
            if (library.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase))
            {
                var portable = new MSBuildProject(library, configuration == null ? [] : [$"Configuration={configuration}"], job);
                loaded.AddAssembly(portable.Resolve(await portable.GetPropertyAsync("TargetPath")), $"Build {library} first.");
                continue;
            }

            if (!libraries.TryGetValue(library, out MetadataReference? reference))
            {
                NfProject other = await LoadAsync(library, configuration, job, libraries);
                libraries[library] = reference = other.Compile(other.SourceFiles).ToMetadataReference();
            }

            loaded._references[library] = reference ?? throw new InvalidDataException($"{file} and {library} refer to each other.");
        }

        return loaded;
    }

    private void AddAssembly(string path, string advice) => _references[path] = File.Exists(path)
        ? MetadataReference.CreateFromFile(path)
        : throw new FileNotFoundException($"{FullPath} refers to {path}, which is not there. {advice}");

    private string Property(string name) => (string?)_answers["Properties"]?[name] ?? "";

    private IEnumerable<string> Items(string kind, string metadata) =>
        (_answers["Items"]?[kind]?.AsArray() ?? []).Select(item => (string?)item?[metadata]).Where(path => !string.IsNullOrWhiteSpace(path)).Select(path => _project.Resolve(path!.Trim()));
}
