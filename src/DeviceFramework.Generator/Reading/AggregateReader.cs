using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Reading;

/// <summary>Reads an <c>[Aggregate]</c> attribute and the types that it names.</summary>
internal static class AggregateReader
{
    public const string AttributeName = "DeviceFramework.AggregateAttribute";

    /// <summary>Null where the compiler has an error of its own for the attribute.</summary>
    public static AggregateFacts? Read(GeneratorAttributeSyntaxContext target) =>
        target.TargetSymbol is INamedTypeSymbol aggregate && AttributeOf(aggregate) == target.Attributes[0]
            ? Read(aggregate, target.SemanticModel.Compilation, [])
            : null;

    private static AttributeData? AttributeOf(ITypeSymbol? type) =>
        type?.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass is { Name: "AggregateAttribute" } found && found.ToDisplayString() == AttributeName);

    // The outer ones are the aggregates that are being read, and that this one is under.
    private static AggregateFacts? Read(INamedTypeSymbol aggregate, Compilation compilation, IReadOnlyList<INamedTypeSymbol> outer)
    {
        if (aggregate.TypeKind != TypeKind.Class || AttributeOf(aggregate) is not { ConstructorArguments.Length: 3 } attribute)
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
        if (policies.Concat([connection, device, connectionTraits, deviceTraits]).Any(IsUnknown))
        {
            return null;
        }

        INamedTypeSymbol? inner = InnerAggregate(connection, compilation);
        bool isCircle = inner is not null && outer.Append(aggregate).Contains(inner, SymbolEqualityComparer.Default);
        var types = TypeReader.For(compilation);
        return new AggregateFacts(
            ShellReader.Read(aggregate),
            types.Collaborator(connection),
            connectionTraits is null ? null : types.ConnectionTraits(connectionTraits, connection),
            types.Device(device),
            deviceTraits is null ? null : TraitReader.External(deviceTraits),
            policies.Select(types.Collaborator).ToEquatable(),
            Named("Bus") as string,
            types.Time,
            IsNanoV2(compilation.ObjectType.ContainingAssembly))
        {
            LeavesOpen = Named("LeaveOpen") is true,
            Inner = inner is null || isCircle ? null : Read(inner, compilation, [.. outer, aggregate]),
        };
    }

    // A type that another aggregate generates, such as a view, is unknown to us but not to the compiler.
    private static bool IsUnknown(ITypeSymbol? type) => type is IErrorTypeSymbol && AttributeOf(type.ContainingType) is null;

    private static INamedTypeSymbol? InnerAggregate(ITypeSymbol? connection, Compilation compilation)
    {
        for (var type = connection as INamedTypeSymbol; type is not null; type = type.BaseType)
        {
            if (SymbolEqualityComparer.Default.Equals(type.ContainingAssembly, compilation.Assembly) && AttributeOf(type) is not null)
            {
                return type.OriginalDefinition;
            }
        }

        return null;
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
}
