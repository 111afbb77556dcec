using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Emitting;
using DeviceFramework.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DeviceFramework.Generator;

/// <summary>Writes the other half of each class marked <c>[Aggregate]</c>: read symbols, check, emit.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class AggregateGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var targets = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                AggregateReader.AttributeName,
                static (node, _) => node is TypeDeclarationSyntax,
                static (target, cancellation) => (
                    Facts: AggregateReader.Read(target),
                    Location: target.Attributes[0].ApplicationSyntaxReference?.GetSyntax(cancellation).GetLocation()))
            .Where(static target => target.Facts is not null);

        // The source depends on the facts alone, so an edit that only moves the attribute regenerates nothing.
        context.RegisterSourceOutput(targets.Select(static (target, _) => target.Facts!), static (output, facts) =>
        {
            if (facts.Shell.Obstacle is null)
            {
                output.AddSource(facts.Shell.FileName, AggregateEmitter.Emit(AggregateChecker.Check(facts)));
            }
        });

        context.RegisterSourceOutput(
            targets
                .SelectMany(static (target, _) => Findings(AggregateChecker.Check(target.Facts!)).Select(found => found.At(target.Location)))
                .Collect()
                .SelectMany(static (diagnostics, _) => WithoutRepeats(diagnostics)),
            static (output, diagnostic) => output.ReportDiagnostic(diagnostic));
    }

    // The wrong runtime is one mistake, however many aggregates it stops.
    private static IEnumerable<Diagnostic> WithoutRepeats(IReadOnlyList<Diagnostic> diagnostics) =>
        diagnostics.FirstOrDefault(diagnostic => diagnostic.Id == Misuse.NanoV2.Id) is { } wrongRuntime ? [wrongRuntime] : diagnostics;

    private static IReadOnlyList<MisuseException> Findings(Plan plan) => plan.Misuse is null ? plan.Warnings : [plan.Misuse];
}
