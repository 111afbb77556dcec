using System.Reflection;

namespace DeviceFramework.Cli;

/// <summary>What a driver's logic class says about itself.</summary>
internal sealed class Driver
{
    private static readonly string[] BusNames = ["I2c", "Spi", "Serial", "Tcp", "Udp"];
    private static readonly string[] NotOperations = ["Initialize", "Restore", "Enter", "Exit", "Frame", "Dispose"];

    private Driver(Type logic)
    {
        Logic = logic;
        Modes = [.. NestedIn(logic).Where(type => type.IsClass && type.Name.EndsWith("Mode", StringComparison.Ordinal)).Select(type => new DriverMode(type))];
    }

    /// <summary>The drivers in every DeviceFramework.Drivers assembly beside the tool.</summary>
    public static IReadOnlyList<Driver> All { get; } =
    [
        .. Directory.EnumerateFiles(AppContext.BaseDirectory, "DeviceFramework.Drivers.*.dll")
            .SelectMany(path => Assembly.LoadFrom(path).GetExportedTypes())
            .Where(type => !type.IsNested && ConstructorOf(type) != null)
            .Select(type => new Driver(type))
            .OrderBy(driver => driver.Name, StringComparer.Ordinal),
    ];

    public Type Logic { get; }

    public string Name => Words.Typed(Logic.Name);

    public IReadOnlyList<DriverMode> Modes { get; }

    public DriverMode? InitialMode => Modes.FirstOrDefault(mode => mode.Type.Name.Equals(Constant(Traits, "InitialMode"))) ?? (Modes.Count > 0 ? Modes[0] : null);

    public Type? Traits => Logic.GetNestedType("Traits");

    /// <summary>The traits class of each bus.</summary>
    public IEnumerable<Type> Buses => BusNames.Select(bus => Traits?.GetNestedType(bus)).OfType<Type>();

    public string BusList => string.Join(", ", Buses.Select(bus => bus.Name == "Serial" ? "serial" : bus.Name.ToUpperInvariant()));

    /// <summary>Pins and settings: what the constructor takes after its port.</summary>
    public IEnumerable<ParameterInfo> Parameters => ConstructorOf(Logic)!.GetParameters().Skip(1);

    public bool Writes => ConstructorOf(Logic)!.GetParameters()[0].ParameterType.GetMethods().Any(member => member.Name.Contains("Write", StringComparison.Ordinal));

    /// <summary>The driver that a command line means, by any of its names.</summary>
    public static Driver Named(string name) =>
        All.FirstOrDefault(driver => Words.Match(driver.Name, name) || Device.For(driver)?.IsNamed(name) == true)
        ?? throw UsageException.Unknown("device", name, All.SelectMany(driver => Device.For(driver)?.Names ?? [driver.Name]));

    public static IEnumerable<Type> NestedIn(Type type) => type.GetNestedTypes().OrderBy(nested => nested.MetadataToken);

    /// <summary>The methods and properties that an aggregate forwards from a logic or a mode.</summary>
    public static IEnumerable<MemberInfo> OperationsOf(Type type) =>
        type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
            .Where(member => member is MethodInfo { IsSpecialName: false } or PropertyInfo && !NotOperations.Contains(member.Name))
            .OrderBy(member => member.Name, StringComparer.Ordinal);

    public static object? Constant(Type? traits, string name) => traits?.GetField(name)?.GetRawConstantValue();

    /// <summary>A number among a bus's traits, or null if the chip lacks the bus or the trait.</summary>
    public int? BusTrait(string bus, string name) => Constant(Traits?.GetNestedType(bus), name) as int?;

    public bool Has(string bus) => Buses.Any(traits => traits.Name == bus);

    private static ConstructorInfo? ConstructorOf(Type type) =>
        type.GetConstructors().FirstOrDefault(constructor => constructor.GetParameters() is [{ ParameterType.IsInterface: true }, ..]);
}

internal sealed record DriverMode(Type Type)
{
    /// <summary>As in the aggregate's <c>Enter…</c> method.</summary>
    public string Name => Type.Name[..^"Mode".Length];

    public string TypedName => Words.Typed(Name);

    public Type? Traits => Type.GetNestedType("Traits");

    /// <summary>The name of the mode that this one is entered through, if any.</summary>
    public string? Via => (Driver.Constant(Traits, "Via") as string)?[..^"Mode".Length];
}
