using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DeviceFramework.Generator.Reading;

/// <summary>Spells symbols and constants as C#.</summary>
internal static class Syntax
{
    private static readonly SymbolDisplayFormat Full = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    private static readonly SymbolDisplayFormat Short = new(
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes);

    // Attributes that change what a caller may write or is warned of.
    private static readonly HashSet<string> ForwardedAttributes =
    [
        "ObsoleteAttribute", "CallerMemberNameAttribute", "CallerFilePathAttribute", "CallerLineNumberAttribute",
        "CallerArgumentExpressionAttribute", "AllowNullAttribute", "DisallowNullAttribute", "MaybeNullAttribute",
        "MaybeNullWhenAttribute", "NotNullAttribute", "NotNullWhenAttribute", "NotNullIfNotNullAttribute",
        "ExperimentalAttribute", "ConditionalAttribute", "UnscopedRefAttribute", "OverloadResolutionPriorityAttribute",
    ];

    // Compilers before C# 13 lack this property, and the generator runs in those too.
    private static readonly System.Reflection.PropertyInfo? AllowsRefStruct = typeof(ITypeParameterSymbol).GetProperty("AllowsRefLikeType");

    public static string FullName(ITypeSymbol type) => type.ToDisplayString(Full);

    /// <summary>The full name without nullable annotations.</summary>
    public static string Key(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static bool IsUnsafe(ITypeSymbol type) =>
        type.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer || (type is IArrayTypeSymbol array && IsUnsafe(array.ElementType));

    public static string ShortName(ITypeSymbol type) => type.ToDisplayString(Short);

    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static Visibility VisibilityOf(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => VisibilityOf(array.ElementType),
        INamedTypeSymbol { TypeKind: not TypeKind.Error } named => named.TypeArguments
            .Concat(named.ContainingType is null ? [] : [named.ContainingType])
            .Select(VisibilityOf)
            .Append(named.DeclaredAccessibility switch
            {
                Accessibility.Public => Visibility.Public,
                Accessibility.Internal or Accessibility.ProtectedOrInternal => Visibility.Internal,
                _ => Visibility.Private,
            })
            .Min(),
        _ => Visibility.Public,
    };

    public static IEnumerable<string> Attributes(IEnumerable<AttributeData> attributes, string target) => attributes
        .Where(attribute => attribute.AttributeClass is { DeclaredAccessibility: Accessibility.Public } type && ForwardedAttributes.Contains(type.Name))
        .Select(attribute => $"[{target}{FullName(attribute.AttributeClass!)}({string.Join(", ", Arguments(attribute))})]");

    /// <summary>The diagnostics that a use of an experimental or obsolete symbol gives, other than the compiler's own.</summary>
    public static IEnumerable<string> DiagnosticIds(ISymbol symbol) => symbol.GetAttributes()
        .Select(attribute => attribute.AttributeClass?.Name switch
        {
            "ExperimentalAttribute" => attribute.ConstructorArguments.FirstOrDefault().Value,
            "ObsoleteAttribute" => attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "DiagnosticId").Value.Value,
            _ => null,
        })
        .OfType<string>()
        .Where(SyntaxFacts.IsValidIdentifier);

    public static string Constraints(ITypeParameterSymbol parameter)
    {
        List<string> all = [];
        if (parameter.HasUnmanagedTypeConstraint)
        {
            all.Add("unmanaged");
        }
        else if (parameter.HasValueTypeConstraint)
        {
            all.Add("struct");
        }
        else if (parameter.HasReferenceTypeConstraint)
        {
            all.Add(parameter.ReferenceTypeConstraintNullableAnnotation == NullableAnnotation.Annotated ? "class?" : "class");
        }
        else if (parameter.HasNotNullConstraint)
        {
            all.Add("notnull");
        }

        all.AddRange(parameter.ConstraintTypes.Select(FullName));
        if (parameter.HasConstructorConstraint)
        {
            all.Add("new()");
        }

        if (AllowsRefStruct?.GetValue(parameter) is true)
        {
            all.Add("allows ref struct");
        }

        return all.Count == 0 ? "" : $" where {Identifier(parameter.Name)} : {string.Join(", ", all)}";
    }

    /// <summary>A parameter's default value.</summary>
    public static string Literal(object? value, ITypeSymbol type)
    {
        if (value is null)
        {
            return !type.IsReferenceType ? "default" : type.NullableAnnotation == NullableAnnotation.Annotated ? "null" : "null!";
        }

        ITypeSymbol plain = type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : type;
        if (plain.TypeKind != TypeKind.Enum)
        {
            return Literal(value);
        }

        IFieldSymbol? named = plain.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => value.Equals(field.ConstantValue));
        return named is null ? $"({FullName(plain)})({Literal(value)})" : $"{FullName(plain)}.{Identifier(named.Name)}";
    }

    public static string Literal(object value) => value switch
    {
        double number => Real(number, "double") ?? number.ToString("R", CultureInfo.InvariantCulture) + "d",
        float number => Real(number, "float") ?? number.ToString("R", CultureInfo.InvariantCulture) + "f",
        decimal number => number.ToString(CultureInfo.InvariantCulture) + "m",
        _ => SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false),
    };

    private static IEnumerable<string> Arguments(AttributeData attribute) => attribute.ConstructorArguments
        .Select(argument => argument.ToCSharpString())
        .Concat(attribute.NamedArguments.Select(argument => $"{argument.Key} = {argument.Value.ToCSharpString()}"));

    private static string? Real(double number, string type) =>
        double.IsNaN(number) ? $"{type}.NaN" : double.IsInfinity(number) ? $"{type}.{(number > 0 ? "Positive" : "Negative")}Infinity" : null;
}
