using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DeviceFramework.Generator.Reading;

/// <summary>Reads members and parameters, in as much detail as each use needs.</summary>
internal static class MemberReader
{
    /// <summary>A method, property, indexer or event, other than those that every object or record has.</summary>
    public static bool IsCallable(ISymbol symbol) => symbol switch
    {
        IMethodSymbol method => method is { MethodKind: MethodKind.Ordinary, CanBeReferencedByName: true, IsImplicitlyDeclared: false } && !OverridesObject(method),
        _ => symbol is IPropertySymbol or IEventSymbol,
    };

    public static bool IsUnsafe(ISymbol symbol) => symbol switch
    {
        IMethodSymbol method => Syntax.IsUnsafe(method.ReturnType) || method.Parameters.Any(parameter => Syntax.IsUnsafe(parameter.Type)),
        IPropertySymbol property => Syntax.IsUnsafe(property.Type) || property.Parameters.Any(parameter => Syntax.IsUnsafe(parameter.Type)),
        _ => false,
    };

    /// <summary>Enough to find a clash with it.</summary>
    public static Member Outline(ISymbol symbol) =>
        symbol is IMethodSymbol or IPropertySymbol or IEventSymbol ? Signature(symbol) : new Member(MemberKind.Other, symbol.Name);

    /// <summary>Enough to call or implement it.</summary>
    public static Member Signature(ISymbol symbol) => symbol switch
    {
        IMethodSymbol method => Method(method, method.Parameters),
        IPropertySymbol property => Property(property),
        IEventSymbol @event => Common(@event, MemberKind.Event, @event.Type, []) with { Shape = $"event {Syntax.ShortName(@event.Type)} {@event.Name}" },
        _ => throw new ArgumentException($"'{symbol}' cannot be called.", nameof(symbol)),
    };

    /// <summary>Enough to forward it.</summary>
    public static Member Forwardable(ISymbol symbol) => Signature(symbol) with
    {
        RunsLater = RunsLater(symbol as IMethodSymbol ?? (symbol as IPropertySymbol)?.GetMethod),
        Preamble = DocReader.Lines(symbol)
            .Concat(Syntax.Attributes(symbol.GetAttributes(), ""))
            .Concat(symbol is IMethodSymbol method ? Syntax.Attributes(method.GetReturnTypeAttributes(), "return: ") : [])
            .ToEquatable(),
    };

    /// <summary>A static method seen as an instance member of its first parameter.</summary>
    public static Member Extension(IMethodSymbol method) => Method(method, [.. method.Parameters.Skip(1)]) with { IsStatic = false };

    /// <summary>A parameter that the aggregate may have to implement: a port, a pin or a policy's host.</summary>
    public static Parameter Dependency(IParameterSymbol parameter) => Read(parameter) with
    {
        Interface = parameter.Type is INamedTypeSymbol { TypeKind: TypeKind.Interface } face ? Interface(face) : null,
    };

    /// <summary>What implementing an interface takes.</summary>
    public static InterfaceFacts Interface(INamedTypeSymbol face) => new(
        face.ContainingType is null ? face.Name : $"{face.ContainingType.Name}.{face.Name}",
        Syntax.FullName(face.WithNullableAnnotation(NullableAnnotation.NotAnnotated)),
        face.ContainingType is not null,
        face.AllInterfaces.Insert(0, face)
            .SelectMany(owner => owner.GetMembers())
            .Where(member => member.IsAbstract && IsCallable(member))
            .Select(member => member is IMethodSymbol method ? Method(method, method.Parameters, Read) : Signature(member))
            .GroupBy(member => member.Shape, (_, same) => same.First())
            .ToEquatable());

    private static Member Method(IMethodSymbol method, IReadOnlyList<IParameterSymbol> parameters, Func<IParameterSymbol, Parameter>? read = null)
    {
        var typeParameters = method.TypeParameters.Select(parameter => Syntax.Identifier(parameter.Name)).ToEquatable();
        string generic = typeParameters.Count == 0 ? "" : $"<{string.Join(", ", typeParameters)}>";
        return Common(method, MemberKind.Method, method.ReturnType, parameters, read ?? (method.Name == "Attach" ? Dependency : Read)) with
        {
            Shape = $"{Syntax.ShortName(method.ReturnType)} {method.Name}{generic}({ShapeOf(parameters)})",
            ReturnModifier = ReturnModifier(method.RefKind),
            TypeParameters = typeParameters,
            Constraints = string.Concat(method.TypeParameters.Select(Syntax.Constraints)),
        };
    }

    private static Member Property(IPropertySymbol property)
    {
        // An override may declare one accessor and inherit the other.
        bool canGet = false, canSet = false;
        for (IPropertySymbol? declared = property; declared is not null; declared = declared.OverriddenProperty)
        {
            canGet |= declared.GetMethod?.DeclaredAccessibility == property.DeclaredAccessibility;
            canSet |= declared.SetMethod is { IsInitOnly: false } setter && setter.DeclaredAccessibility == property.DeclaredAccessibility;
        }

        string name = property.IsIndexer ? $"this[{ShapeOf(property.Parameters)}]" : property.Name;
        return Common(property, property.IsIndexer ? MemberKind.Indexer : MemberKind.Property, property.Type, property.Parameters) with
        {
            Shape = $"{Syntax.ShortName(property.Type)} {name} {{ {(canGet ? "get; " : "")}{(canSet ? "set; " : "")}}}",
            ReturnModifier = ReturnModifier(property.RefKind),
            CanGet = canGet,
            CanSet = canSet,
            HasInit = property.SetMethod is { IsInitOnly: true },
        };
    }

    private static Member Common(ISymbol symbol, MemberKind kind, ITypeSymbol type, IReadOnlyList<IParameterSymbol> parameters, Func<IParameterSymbol, Parameter>? read = null) =>
        new(kind, symbol.Name)
        {
            Identifier = Syntax.Identifier(symbol.Name),
            Type = Syntax.FullName(type),
            TypeKey = Syntax.Key(type),
            Parameters = parameters.Select(read ?? Read).ToEquatable(),
            CanOverride = !symbol.IsSealed && (symbol.IsVirtual || symbol.IsAbstract || symbol.IsOverride),
            IsAbstract = symbol.IsAbstract,
            IsUnsafe = IsUnsafe(symbol),
            IsStatic = symbol.IsStatic,
            IsPublic = symbol.DeclaredAccessibility == Accessibility.Public,
            Visibility = parameters.Select(parameter => parameter.Type).Append(type).Min(Syntax.VisibilityOf),
        };

    private static Parameter Read(IParameterSymbol parameter) => new(Syntax.Identifier(parameter.Name), Syntax.FullName(parameter.Type))
    {
        Key = (parameter.RefKind == RefKind.None ? "" : "ref ") + Syntax.Key(parameter.Type),
        Modifiers = string.Concat(Syntax.Attributes(parameter.GetAttributes(), "").Select(attribute => attribute + " "))
            + (parameter.ScopedKind != ScopedKind.None && parameter.RefKind != RefKind.Out && !parameter.IsParams ? "scoped " : "")
            + Modifier(parameter.RefKind),
        PassAs = parameter.RefKind == RefKind.RefReadOnlyParameter ? "in " : Modifier(parameter.RefKind),
        Default = CanHaveDefault(parameter) ? Syntax.Literal(parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null, parameter.Type) : null,
        IsParams = parameter.IsParams,
        IsUnsafe = Syntax.IsUnsafe(parameter.Type),
        Visibility = Syntax.VisibilityOf(parameter.Type),
    };

    // [Optional] can stand where "= value" cannot.
    private static bool CanHaveDefault(IParameterSymbol parameter)
    {
        var all = (parameter.ContainingSymbol as IMethodSymbol)?.Parameters ?? ((IPropertySymbol)parameter.ContainingSymbol).Parameters;
        return !parameter.IsParams
            && all.Skip(parameter.Ordinal).All(later => later.IsParams || later is { IsOptional: true, RefKind: not (RefKind.Ref or RefKind.Out) });
    }

    private static string? RunsLater(IMethodSymbol? method)
    {
        if (method is null)
        {
            return null;
        }

        if (method.IsAsync || (method.ReturnType.Name is "Task" or "ValueTask" or "IAsyncEnumerable" && Syntax.Key(method.ReturnType).StartsWith("global::System.", StringComparison.Ordinal)))
        {
            return "async";
        }

        bool yields = method.DeclaringSyntaxReferences
            .SelectMany(reference => reference.GetSyntax().DescendantNodes(node => node is not LocalFunctionStatementSyntax))
            .Any(node => node is YieldStatementSyntax);
        return yields || method.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "IteratorStateMachineAttribute") ? "an iterator" : null;
    }

    private static string ShapeOf(IEnumerable<IParameterSymbol> parameters) =>
        string.Join(", ", parameters.Select(parameter => Modifier(parameter.RefKind) + Syntax.ShortName(parameter.Type)));

    private static string Modifier(RefKind kind) => kind switch
    {
        RefKind.Ref => "ref ",
        RefKind.Out => "out ",
        RefKind.In => "in ",
        RefKind.RefReadOnlyParameter => "ref readonly ",
        _ => "",
    };

    private static string ReturnModifier(RefKind kind) => kind == RefKind.RefReadOnly ? "ref readonly " : Modifier(kind);

    private static bool OverridesObject(IMethodSymbol method) =>
        method.OverriddenMethod is { } overridden && (overridden.ContainingType.SpecialType == SpecialType.System_Object || OverridesObject(overridden));
}
