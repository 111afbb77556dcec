using System.Globalization;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Reading;

/// <summary>Reads classes of constants.</summary>
internal static class TraitReader
{
    /// <summary>The first <c>Traits</c> class nested in any of these types.</summary>
    public static TraitClass? Nested(IEnumerable<ITypeSymbol> owners) =>
        owners.SelectMany(owner => owner.GetTypeMembers("Traits")).FirstOrDefault(traits => traits.TypeKind == TypeKind.Class) is { } found
            ? Read(found, $"{found.ContainingType.Name}.Traits")
            : null;

    /// <summary>A class named in the attribute, which holds its constants itself or in a nested <c>Traits</c>.</summary>
    public static TraitClass External(ITypeSymbol type) => Nested([type]) ?? Read(type, type.Name);

    private static TraitClass Read(ITypeSymbol type, string path) => new(
        type.Name,
        path,
        type.GetMembers()
            .Where(member => member is IFieldSymbol or IPropertySymbol && IsVisible(member))
            .Select(member => new Trait(member.Name, $"{path}.{member.Name}", Value((member as IFieldSymbol)?.ConstantValue)))
            .ToEquatable(),
        type.GetTypeMembers().Where(IsVisible).Select(nested => Read(nested, $"{path}.{nested.Name}")).ToEquatable());

    // A private constant is only a step towards the others.
    private static bool IsVisible(ISymbol symbol) => symbol is { CanBeReferencedByName: true, DeclaredAccessibility: not Accessibility.Private };

    private static object? Value(object? constant) => constant switch
    {
        sbyte or byte or short or ushort => Convert.ToInt32(constant, CultureInfo.InvariantCulture),
        uint unsigned => unchecked((int)unsigned),
        long wide when wide == (int)wide => (int)wide,
        _ => constant,
    };
}
