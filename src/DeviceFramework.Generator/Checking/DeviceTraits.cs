using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>A device's traits on the bus that it is joined by, with overrides and defaults applied.</summary>
internal sealed class DeviceTraits
{
    private const string DialectSuffix = "Dialect";

    private readonly TraitClass _all;
    private readonly TraitClass? _bus;

    private DeviceTraits(DeviceFacts device, TraitClass all, string? bus)
    {
        _all = all;
        _bus = bus is null ? null : all.Class(bus);
        Dialect = device.Dialects.FirstOrDefault(dialect => BusOf(dialect) == bus);
    }

    public TypeFacts? Dialect { get; }

    public int RegisterBytes => Get(nameof(RegisterBytes), 1);

    public int AddressBytes => Get(nameof(AddressBytes), 1);

    public bool LowByteFirst => Get(nameof(LowByteFirst), false);

    public bool AddressLowByteFirst => Get(nameof(AddressLowByteFirst), false);

    public int ReadFlag => Get(nameof(ReadFlag), 0);

    public int WriteFlag => Get(nameof(WriteFlag), 0);

    public int BurstFlag => Get(nameof(BurstFlag), 0);

    public int MaxMessageBytes => Get(nameof(MaxMessageBytes), 256);

    public int MessageTimeoutMilliseconds => Get(nameof(MessageTimeoutMilliseconds), 1000);

    public bool RepeatableReads => Get(nameof(RepeatableReads), false);

    public bool RepeatableWrites => Get(nameof(RepeatableWrites), false);

    /// <summary>Whether an SPI chip keeps its place between chip selects; null if the driver does not say.</summary>
    public bool? SplitsLongWrites => _bus?[nameof(SplitsLongWrites)] as bool?;

    public Trait? InitialMode => _all.Constants.FirstOrDefault(trait => trait.Name == nameof(InitialMode));

    /// <summary>Every register that has a name.</summary>
    public IEnumerable<Register> Named => Register.In(_all, TraitRules.RegisterLists);

    /// <summary>Checks the traits, and settles the bus between the connection, the device and the app.</summary>
    public static DeviceTraits For(AggregateFacts facts, ConnectionLink connection)
    {
        DeviceFacts device = facts.Device;
        foreach (TypeFacts dialect in device.Dialects.Where(dialect => TraitRules.Miscased(BusOf(dialect)) is not null))
        {
            throw Misuse.UnknownTrait.Because($"'{device.Logic.Name}.{dialect.Name}' names no bus: did you mean '{TraitRules.Miscased(BusOf(dialect))}{DialectSuffix}'?");
        }

        var vouched = device.Dialects.Select(BusOf).Concat([connection.Bus, facts.Bus]).OfType<string>().ToList();
        var all = new TraitClass("", "", default, default);
        foreach (TraitClass declared in new[] { device.Logic.Traits, facts.DeviceTraits }.OfType<TraitClass>())
        {
            // Fields shape no generated code. They are checked before an app's overrides, which may narrow the registers.
            TraitClass? fields = FieldRules.In(declared, vouched);
            TraitClass traits = declared with { Classes = declared.Classes.Where(nested => !ReferenceEquals(nested, fields)).ToEquatable() };
            TraitRules.CheckDevice(traits, vouched);
            all = Override(all, traits);
            if (fields is not null)
            {
                FieldRules.Check(fields, all);
            }
        }

        var buses = all.Classes.Select(nested => nested.Name).Except(TraitRules.RegisterLists).Union(device.Dialects.Select(BusOf)).ToList();
        string? named = NamedBus(facts, connection, buses);
        var candidates = (named is null && buses.Count > 0 ? buses.ToList<string?>() : [named]).Select(bus => new DeviceTraits(device, all, bus)).ToList();
        if (candidates.Select(candidate => candidate.EffectOn(connection)).Distinct().Count() > 1)
        {
            throw Misuse.BusNotChosen.Because(
                $"'{device.Logic.Name}' speaks differently on each of its buses, and '{connection.Type.Name}' names none: add {Wording.Or(buses.Select(bus => $"Bus = \"{bus}\""))} to the attribute");
        }

        return candidates[0];
    }

    public IReadOnlyList<Register> Registers(params string[] lists) => [.. Register.In(_all, lists)];

    /// <summary>The arguments for a connection's UseDefaults: the bus traits named as its parameters are.</summary>
    public string Defaults(ConnectionLink connection) => string.Join(", ", connection.UseDefaults!.Parameters
        .Select(parameter => (Parameter: parameter, Value: BusSetting(parameter)))
        .Where(argument => argument.Value is not null || !argument.Parameter.IsOptional)
        .Select(argument => $"{argument.Parameter.Name}: " + (argument.Value switch
        {
            null => throw Misuse.WrongTraitValue.Because(
                $"'{connection.Type.Name}.UseDefaults' needs '{argument.Parameter.Name}', which the device's traits for this bus lack: give the parameter a default, or add the trait with DeviceTraits"),
            int number when argument.Parameter is { Type: "int", Name: "address" } => Register.Hex(number),
            int number when argument.Parameter.Type != "int" => $"({argument.Parameter.Type})({number})",
            var value => Syntax.Literal(value),
        })));

    private static string BusOf(TypeFacts dialect) => dialect.Name.Substring(0, dialect.Name.Length - DialectSuffix.Length);

    private static string? NamedBus(AggregateFacts facts, ConnectionLink connection, List<string> buses)
    {
        if (connection.Bus is not null && facts.Bus is not null && connection.Bus != facts.Bus)
        {
            throw Misuse.WrongBus.Because($"The attribute says Bus = \"{facts.Bus}\", but '{connection.Type.Name}' is on {connection.Bus}: remove Bus, or use another connection");
        }

        string? bus = connection.Bus ?? facts.Bus;
        if (bus is not null && buses.Count > 0 && !buses.Contains(bus))
        {
            throw Misuse.WrongBus.Because($"'{facts.Device.Logic.Name}' works on {Wording.Or(buses)}, but " + (connection.Bus is null
                ? $"the attribute says Bus = \"{bus}\": {Wording.Advise(bus, buses)}"
                : $"'{connection.Type.Name}' is on {bus}: use a connection for {Wording.Or(buses)}"));
        }

        return bus;
    }

    // What is overridden keeps its place, since the order of Cached is the order of recovery.
    private static TraitClass Override(TraitClass old, TraitClass over) => over with
    {
        Constants = old.Constants.Concat(over.Constants).GroupBy(trait => trait.Name, (_, same) => same.Last()).ToEquatable(),
        Classes = old.Classes.Concat(over.Classes).GroupBy(nested => nested.Name, (_, same) => same.Aggregate(Override)).ToEquatable(),
    };

    private object? BusSetting(Parameter parameter) =>
        _bus?.Constants.FirstOrDefault(trait => string.Equals(trait.Name, parameter.Name, StringComparison.OrdinalIgnoreCase))?.Value;

    // All that the choice of bus would change for this connection. One that has registers of its own sees no bytes.
    private string EffectOn(ConnectionLink connection) => string.Join(
        "|",
        (connection.Has(Shape.ReadRegister) && connection.Has(Shape.WriteRegister) ? [] : TraitRules.WireTraits.Select(name => _bus?[name] ?? _all[name]))
            .Concat((connection.UseDefaults?.Parameters ?? default).Select(BusSetting))
            .Prepend(Dialect?.Name ?? ""));

    private T Get<T>(string name, T otherwise) => (_bus?[name] ?? _all[name]) is T value ? value : otherwise;
}

/// <summary>A register named in a list of traits.</summary>
internal sealed record Register(string Name, int Address)
{
    public static IEnumerable<Register> In(TraitClass? traits, params string[] lists) => lists
        .SelectMany(list => traits?.Class(list)?.Constants ?? default)
        .GroupBy(trait => (int)trait.Value!, (address, same) => new Register(same.First().Name, address));

    public static string Hex(int value) => value < 0 ? $"unchecked((int)0x{value:X8})" : $"0x{value:X2}";
}
