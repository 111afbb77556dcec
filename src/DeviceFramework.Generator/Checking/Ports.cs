using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Finds the port that a logic or a dialect declares.</summary>
internal static class Ports
{
    /// <summary>The interface that its constructors take first; a nested one, where they differ.</summary>
    public static InterfaceFacts? Of(TypeFacts type) => type.Constructors
        .Select(First)
        .OfType<InterfaceFacts>()
        .OrderByDescending(port => port.IsNested)
        .FirstOrDefault();

    /// <summary>For each constructor that takes the port, its other parameters.</summary>
    public static IEnumerable<List<Parameter>> Settings(TypeFacts type) => type.Constructors
        .Where(constructor => First(constructor) is { } port && port == Of(type))
        .Select(constructor => constructor.Parameters.Skip(1).ToList());

    public static MisuseException Missing(TypeFacts type, string hint = "") => Misuse.NoPort.Because(
        $"'{type.Name}' has no public constructor that takes a port first: declare an interface with the members it needs, and add 'public {type.Name}(IPort port)'{hint}");

    private static InterfaceFacts? First(Constructor constructor) => constructor.Parameters.Count > 0 ? constructor.Parameters[0].Interface : null;
}
