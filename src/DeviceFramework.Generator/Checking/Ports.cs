using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Finds the port that a logic or a dialect declares.</summary>
internal static class Ports
{
    private static readonly InterfaceFacts None = new("", "", false, default);

    /// <summary>The interface that its constructors take first; a nested one, where they differ.</summary>
    public static InterfaceFacts? Of(TypeFacts type) => type.TakesNoPort
        ? None
        : type.Constructors.Select(First).OfType<InterfaceFacts>().OrderByDescending(port => port.IsNested).FirstOrDefault();

    /// <summary>For each constructor that takes the port, its other parameters.</summary>
    public static IEnumerable<List<Parameter>> Settings(TypeFacts type) => type.TakesNoPort
        ? type.Constructors.Select(constructor => constructor.Parameters.ToList())
        : type.Constructors.Where(constructor => First(constructor) is { } port && port == Of(type)).Select(constructor => constructor.Parameters.Skip(1).ToList());

    /// <summary>Notes that a logic with no connection has no port either, if none of its constructors takes one first.</summary>
    public static AggregateFacts AllowingNone(AggregateFacts facts)
    {
        TypeFacts logic = facts.Device.Logic;
        bool takesPort = logic.Constructors.Any(constructor => First(constructor) is not null && Pins.TypeOf(constructor.Parameters[0]) is null);
        if (!facts.HasNoConnection || takesPort || logic.Constructors.Count == 0)
        {
            return facts;
        }

        return facts with { Device = facts.Device with { Logic = logic with { TakesNoPort = true, OptionalPorts = default } } };
    }

    public static MisuseException Missing(TypeFacts type, string hint = "") => Misuse.NoPort.Because(
        $"'{type.Name}' has no public constructor that takes a port first: declare an interface with the members it needs, and add 'public {type.Name}(IPort port)'{hint}");

    private static InterfaceFacts? First(Constructor constructor) =>
        constructor.Parameters.Count > 0 && (constructor.Parameters[0].PassAs is "" or "in ") ? constructor.Parameters[0].Interface : null;
}
