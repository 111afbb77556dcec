using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>One mode, and the names made from its class's.</summary>
internal sealed record Mode(TypeFacts Type, int Number)
{
    public string Name { get; } = Type.Name.Substring(0, Type.Name.Length - "Mode".Length);

    public string Identifier => Syntax.Identifier(Name);

    public string Value => $"OperatingMode.{Identifier}";

    public string View => $"{Name}View";

    public Shape Enter => new("void", $"Enter{Name}", "");

    public Shape Visit => new("void", $"Visit{Name}", "");

    /// <summary>The registers that are cached only while this mode is current.</summary>
    public IEnumerable<Register> Cached => Register.In(Type.Traits, TraitRules.Cached);

    public static List<Mode> Of(DeviceFacts device) => [.. device.Modes.Select((type, index) => new Mode(type, index + 1))];
}

/// <summary>A device's checked modes and the ways between them.</summary>
internal sealed class ModeMachine
{
    private readonly Dictionary<string, Mode> _via = [];

    public ModeMachine(DeviceFacts device, DeviceTraits traits)
    {
        All = Mode.Of(device);
        foreach (Mode mode in All)
        {
            Check(mode.Type, device.Logic.Name);
            if (mode.Type.Traits?.Constants.FirstOrDefault(trait => trait.Name == TraitRules.Via) is { } via)
            {
                _via[mode.Name] = Named(via);
            }
        }

        Initial = traits.InitialMode is { } initial ? Named(initial) : All.FirstOrDefault();
        All.ForEach(CheckReachable);
    }

    public List<Mode> All { get; }

    /// <summary>Null for a device with no modes.</summary>
    public Mode? Initial { get; }

    /// <summary>The mode to pass through on the way to this one.</summary>
    public Mode? Via(Mode mode) => _via.TryGetValue(mode.Name, out Mode? via) ? via : null;

    private static void Check(TypeFacts mode, string logic)
    {
        const string OrRename = "or give the class a name that does not end in 'Mode'";
        if (mode.FindInstance(Shape.Enter.Text) is null)
        {
            throw Misuse.MalformedMode.Because($"Mode '{logic}.{mode.Name}' cannot be entered: add 'public void Enter()', {OrRename}");
        }

        if (mode.Constructors.Count == 0)
        {
            throw Misuse.MalformedMode.Because($"Mode '{logic}.{mode.Name}' cannot be made: add 'public {mode.Name}({logic} chip)', {OrRename}");
        }

        if (mode.Traits is { } traits)
        {
            TraitRules.CheckMode(traits);
        }
    }

    private Mode Named(Trait trait)
    {
        string name = (string)trait.Value!;
        return All.FirstOrDefault(mode => name == mode.Type.Name) ?? All.FirstOrDefault(mode => name == mode.Name) ?? throw Misuse.WrongTraitValue.Because(
            $"'{trait.Path}' is \"{name}\", which is not a mode: {(All.Count == 0 ? "the device has none, so remove it" : Wording.Advise(name, All.Select(mode => mode.Type.Name)))}");
    }

    private void CheckReachable(Mode mode)
    {
        List<string> path = [mode.Type.Name];
        for (Mode? via = Via(mode); via is not null; via = Via(via))
        {
            bool isCircle = path.Contains(via.Type.Name);
            path.Add(via.Type.Name);
            if (isCircle)
            {
                throw Misuse.WrongTraitValue.Because($"These modes pass through each other in a circle, {string.Join(" via ", path)}: remove one 'Traits.Via'");
            }
        }
    }
}
