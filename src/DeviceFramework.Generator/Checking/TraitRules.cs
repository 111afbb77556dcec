using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Which traits exist, where each may stand, and what values it takes.</summary>
internal static class TraitRules
{
    public const string Bus = "Bus";
    public const string Via = "Via";
    public const string Cached = "Cached";
    public const string ReadOnce = "ReadOnce";
    public const string Fifo = "Fifo";
    public const string Rewritable = "Rewritable";

    // It came after the first release, when an app could have a bus of its own by this name. So it takes settings that we do not know.
    private const string Pulse = "Pulse";

    public static readonly string[] RegisterLists = [Cached, ReadOnce, Fifo, "Registers", Rewritable];

    private static readonly Rule Flag = new("a bool", value => value is bool);
    private static readonly Rule Name = new("a string", value => value is string);
    private static readonly Rule Integer = new("an integer", value => value is int);

    // These shape the bytes on the wire, so a bus may override them.
    private static readonly Dictionary<string, Rule> Wire = new()
    {
        [nameof(DeviceTraits.RegisterBytes)] = Between(1, 4),
        [nameof(DeviceTraits.AddressBytes)] = Between(1, 4),
        [nameof(DeviceTraits.LowByteFirst)] = Flag,
        [nameof(DeviceTraits.AddressLowByteFirst)] = Flag,
        [nameof(DeviceTraits.ReadFlag)] = Integer,
        [nameof(DeviceTraits.WriteFlag)] = Integer,
        [nameof(DeviceTraits.BurstFlag)] = Integer,
        [nameof(DeviceTraits.MaxMessageBytes)] = Between(1, 1 << 20),
        [nameof(DeviceTraits.MessageTimeoutMilliseconds)] = Between(0, int.MaxValue),
    };

    private static readonly Dictionary<string, Rule> Device = With(
        (nameof(DeviceTraits.InitialMode), Name),
        (nameof(DeviceTraits.RepeatableReads), Flag),
        (nameof(DeviceTraits.RepeatableWrites), Flag));

    private static readonly Dictionary<string, Dictionary<string, Rule>> Buses = new()
    {
        ["I2c"] = With(("Address", Between(0, 0x7F))),
        ["Spi"] = With(("ClockMode", Between(0, 3)), ("MaxHertz", Between(1, int.MaxValue)), (nameof(DeviceTraits.SplitsLongWrites), Flag)),
        ["Serial"] = With(("BaudRate", Between(1, int.MaxValue))),
        ["OneWire"] = With(),
        ["Tcp"] = With(),
        ["Udp"] = With(),
        [Pulse] = With(("IdleHigh", Flag), ("QuietMicroseconds", Integer), ("CarrierHertz", Integer)),
    };

    public static IEnumerable<string> WireTraits => Wire.Keys;

    public static void CheckConnection(TraitClass traits) => Check(traits, new() { [Bus] = Name }, []);

    public static void CheckMode(TraitClass traits) => Check(traits, new() { [Via] = Name }, [Cached]);

    /// <param name="traits">A logic's traits, or those that override them.</param>
    /// <param name="ownBuses">Buses that are not ours, but that a dialect, the connection or the app vouches for.</param>
    public static void CheckDevice(TraitClass traits, IEnumerable<string> ownBuses)
    {
        // A bus of the user's own says so with a constant, so that a misspelt class is never taken for one.
        var own = traits.Classes.Where(nested => nested[Bus] as string == nested.Name).Select(nested => nested.Name).Concat(ownBuses).ToList();
        Check(traits, Device, [.. RegisterLists, FieldRules.Fields, .. Buses.Keys, .. own]);
        foreach (TraitClass bus in traits.Classes.Where(nested => !RegisterLists.Contains(nested.Name)))
        {
            Check(bus, RulesFor(bus), []);
        }
    }

    /// <summary>One of our buses that differs from this name only in case.</summary>
    public static string? Miscased(string bus) =>
        Buses.Keys.FirstOrDefault(known => known != bus && known != Pulse && string.Equals(known, bus, StringComparison.OrdinalIgnoreCase));

    private static Dictionary<string, Rule> RulesFor(TraitClass bus)
    {
        if (bus.Name != Pulse && Buses.TryGetValue(bus.Name, out var known))
        {
            return known;
        }

        Dictionary<string, Rule> rules = With([.. OwnSettings(bus)]);
        if (bus.Name == Pulse && bus[Bus] is null)
        {
            foreach (KeyValuePair<string, Rule> rule in Buses[Pulse])
            {
                rules[rule.Key] = rule.Value;
            }
        }

        return rules;
    }

    private static IEnumerable<(string, Rule)> OwnSettings(TraitClass bus) =>
        bus.Constants.Where(trait => !Wire.ContainsKey(trait.Name)).Select(trait => (trait.Name, new Rule("a value", value => value is not null)));

    private static void Check(TraitClass traits, Dictionary<string, Rule> rules, string[] classes)
    {
        foreach (Trait trait in traits.Constants)
        {
            Check(trait, rules.TryGetValue(trait.Name, out Rule? rule) ? rule : throw Unknown(trait.Path, trait.Name, rules.Keys));
        }

        foreach (TraitClass nested in traits.Classes)
        {
            if (!classes.Contains(nested.Name))
            {
                throw Unknown(nested.Path, nested.Name, classes);
            }

            if (RegisterLists.Contains(nested.Name))
            {
                Check(nested, nested.Constants.ToDictionary(register => register.Name, _ => Integer), []);
            }
        }
    }

    private static void Check(Trait trait, Rule rule)
    {
        if (!rule.Accepts(trait.Value))
        {
            throw Misuse.WrongTraitValue.Because(trait.Value is null
                ? $"'{trait.Path}' is read at compile time: declare it 'const', as {rule.Description}"
                : $"'{trait.Path}' must be {rule.Description}, but is {Syntax.Literal(trait.Value)}");
        }
    }

    private static MisuseException Unknown(string path, string name, IReadOnlyCollection<string> choices)
    {
        string? home = choices.Contains(name) ? null : Buses.Where(bus => !Wire.ContainsKey(name) && bus.Value.ContainsKey(name)).Select(bus => bus.Key).FirstOrDefault();
        return Misuse.UnknownTrait.Because($"'{path}' is not a trait: "
            + (home is not null ? $"move it to 'Traits.{home}'" : choices.Count == 0 ? "remove it" : Wording.Advise(name, choices)));
    }

    private static Rule Between(int least, int most) =>
        new(most == int.MaxValue ? $"an integer of at least {least}" : $"an integer from {least} to {most}", value => value is int number && number >= least && number <= most);

    private static Dictionary<string, Rule> With(params (string Name, Rule Rule)[] more) =>
        Wire.Select(pair => (Name: pair.Key, Rule: pair.Value)).Concat(more).ToDictionary(pair => pair.Name, pair => pair.Rule);

    private sealed record Rule(string Description, Func<object?, bool> Accepts);
}
