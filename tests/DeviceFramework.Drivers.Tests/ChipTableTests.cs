using System.Reflection;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Keeps the table in docs/chips.md true.</summary>
public sealed class ChipTableTests
{
    public static TheoryData<string> Families => [.. Directory.GetDirectories(Repository.PathOf("drivers")).Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Families))]
    public void TheTableHasItsBusesAndModes(string family)
    {
        Assert.SkipUnless(File.Exists(Path.Combine(AppContext.BaseDirectory, $"DeviceFramework.Drivers.{family}.dll")), $"{family} was not built.");
        Type logic = Type.GetType($"DeviceFramework.Drivers.{family}, DeviceFramework.Drivers.{family}", throwOnError: true);
        Type traits = logic.GetNestedType("Traits");
        string[] row = File.ReadLines(Repository.PathOf("docs/chips.md"))
            .Single(line => line.StartsWith($"| [{family}](../drivers/{family}/README.md) |", StringComparison.Ordinal))
            .Split('|', StringSplitOptions.TrimEntries);
        string[] buses = row[3].Split(", ");
        string[] modes = row[4] == "None" ? [] : [.. row[4].Split(", ").Select(mode => mode + "Mode")];

        Assert.Equal(
            traits.GetNestedTypes().Select(type => type.Name).Intersect(["I2c", "Spi", "Serial", "Tcp", "Udp"]).Order(),
            buses.Order(),
            StringComparer.OrdinalIgnoreCase);
        Assert.Equal(logic.GetNestedTypes().Where(type => type.IsClass && type.Name.EndsWith("Mode", StringComparison.Ordinal)).Select(type => type.Name).Order(), modes.Order());
        Assert.Equal(traits.GetField("InitialMode", BindingFlags.Public | BindingFlags.Static)?.GetRawConstantValue(), modes.FirstOrDefault());
    }
}
