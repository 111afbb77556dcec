using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DeviceFramework.Generator.Reading;

/// <summary>Reads an <c>[Aggregate]</c> attribute and the class that bears it.</summary>
internal static class AggregateReader
{
    /// <summary>Null where the compiler has an error of its own for the attribute.</summary>
    public static AggregateFacts? Read(GeneratorAttributeSyntaxContext target)
    {
        AttributeData attribute = target.Attributes[0];
        if (target.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } aggregate
            || attribute.ConstructorArguments.Length != 3
            || aggregate.GetAttributes().First(other => SymbolEqualityComparer.Default.Equals(other.AttributeClass, attribute.AttributeClass)) != attribute)
        {
            return null;
        }

        object? Named(string name) => attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value;

        var connection = attribute.ConstructorArguments[0].Value as ITypeSymbol;
        var device = attribute.ConstructorArguments[1].Value as ITypeSymbol;
        var connectionTraits = Named("ConnectionTraits") as ITypeSymbol;
        var deviceTraits = Named("DeviceTraits") as ITypeSymbol;
        List<ITypeSymbol?> policies = [];
        AddPolicies(attribute.ConstructorArguments[2], policies, new HashSet<ITypeSymbol?>(SymbolEqualityComparer.Default));
        if (policies.Concat([connection, device, connectionTraits, deviceTraits]).Any(type => type is IErrorTypeSymbol))
        {
            return null;
        }

        Compilation compilation = target.SemanticModel.Compilation;
        var types = TypeReader.For(compilation);
        return new AggregateFacts(
            ReadShell(aggregate),
            types.Collaborator(connection),
            connectionTraits is null ? null : types.ConnectionTraits(connectionTraits, connection),
            types.Device(device),
            deviceTraits is null ? null : TraitReader.External(deviceTraits),
            policies.Select(types.Collaborator).ToEquatable(),
            Named("Bus") as string,
            types.Time,
            IsNanoV2(compilation.ObjectType.ContainingAssembly));
    }

    // Only nanoFramework's core library has this attribute.
    private static bool IsNanoV2(IAssemblySymbol? core) =>
        core is { Identity.Version.Major: >= 2 } && core.GetTypeByMetadataName("System.Reflection.AssemblyNativeVersionAttribute") is not null;

    // Bundles are opened in place. A policy that comes twice keeps its first place, which also ends a circle of bundles.
    private static void AddPolicies(TypedConstant list, List<ITypeSymbol?> policies, HashSet<ITypeSymbol?> seen)
    {
        if (list.Kind != TypedConstantKind.Array || list.IsNull)
        {
            return;
        }

        foreach (ITypeSymbol? type in list.Values.Select(value => value.Value as ITypeSymbol).Where(seen.Add))
        {
            AttributeData? bundle = type?.GetAttributes()
                .FirstOrDefault(attribute => attribute.AttributeClass?.ToDisplayString() == "DeviceFramework.PolicyBundleAttribute");
            if (bundle is { ConstructorArguments.Length: 1 })
            {
                AddPolicies(bundle.ConstructorArguments[0], policies, seen);
            }
            else
            {
                policies.Add(type);
            }
        }
    }

    private static Shell ReadShell(INamedTypeSymbol aggregate)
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
            (space is null ? path : $"{space.Replace("@", "")}.{path}") + ".g.cs",
            space,
            nesting.Select(type => $"partial {Keyword(type)} {Self(type)}").ToEquatable(),
            Self(aggregate),
            Syntax.VisibilityOf(aggregate),
            aggregate.GetMembers().Where(member => !member.IsImplicitlyDeclared).Select(MemberReader.Outline).ToEquatable(),
            aggregate.IsStatic
                ? $"'{aggregate.Name}' holds a connection, so it cannot be static: remove 'static'"
                : nesting.Select(type => Obstacle(type, aggregate)).LastOrDefault(obstacle => obstacle is not null));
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
