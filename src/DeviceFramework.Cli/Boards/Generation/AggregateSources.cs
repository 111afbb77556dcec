using System.Collections.Immutable;
using DeviceFramework.Generator;
using DeviceFramework.Generator.NanoClr;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DeviceFramework.Cli.Boards;

/// <summary>What the generator writes for a project, by file name, and what it, the nanoCLR analyzer and the compiler have to say.</summary>
internal sealed record AggregateSources(IReadOnlyDictionary<string, string> Files, IReadOnlyList<Diagnostic> Diagnostics)
{
    public static async Task<AggregateSources> GenerateAsync(NfProject project, GeneratedFolder folder, CancellationToken cancellation)
    {
        CSharpCompilation input = project.Compile(project.SourceFiles.Where(file => !folder.Holds(file)));
        if (input.GetTypeByMetadataName("DeviceFramework.AggregateAttribute") == null)
        {
            throw new InvalidDataException($"{project.FullPath} has no reference to DeviceFramework.dll. Add the package DeviceFramework to it.");
        }

        GeneratorRunResult run = CSharpGeneratorDriver.Create([new AggregateGenerator().AsSourceGenerator()], parseOptions: project.ParseOptions)
            .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> misuses, cancellation)
            .GetRunResult().Results[0];
        if (run.Exception != null)
        {
            throw new InvalidOperationException($"The generator failed: {run.Exception}");
        }

        ImmutableArray<Diagnostic> others = await output.WithAnalyzers([new NanoClrAnalyzer()]).GetAllDiagnosticsAsync(cancellation);
        return new AggregateSources(
            run.GeneratedSources.OrderBy(source => source.HintName, StringComparer.Ordinal).ToDictionary(source => source.HintName, source => source.SourceText.ToString()),
            [.. misuses.Concat(others).Where(IsWorthShowing).OrderBy(found => found.Location.SourceTree?.FilePath, StringComparer.Ordinal).ThenBy(found => found.Location.SourceSpan.Start)]);
    }

    // The compiler's own warnings are the build's to show. AD0001 says that the analyzer failed.
    private static bool IsWorthShowing(Diagnostic found) =>
        found.Severity == DiagnosticSeverity.Error || (found.Severity == DiagnosticSeverity.Warning && !found.Id.StartsWith("CS", StringComparison.Ordinal));
}
