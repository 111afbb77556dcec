using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>The analyzer's errors and its warning. docs/errors-nanoclr.md says what the runtime does in each case.</summary>
internal static class NanoClrErrors
{
    public static readonly DiagnosticDescriptor Generic = Error(
        "DF101", "Generics do not run on nanoCLR",
        "'{0}' is generic, and nanoCLR v1 has no generics: write a class, method or delegate for the one type that you need");

    public static readonly DiagnosticDescriptor MultiDimensionalArray = Error(
        "DF102", "Multi-dimensional arrays do not run on nanoCLR",
        "nanoCLR v1 has no multi-dimensional arrays: use an array of arrays, or one flat array");

    public static readonly DiagnosticDescriptor DefaultInterfaceMember = Error(
        "DF103", "Default interface members do not run on nanoCLR",
        "'{0}' has a body in an interface, and nanoCLR v1 stops when it is called: move the body to the classes, or to an extension method");

    public static readonly DiagnosticDescriptor Unsupported = Error(
        "DF104", "nanoCLR lacks this construct",
        "{0} does not work on nanoCLR v1: {1}");

    public static readonly DiagnosticDescriptor Checked = Error(
        "DF105", "nanoCLR does not check for overflow",
        "nanoCLR v1 never throws on overflow, so 'checked' checks nothing: compare the value with its limits yourself");

    public static readonly DiagnosticDescriptor WrongMemberCalled = Error(
        "DF106", "nanoCLR would call another member",
        "nanoCLR v1 finds virtual members by name, so it runs '{0}' where .NET runs '{1}': rename one, or use virtual and override");

    public static readonly DiagnosticDescriptor AliasedImplementation = Error(
        "DF107", "nanoCLR cannot find this explicit implementation",
        "nanoCLR v1 cannot find an explicit implementation whose name has '{0}::' in it: remove that qualifier");

    public static readonly DiagnosticDescriptor StaticOrder = Error(
        "DF108", "A static initializer depends on another class",
        "nanoCLR v1 initializes classes at start-up in an order of its own, so '{0}' may not be set when '{1}' is initialized: use a constant, keep both in one class, or initialize on first use",
        WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor UnsignedTag = Error(
        "DF109", "A signed value stays unsigned on nanoCLR",
        "On nanoCLR v1 this value stays unsigned, as '{0}' is, so '>>', '%' and conversions go wrong when it is negative: start from a signed variable, or write '-1 & ({1})'");

    public static readonly DiagnosticDescriptor NumberFormat = Error(
        "DF110", "nanoCLR lacks this number format",
        "nanoCLR v1 prints the format \"{0}\" as it stands, or throws: use D, E, F, G, N or X with an optional precision, such as \"F2\"");

    public static readonly DiagnosticDescriptor NullInString = Error(
        "DF111", "A string ends at its first null character on nanoCLR",
        "nanoCLR v1 cuts a string at its first '\\0': use a byte[] or a char[]");

    public static readonly DiagnosticDescriptor TooMany = Error(
        "DF112", "Too large for nanoCLR",
        "{0} has {1} {2}, and nanoCLR v1 allows {3}: split it");

    public static readonly DiagnosticDescriptor ExceptionFilter = Error(
        "DF113", "Exception filters can crash nanoCLR",
        "An exception filter can corrupt the heap of nanoCLR v1: use a catch block for each type, or decide inside the block and rethrow");

    public static readonly DiagnosticDescriptor TestsNotFound = Error(
        "DF114", "These tests would never be found",
        "TestFramework runs only the tests in the assembly NFUnitTest, and '{0}' is in '{1}': set the project's AssemblyName to NFUnitTest");

    // A warning, because code with this pattern compiled with the first release.
    public static readonly DiagnosticDescriptor SeparateLocks = new(
        "DF115", "These are two locks on nanoCLR",
        "On nanoCLR v1 a lock on 'typeof({0})' does not keep out the static synchronized method '{1}': make both synchronized methods, or lock one object in both",
        "nanoCLR", DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly ImmutableArray<DiagnosticDescriptor> All = ImmutableArray.Create(
        Generic, MultiDimensionalArray, DefaultInterfaceMember, Unsupported, Checked, WrongMemberCalled, AliasedImplementation,
        StaticOrder, UnsignedTag, NumberFormat, NullInString, TooMany, ExceptionFilter, TestsNotFound, SeparateLocks);

    public static Diagnostic At(this DiagnosticDescriptor error, SyntaxNode node, params object[] arguments) =>
        Diagnostic.Create(error, node.GetLocation(), arguments);

    public static Diagnostic At(this DiagnosticDescriptor error, ISymbol symbol, params object[] arguments) =>
        Diagnostic.Create(error, symbol.Locations.FirstOrDefault(), arguments);

    public static string ShortName(this ISymbol symbol) => symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat);

    private static DiagnosticDescriptor Error(string id, string title, string message, params string[] tags) =>
        new(id, title, message, "nanoCLR", DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: tags);
}
