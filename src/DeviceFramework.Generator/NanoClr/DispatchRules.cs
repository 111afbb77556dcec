using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>
/// Finds calls that would reach the wrong member, or none. nanoCLR has no method tables: it searches an object's class and then
/// its bases for "Full.Interface.Name.Member", and then again for "Member" (FindVirtualMethodDef, in its TypeSystem.cpp).
/// </summary>
internal static class DispatchRules
{
    public static void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterSymbolAction(CheckMethod, SymbolKind.Method);
        start.RegisterSymbolAction(CheckReimplementation, SymbolKind.NamedType);
        start.RegisterSyntaxNodeAction(CheckExplicitName, SyntaxKind.ExplicitInterfaceSpecifier);
    }

    private static void CheckMethod(SymbolAnalysisContext context)
    {
        var method = (IMethodSymbol)context.Symbol;
        if (method.IsStatic || method.IsAbstract || method.IsOverride || method.MethodKind is MethodKind.Constructor or MethodKind.Destructor)
        {
            return;
        }

        if (method.ContainingType.TypeKind == TypeKind.Interface)
        {
            context.ReportDiagnostic(NanoClrErrors.DefaultInterfaceMember.At(method, method.ShortName()));
        }
        else if (method.ExplicitInterfaceImplementations.IsEmpty
            && InheritedMethods(method.ContainingType).FirstOrDefault(hidden => HaveSameSignature(method, hidden) && IsCalledVirtually(hidden)) is { } hidden)
        {
            context.ReportDiagnostic(NanoClrErrors.WrongMemberCalled.At(method, method.ShortName(), hidden.ShortName()));
        }
    }

    // A base class's explicit implementation is found before a derived class's public one.
    private static void CheckReimplementation(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (IMethodSymbol member in type.AllInterfaces.SelectMany(contract => contract.GetMembers()).OfType<IMethodSymbol>())
        {
            if (type.BaseType?.FindImplementationForInterfaceMember(member) is IMethodSymbol { ExplicitInterfaceImplementations.IsEmpty: false } inherited
                && type.FindImplementationForInterfaceMember(member) is IMethodSymbol { ExplicitInterfaceImplementations.IsEmpty: true } own)
            {
                context.ReportDiagnostic(NanoClrErrors.WrongMemberCalled.At(type, inherited.ShortName(), own.ShortName()));
            }
        }
    }

    // The compiler keeps the qualifier in the method's name.
    private static void CheckExplicitName(SyntaxNodeAnalysisContext context)
    {
        if (context.Node.DescendantNodes().OfType<AliasQualifiedNameSyntax>().FirstOrDefault() is { } name)
        {
            context.ReportDiagnostic(NanoClrErrors.AliasedImplementation.At(name.Alias, name.Alias.Identifier.ValueText));
        }
    }

    private static IEnumerable<IMethodSymbol> InheritedMethods(INamedTypeSymbol type) =>
        type.BaseType is { } parent ? parent.GetMembers().OfType<IMethodSymbol>().Concat(InheritedMethods(parent)) : [];

    private static bool HaveSameSignature(IMethodSymbol one, IMethodSymbol other) =>
        one.Name == other.Name
        && SymbolEqualityComparer.Default.Equals(one.ReturnType, other.ReturnType)
        && one.Parameters.Length == other.Parameters.Length
        && one.Parameters.Zip(other.Parameters, HaveSameType).All(same => same);

    private static bool HaveSameType(IParameterSymbol one, IParameterSymbol other) =>
        SymbolEqualityComparer.Default.Equals(one.Type, other.Type) && (one.RefKind == RefKind.None) == (other.RefKind == RefKind.None);

    // A method that implements an interface is virtual in metadata, whatever its source says.
    private static bool IsCalledVirtually(IMethodSymbol method) =>
        method.IsVirtual || method.IsAbstract || method.IsOverride
        || method.ContainingType.AllInterfaces
            .SelectMany(contract => contract.GetMembers(method.Name))
            .Any(member => SymbolEqualityComparer.Default.Equals(method.ContainingType.FindImplementationForInterfaceMember(member), method));
}
