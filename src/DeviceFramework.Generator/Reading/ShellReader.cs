using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DeviceFramework.Generator.Reading;

/// <summary>Reads the user's half of an aggregate.</summary>
internal static class ShellReader
{
    public static Shell Read(INamedTypeSymbol aggregate)
    {
        List<INamedTypeSymbol> nesting = [];
        for (INamedTypeSymbol? type = aggregate; type is not null; type = type.ContainingType)
        {
            nesting.Insert(0, type);
        }

        string? space = aggregate.ContainingNamespace.IsGlobalNamespace ? null : aggregate.ContainingNamespace.ToDisplayString();
        string path = string.Join(".", nesting.Select(type => type.MetadataName.Replace('`', '-')));
        return new Shell(
            aggregate.Name,
            (space is null ? path : $"{space.Replace("@", "")}.{path}") + CaseMark(aggregate) + ".g.cs",
            space,
            nesting.Select(type => $"partial {Keyword(type)} {Self(type)}").ToEquatable(),
            Self(aggregate),
            Syntax.VisibilityOf(aggregate),
            aggregate.GetMembers().Where(TakesName).Select(MemberReader.Outline).ToEquatable(),
            aggregate.IsStatic
                ? $"'{aggregate.Name}' holds a connection, so it cannot be static: remove 'static'"
                : nesting.Select(type => Obstacle(type, aggregate)).LastOrDefault(obstacle => obstacle is not null))
        {
            Inherited = Inherited(aggregate).Select(MemberReader.Outline).ToEquatable(),
            BaseParameters = BaseParameters(aggregate).ToEquatable(),
            CanBeMade = !aggregate.IsAbstract && TypeReader.RequiredMember(aggregate) is null,
        };
    }

    // A record's own Equals, ToString and so on leave no room for a property of such a name.
    private static bool TakesName(ISymbol member) =>
        !member.IsImplicitlyDeclared || member is IPropertySymbol or IMethodSymbol { MethodKind: MethodKind.Ordinary };

    // Nearest first, so the first of a signature is the one in force.
    private static IEnumerable<ISymbol> Inherited(INamedTypeSymbol aggregate)
    {
        for (INamedTypeSymbol? type = aggregate.BaseType; type is not null; type = type.BaseType)
        {
            foreach (ISymbol member in type.GetMembers().Where(member => member.CanBeReferencedByName || member is IPropertySymbol { IsIndexer: true }))
            {
                if (member.DeclaredAccessibility != Accessibility.Private)
                {
                    yield return member;
                }
            }
        }
    }

    private static IEnumerable<string> BaseParameters(INamedTypeSymbol aggregate)
    {
        var constructors = (aggregate.BaseType?.InstanceConstructors.AsEnumerable() ?? []).Where(constructor => constructor.DeclaredAccessibility != Accessibility.Private).ToList();
        if (constructors.Count == 0 || constructors.Any(constructor => constructor.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams)))
        {
            return [];
        }

        return constructors[0].Parameters.Select(parameter => Syntax.FullName(parameter.Type));
    }

    // File names ignore case. Where a neighbour's name differs only in case, this tells the two files apart.
    private static string CaseMark(INamedTypeSymbol aggregate)
    {
        string mark = "";
        for (ISymbol part = aggregate; part.ContainingSymbol is INamespaceOrTypeSymbol parent; part = parent)
        {
            var twins = parent.GetMembers()
                .Where(other => other is INamespaceOrTypeSymbol && string.Equals(other.MetadataName, part.MetadataName, StringComparison.OrdinalIgnoreCase))
                .Select(other => other.MetadataName)
                .OrderBy(name => name, StringComparer.Ordinal)
                .ToList();
            mark += twins.Count > 1 ? $"+{twins.IndexOf(part.MetadataName)}" : "";
        }

        return mark;
    }

    private static string? Obstacle(INamedTypeSymbol type, INamedTypeSymbol aggregate)
    {
        var declarations = type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>().ToList();
        string reason = $"The members of '{aggregate.Name}' are generated in another file, so '{type.Name}'";
        return type.IsFileLocal ? $"{reason} cannot be file-local: remove 'file'"
            : !declarations.All(declaration => declaration.Modifiers.Any(SyntaxKind.PartialKeyword)) ? $"{reason} must be partial: add 'partial' to its declaration"
            : ReferenceEquals(type, aggregate) && declarations.Any(declaration => declaration.ParameterList is not null)
                ? $"{reason} cannot have a primary constructor: write an ordinary one that calls 'this(connection)'"
            : null;
    }

    private static string Self(INamedTypeSymbol type) => Syntax.Identifier(type.Name)
        + (type.TypeParameters.IsEmpty ? "" : $"<{string.Join(", ", type.TypeParameters.Select(parameter => Syntax.Identifier(parameter.Name)))}>");

    private static string Keyword(INamedTypeSymbol type) => type.TypeKind switch
    {
        TypeKind.Interface => "interface",
        TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
        _ => type.IsRecord ? "record" : "class",
    };
}
