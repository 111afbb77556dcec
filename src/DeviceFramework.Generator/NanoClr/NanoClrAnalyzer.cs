using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Makes a compile error of C# that builds for nanoFramework v1, and then stops or goes wrong there with no message.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NanoClrAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => NanoClrErrors.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            if (IsForNanoClrV1(start.Compilation))
            {
                GenericRules.Register(start);
                ConstructRules.Register(start);
                DispatchRules.Register(start);
                StaticOrderRules.Register(start);
                SignRules.Register(start);
                TextRules.Register(start);
                LimitRules.Register(start);
                LockRules.Register(start);
            }
        });
    }

    // The core library tells, not the target framework's name, which an .nfproj does not have.
    private static bool IsForNanoClrV1(Compilation compilation) =>
        compilation.ObjectType.ContainingAssembly is { Identity.Version.Major: 1 } core
        && core.GetTypeByMetadataName("System.SpanByte") != null;
}
