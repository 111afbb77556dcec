using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Reading;

/// <summary>Reads the types that an aggregate names. Each is read once a compilation, however many aggregates name it.</summary>
internal sealed class TypeReader
{
    private static readonly ConditionalWeakTable<Compilation, TypeReader> Readers = new();

    private readonly Compilation _compilation;
    private readonly ConcurrentDictionary<ITypeSymbol, TypeFacts> _types = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ITypeSymbol, DeviceFacts> _devices = new(SymbolEqualityComparer.Default);

    private TypeReader(Compilation compilation)
    {
        _compilation = compilation;
        bool isNano = compilation.ObjectType.ContainingAssembly?.GetTypeByMetadataName("System.SpanByte") is not null;
        Time = !isNano ? SystemTime.DotNet
            : compilation.GetTypeByMetadataName("System.Environment")?.GetMembers("TickCount64").IsEmpty == false ? SystemTime.NanoTickCount
            : SystemTime.NanoWallClock;
    }

    public SystemTime Time { get; }

    public static TypeReader For(Compilation compilation) => Readers.GetValue(compilation, static key => new TypeReader(key));

    /// <summary>Reads a connection or a policy, which is called also through interfaces that it implements explicitly.</summary>
    public TypeFacts Collaborator(ITypeSymbol? type) => type is null ? Outline(null) : _types.GetOrAdd(type, key => Read(key, usable =>
    {
        var own = OwnMembers(usable).Select(MemberReader.Signature).ToList();
        var inherited = usable.AllInterfaces.Where(face => _compilation.IsSymbolAccessibleWithin(face, _compilation.Assembly))
            .SelectMany(face => OwnMembers(face).Where(member => !member.IsStatic))
            .Select(member => MemberReader.Signature(member) with { Through = Syntax.FullName(member.ContainingType) })
            .Where(member => !own.Any(other => other.Shape == member.Shape))
            .GroupBy(member => member.Shape, (_, same) => usable.TypeKind == TypeKind.Interface && same.Count() == 1 ? same.First() with { Through = null } : same.First());
        return own.Concat(inherited);
    }));

    /// <summary>Reads static methods that take the connection first as if they were the connection's own.</summary>
    public TypeFacts ConnectionTraits(ITypeSymbol traits, ITypeSymbol? connection) => Outline(traits) with
    {
        Traits = TraitReader.External(traits),
        Members = traits.GetMembers().OfType<IMethodSymbol>()
            .Where(method => method is { MethodKind: MethodKind.Ordinary, IsStatic: true } && IsAccessible(method))
            .Select(method => method.Parameters.Length > 0 && _compilation.HasImplicitConversion(connection, method.Parameters[0].Type)
                ? MemberReader.Extension(method)
                : MemberReader.Signature(method))
            .ToEquatable(),
    };

    public DeviceFacts Device(ITypeSymbol? type) => type is null ? ReadDevice(null) : _devices.GetOrAdd(type, ReadDevice);

    private static TypeFacts Outline(ITypeSymbol? type) => type switch
    {
        null => new TypeFacts("null", "object", Visibility.Public) { Unusable = "not a type" },
        INamedTypeSymbol { IsUnboundGenericType: true } => new TypeFacts(type.Name, "object", Visibility.Public) { Unusable = "missing its type arguments" },
        _ => new TypeFacts(Syntax.ShortName(type), Syntax.FullName(type), Syntax.VisibilityOf(type))
        {
            IsOpen = !type.IsSealed,
            Unusable = type.IsStatic ? "a static class" : type.TypeKind is TypeKind.Class or TypeKind.Interface ? null : "neither a class nor an interface",
        },
    };

    private static IEnumerable<ITypeSymbol> WithBases(ITypeSymbol type)
    {
        for (ITypeSymbol? current = type; current is { SpecialType: not SpecialType.System_Object }; current = current.BaseType)
        {
            yield return current;
        }
    }

    private DeviceFacts ReadDevice(ITypeSymbol? type)
    {
        TypeFacts logic = Logic(type);
        var nested = logic.Unusable is not null ? [] : WithBases(type!)
            .SelectMany(owner => owner.GetTypeMembers())
            .Where(candidate => candidate is { TypeKind: TypeKind.Class, IsStatic: false, IsAbstract: false, Arity: 0, DeclaredAccessibility: Accessibility.Public })
            .GroupBy(candidate => candidate.Name, (_, hiding) => hiding.First())
            .ToList();

        IEnumerable<INamedTypeSymbol> Named(string suffix) =>
            nested.Where(candidate => candidate.Name.Length > suffix.Length && candidate.Name.EndsWith(suffix, StringComparison.Ordinal));

        return new DeviceFacts(logic, Named("Mode").Select(mode => Mode(mode, type!)).ToEquatable(), Named("Dialect").Select(Logic).ToEquatable());
    }

    private TypeFacts Mode(INamedTypeSymbol mode, ITypeSymbol logic) => Logic(mode) with
    {
        Docs = DocReader.Lines(mode).Where(line => !line.Contains("<param ")).ToEquatable(),
        Constructors = Constructors(mode, constructor => constructor.Parameters.Length > 0
            && _compilation.HasImplicitConversion(logic, constructor.Parameters[0].Type)
            && constructor.Parameters.Skip(1).All(parameter => parameter.IsOptional)),
    };

    // A class whose members may be forwarded, so their docs are read too.
    private TypeFacts Logic(ITypeSymbol? type)
    {
        TypeFacts logic = Read(type, usable => OwnMembers(usable).Select(MemberReader.Forwardable));
        if (logic.Unusable is not null)
        {
            return logic;
        }

        // An interface that a constructor takes is a port or a pin, whatever its name.
        var taken = logic.Constructors.SelectMany(constructor => constructor.Parameters).Select(parameter => parameter.Interface).ToList();
        var optional = WithBases(type!)
            .SelectMany(owner => owner.GetTypeMembers())
            .Where(nested => nested is { TypeKind: TypeKind.Interface, Arity: 0, DeclaredAccessibility: Accessibility.Public })
            .Where(nested => nested.Name.StartsWith("IOptional", StringComparison.Ordinal))
            .Select(MemberReader.Interface)
            .Where(face => !taken.Contains(face));
        return logic with { OptionalPorts = optional.ToEquatable() };
    }

    private TypeFacts Read(ITypeSymbol? type, Func<ITypeSymbol, IEnumerable<Member>> readMembers)
    {
        TypeFacts outline = Outline(type);
        if (outline.Unusable is not null)
        {
            return outline;
        }

        // Members come most derived first, so the first of a signature is the one that overrides or hides the rest.
        List<Member> members = [];
        foreach (Member member in readMembers(type!))
        {
            if (member.Through is not null || !members.Any(member.ClashesWith))
            {
                members.Add(member);
            }
        }

        return outline with
        {
            Constructors = Constructors(type!, _ => true),
            Members = members.ToEquatable(),
            Traits = TraitReader.Nested(WithBases(type!).Concat(type!.AllInterfaces)),
        };
    }

    private EquatableArray<Constructor> Constructors(ITypeSymbol type, Func<IMethodSymbol, bool> fits) =>
        (type is INamedTypeSymbol { IsAbstract: false } named ? named.InstanceConstructors.AsEnumerable() : [])
            .Where(constructor => IsAccessible(constructor) && fits(constructor))
            .Select(constructor => new Constructor(constructor.Parameters.Select(MemberReader.Dependency).ToEquatable()))
            .ToEquatable();

    private IEnumerable<ISymbol> OwnMembers(ITypeSymbol type) => WithBases(type)
        .SelectMany(owner => owner.GetMembers())
        .Where(member => MemberReader.IsCallable(member) && IsAccessible(member));

    // The attribute has named the type, so the aggregate can see that; only the member's own accessibility is in question.
    private bool IsAccessible(ISymbol member) => member.DeclaredAccessibility == Accessibility.Public
        || (member.DeclaredAccessibility is Accessibility.Internal or Accessibility.ProtectedOrInternal && member.ContainingAssembly.GivesAccessTo(_compilation.Assembly));
}
