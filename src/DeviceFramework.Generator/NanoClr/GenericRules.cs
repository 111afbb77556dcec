using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Finds generics: the project's own where they are declared, and a library's where they are used.</summary>
internal static class GenericRules
{
    public static void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterSyntaxNodeAction(CheckDeclaration, SyntaxKind.TypeParameterList);
        start.RegisterSyntaxNodeAction(CheckName, SyntaxKind.GenericName);
        start.RegisterOperationAction(CheckInferredCall, OperationKind.Invocation);
        start.RegisterOperationAction(CheckInferredDelegate, OperationKind.DelegateCreation);
    }

    private static void CheckDeclaration(SyntaxNodeAnalysisContext context)
    {
        if (context.SemanticModel.GetDeclaredSymbol(context.Node.Parent!, context.CancellationToken) is { } declared)
        {
            context.ReportDiagnostic(NanoClrErrors.Generic.At(context.Node, declared.ShortName()));
        }
    }

    private static void CheckName(SyntaxNodeAnalysisContext context)
    {
        if (!context.Node.IsPartOfStructuredTrivia()
            && context.SemanticModel.GetSymbolInfo(context.Node, context.CancellationToken).Symbol is { } symbol
            && IsFromLibrary(symbol))
        {
            context.ReportDiagnostic(NanoClrErrors.Generic.At(context.Node, symbol.ShortName()));
        }
    }

    private static void CheckInferredCall(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        bool isSpelledOut = call.Syntax is InvocationExpressionSyntax { Expression: GenericNameSyntax or MemberAccessExpressionSyntax { Name: GenericNameSyntax } };
        if (call.TargetMethod.IsGenericMethod && IsFromLibrary(call.TargetMethod) && !isSpelledOut)
        {
            context.ReportDiagnostic(NanoClrErrors.Generic.At(call.Syntax, call.TargetMethod.ShortName()));
        }
    }

    // With no delegate type to convert to, the compiler takes a Func<>, or makes up a generic delegate.
    private static void CheckInferredDelegate(OperationAnalysisContext context)
    {
        IOperation creation = context.Operation;
        bool isInferred = creation.Parent is IConversionOperation or IArgumentOperation
            || creation.Syntax.Parent?.Parent?.Parent is VariableDeclarationSyntax { Type.IsVar: true };
        if (isInferred && creation.Type is INamedTypeSymbol type && (type.IsAnonymousType || (type.IsGenericType && IsFromLibrary(type))))
        {
            context.ReportDiagnostic(NanoClrErrors.Generic.At(creation.Syntax, type.ShortName()));
        }
    }

    private static bool IsFromLibrary(ISymbol symbol) => symbol.OriginalDefinition.Locations.Any(location => location.IsInMetadata);
}
