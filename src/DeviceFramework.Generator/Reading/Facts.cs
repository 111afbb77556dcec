namespace DeviceFramework.Generator.Reading;

// What the generator knows of the user's code. No record holds a symbol, and all compare by content.

/// <summary>How far a type can be seen, narrowest first.</summary>
internal enum Visibility
{
    Private,
    Internal,
    Public,
}

internal enum MemberKind
{
    Method,
    Property,
    Indexer,
    Event,
    Other,
}

/// <summary>Where time comes from when the connection has none.</summary>
internal enum SystemTime
{
    DotNet,
    NanoTickCount,
    NanoWallClock,
}

/// <summary>Everything about one <c>[Aggregate]</c>.</summary>
internal sealed record AggregateFacts(
    Shell Shell,
    TypeFacts Connection,
    TypeFacts? ConnectionTraits,
    DeviceFacts Device,
    TraitClass? DeviceTraits,
    EquatableArray<TypeFacts> Policies,
    string? Bus,
    SystemTime Time,
    bool IsOnNanoV2)
{
    /// <summary>Whether the connection is only lent.</summary>
    public bool LeavesOpen { get; init; }

    /// <summary>The connection, if it is an aggregate of this compilation, whose generated members cannot be read yet.</summary>
    public AggregateFacts? Inner { get; init; }

    public bool HasNoConnection => Connection.FullName == "global::DeviceFramework.NoConnection";
}

/// <summary>The user's half of the aggregate.</summary>
/// <param name="Name">Its name, without type parameters.</param>
/// <param name="FileName">The generated file's.</param>
/// <param name="Namespace">Null for the global one.</param>
/// <param name="Declarations">The partial declarations that enclose the generated members, outermost first.</param>
/// <param name="Self">How it names itself, with type parameters.</param>
/// <param name="Visibility">How far it can be seen.</param>
/// <param name="Members">What the user has declared in it.</param>
/// <param name="Obstacle">Why nothing can be added to it, if so.</param>
internal sealed record Shell(
    string Name,
    string FileName,
    string? Namespace,
    EquatableArray<string> Declarations,
    string Self,
    Visibility Visibility,
    EquatableArray<Member> Members,
    string? Obstacle)
{
    /// <summary>What its base classes have that it can see.</summary>
    public EquatableArray<Member> Inherited { get; init; }

    /// <summary>The parameter types of its base class's constructor, if there is none that takes no arguments.</summary>
    public EquatableArray<string> BaseParameters { get; init; }

    /// <summary>Whether a plain <c>new</c> makes one: it is not abstract, and has no required member.</summary>
    public bool CanBeMade { get; init; }

    /// <summary>The inherited member that one like this overrides, if any.</summary>
    public Member? Overridden(Member member) => Inherited.FirstOrDefault(member.ClashesWith) is { CanOverride: true, IsPublic: true } inherited
        && (inherited.TypeKey, inherited.CanGet, inherited.CanSet) == (member.TypeKey, member.CanGet, member.CanSet) ? inherited : null;
}

/// <summary>A device's logic, with the classes nested in it.</summary>
internal sealed record DeviceFacts(TypeFacts Logic, EquatableArray<TypeFacts> Modes, EquatableArray<TypeFacts> Dialects);

/// <summary>A type that takes part: its accessible constructors and members, and its traits.</summary>
internal sealed record TypeFacts(string Name, string FullName, Visibility Visibility)
{
    /// <summary>Why no field can hold one, if so: "a struct".</summary>
    public string? Unusable { get; init; }

    /// <summary>Whether the object may be of another type at run time.</summary>
    public bool IsOpen { get; init; }

    public EquatableArray<Constructor> Constructors { get; init; }

    public EquatableArray<Member> Members { get; init; }

    public TraitClass? Traits { get; init; }

    /// <summary>The further interfaces that a logic or a dialect would like its port to have.</summary>
    public EquatableArray<InterfaceFacts> OptionalPorts { get; init; }

    /// <summary>The full names of the interfaces that it implements or is.</summary>
    public EquatableArray<string> Interfaces { get; init; }

    /// <summary>A required member that none of its constructors sets, if it has one.</summary>
    public string? Required { get; init; }

    /// <summary>The diagnostics that using it or its members gives, because they are experimental or obsolete.</summary>
    public EquatableArray<string> DiagnosticIds { get; init; }

    /// <summary>The class named WarmStart that is nested in a logic or a dialect.</summary>
    public TypeFacts? WarmStart { get; init; }

    /// <summary>Whether this is a logic that has only pins and settings.</summary>
    public bool TakesNoPort { get; init; }

    /// <summary>A mode's doc comment, a line each.</summary>
    public EquatableArray<string> Docs { get; init; }

    public Member? Find(string shape) => Members.FirstOrDefault(member => member.Shape == shape);

    public Member? FindInstance(string shape) => Members.FirstOrDefault(member => member.Shape == shape && !member.IsStatic);
}

internal sealed record Constructor(EquatableArray<Parameter> Parameters);

/// <summary>A method, property, indexer or event.</summary>
internal sealed record Member(MemberKind Kind, string Name)
{
    /// <summary>The name as source spells it.</summary>
    public string Identifier { get; init; } = Name;

    /// <summary>The signature in the user's words, which capabilities are matched by: <c>int Read(byte[], int, int)</c>.</summary>
    public string Shape { get; init; } = Name;

    public string Type { get; init; } = "void";

    /// <summary>The type without its nullable annotations.</summary>
    public string TypeKey { get; init; } = "void";

    /// <summary>Empty, or <c>ref </c> or <c>ref readonly </c>.</summary>
    public string ReturnModifier { get; init; } = "";

    public EquatableArray<Parameter> Parameters { get; init; }

    public EquatableArray<string> TypeParameters { get; init; }

    public string Constraints { get; init; } = "";

    public bool CanGet { get; init; }

    public bool CanSet { get; init; }

    public bool IsStatic { get; init; }

    public bool IsPublic { get; init; }

    public bool CanOverride { get; init; }

    public bool IsAbstract { get; init; }

    /// <summary>Whether its signature has a pointer.</summary>
    public bool IsUnsafe { get; init; }

    /// <summary>Whether it has an <c>init</c> accessor, which cannot be forwarded.</summary>
    public bool HasInit { get; init; }

    /// <summary>Why it goes on running after it has returned, if so: "async" or "an iterator".</summary>
    public string? RunsLater { get; init; }

    /// <summary>That of the least visible type in the signature.</summary>
    public Visibility Visibility { get; init; } = Visibility.Public;

    /// <summary>The interface to cast to, where the member cannot be reached without.</summary>
    public string? Through { get; init; }

    /// <summary>The doc comment and attributes that a forwarder repeats, a line each.</summary>
    public EquatableArray<string> Preamble { get; init; }

    /// <summary>Whether one class could not declare both.</summary>
    public bool ClashesWith(Member other) =>
        Name == other.Name && (Kind != other.Kind || Kind is not (MemberKind.Method or MemberKind.Indexer)
            || (TypeParameters.Count == other.TypeParameters.Count
                && Parameters.Select(parameter => parameter.Key).SequenceEqual(other.Parameters.Select(parameter => parameter.Key))));
}

/// <param name="Name">As source spells it.</param>
/// <param name="Type">Fully qualified, with its nullable annotation.</param>
internal sealed record Parameter(string Name, string Type)
{
    /// <summary>What tells overloads apart.</summary>
    public string Key { get; init; } = Type.TrimEnd('?');

    /// <summary>Attributes and modifiers in the declaration, each followed by a space.</summary>
    public string Modifiers { get; init; } = "";

    /// <summary>Empty, or <c>ref </c>, <c>out </c> or <c>in </c>.</summary>
    public string PassAs { get; init; } = "";

    public string? Default { get; init; }

    public bool IsParams { get; init; }

    public bool IsUnsafe { get; init; }

    public Visibility Visibility { get; init; } = Visibility.Public;

    /// <summary>For an interface taken by a constructor or by a policy's Attach: what implementing it takes.</summary>
    public InterfaceFacts? Interface { get; init; }

    public bool IsOptional => Default is not null || IsParams;

    public string Declaration => $"{Modifiers}{(IsParams ? "params " : "")}{Type} {Name}{(Default is null ? "" : " = " + Default)}";

    /// <summary>A dynamic argument is cast, or the call would be bound at run time.</summary>
    public string Argument => Key == "dynamic" ? $"(object){Name}!" : PassAs + Name;
}

/// <summary>An interface's abstract members, inherited ones included.</summary>
internal sealed record InterfaceFacts(string Name, string FullName, bool IsNested, EquatableArray<Member> Members);

/// <summary>A class of constants, and the classes nested in it.</summary>
/// <param name="Name">Its own name: <c>I2c</c>.</param>
/// <param name="Path">How errors name it: <c>Bme280.Traits.I2c</c>.</param>
/// <param name="Constants">In the order declared.</param>
/// <param name="Classes">In the order declared.</param>
internal sealed record TraitClass(string Name, string Path, EquatableArray<Trait> Constants, EquatableArray<TraitClass> Classes)
{
    public object? this[string name] => Constants.FirstOrDefault(trait => trait.Name == name)?.Value;

    public TraitClass? Class(string name) => Classes.FirstOrDefault(nested => nested.Name == name);
}

/// <param name="Name">The constant's.</param>
/// <param name="Path">How errors name it.</param>
/// <param name="Value">Any integer is an int. Null for a member that is not a constant.</param>
internal sealed record Trait(string Name, string Path, object? Value);
