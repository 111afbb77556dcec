using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Finds constructs that the runtime lacks or ignores.</summary>
internal static class ConstructRules
{
    private static readonly (SyntaxKind Kind, string Name, string Fix)[] Missing =
    [
        (SyntaxKind.StackAllocArrayCreationExpression, "'stackalloc'", "keep an array in a field"),
        (SyntaxKind.ImplicitStackAllocArrayCreationExpression, "'stackalloc'", "keep an array in a field"),
        (SyntaxKind.FixedStatement, "'fixed'", "index the array"),
        (SyntaxKind.FunctionPointerType, "A function pointer", "use a delegate"),
        (SyntaxKind.MakeRefExpression, "'__makeref'", "use a ref parameter"),
    ];

    public static void Register(CompilationStartAnalysisContext start)
    {
        foreach ((SyntaxKind kind, string name, string fix) in Missing)
        {
            start.RegisterSyntaxNodeAction(context => context.ReportDiagnostic(NanoClrErrors.Unsupported.At(context.Node, name, fix)), kind);
        }

        start.RegisterSyntaxNodeAction(CheckRank, SyntaxKind.ArrayRankSpecifier, SyntaxKind.ImplicitArrayCreationExpression);
        start.RegisterSyntaxNodeAction(CheckChecked, SyntaxKind.CheckedExpression, SyntaxKind.CheckedStatement);
        start.RegisterSyntaxNodeAction(context => context.ReportDiagnostic(NanoClrErrors.ExceptionFilter.At(context.Node)), SyntaxKind.CatchFilterClause);
        start.RegisterOperationAction(CheckSizeOf, OperationKind.SizeOf);
        start.RegisterOperationAction(CheckMethodGroup, OperationKind.MethodReference);
        start.RegisterSymbolAction(CheckModuleInitializer, SymbolKind.Method);
        start.RegisterSymbolAction(CheckTestClass, SymbolKind.NamedType);
    }

    private static void CheckRank(SyntaxNodeAnalysisContext context)
    {
        if (context.Node is ArrayRankSpecifierSyntax { Rank: > 1 } or ImplicitArrayCreationExpressionSyntax { Commas.Count: > 0 })
        {
            context.ReportDiagnostic(NanoClrErrors.MultiDimensionalArray.At(context.Node));
        }
    }

    private static void CheckChecked(SyntaxNodeAnalysisContext context)
    {
        // The compiler itself checks a constant.
        if (!context.SemanticModel.GetConstantValue(context.Node, context.CancellationToken).HasValue)
        {
            context.ReportDiagnostic(Diagnostic.Create(NanoClrErrors.Checked, context.Node.GetFirstToken().GetLocation()));
        }
    }

    private static void CheckSizeOf(OperationAnalysisContext context)
    {
        if (!context.Operation.ConstantValue.HasValue)
        {
            context.ReportDiagnostic(NanoClrErrors.Unsupported.At(context.Operation.Syntax, "'sizeof' of a struct", "write the size as a constant"));
        }
    }

    private static void CheckMethodGroup(OperationAnalysisContext context)
    {
        if (context.Operation is IMethodReferenceOperation { Method.IsExtensionMethod: true, Instance: not null, Parent: IDelegateCreationOperation })
        {
            context.ReportDiagnostic(NanoClrErrors.Unsupported.At(context.Operation.Syntax, "A delegate bound to an extension method", "call the method from a lambda"));
        }
    }

    private static void CheckTestClass(SymbolAnalysisContext context)
    {
        string assembly = context.Symbol.ContainingAssembly.Name;
        if (assembly != "NFUnitTest" && context.Symbol.GetAttributes().Any(attribute =>
            attribute.AttributeClass is { Name: "TestClassAttribute", ContainingAssembly.Name: "nanoFramework.TestFramework" }))
        {
            context.ReportDiagnostic(NanoClrErrors.TestsNotFound.At(context.Symbol, context.Symbol.ShortName(), assembly));
        }
    }

    private static void CheckModuleInitializer(SymbolAnalysisContext context)
    {
        if (context.Symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "ModuleInitializerAttribute"))
        {
            context.ReportDiagnostic(NanoClrErrors.Unsupported.At(context.Symbol, "A module initializer", "call the method from Main"));
        }
    }
}
