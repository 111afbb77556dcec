using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Keeps docs/chips.md true, and the reference data covered.</summary>
public sealed class CatalogueTests
{
    public static TheoryData<string> Families => [.. Directory.GetDirectories(Repository.PathOf("drivers")).Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Families))]
    public void TheTableHasItsBusesModesAndChecks(string family)
    {
        Assert.SkipUnless(File.Exists(Path.Combine(AppContext.BaseDirectory, $"DeviceFramework.Drivers.{family}.dll")), $"{family} was not built.");
        Type logic = Type.GetType($"DeviceFramework.Drivers.{family}, DeviceFramework.Drivers.{family}", throwOnError: true);
        Type traits = logic.GetNestedType("Traits");
        string[] row = File.ReadLines(Repository.PathOf("docs/chips.md"))
            .Single(line => line.StartsWith($"| [{family}](../drivers/{family}/README.md) |", StringComparison.Ordinal))
            .Split('|', StringSplitOptions.TrimEntries);
        string[] buses = row[3].Split(", ");
        string[] modes = row[4] == "None" ? [] : [.. row[4].Split(", ").Select(mode => mode + "Mode")];
        string tests = Sources($"tests/DeviceFramework.Drivers.Tests/{family}");

        Assert.Equal(
            traits.GetNestedTypes().Select(type => type.Name).Intersect(["I2c", "Spi", "Serial", "Tcp", "Udp"]).Order(),
            buses.Order(),
            StringComparer.OrdinalIgnoreCase);
        Assert.Equal(logic.GetNestedTypes().Where(type => type.IsClass && type.Name.EndsWith("Mode", StringComparison.Ordinal)).Select(type => type.Name).Order(), modes.Order());
        Assert.Equal(traits.GetField("InitialMode", BindingFlags.Public | BindingFlags.Static)?.GetRawConstantValue(), modes.FirstOrDefault());

        // A register dump is no real chip's traffic.
        Assert.Equal(Regex.IsMatch(tests, @"\.(json|hex)"""), row[5].Contains("capture", StringComparison.OrdinalIgnoreCase));
        Assert.Equal(Regex.IsMatch(tests, @"Iot\.Device\.(?!Bindings)|pymodbus"), row[5].Contains("peer", StringComparison.OrdinalIgnoreCase));
        Assert.Contains("## Sources and checks", File.ReadAllText(Repository.PathOf($"drivers/{family}/README.md")));
    }

    [Fact]
    public void EveryFieldCaseIsATest()
    {
        using var cases = JsonDocument.Parse(File.ReadAllText(Repository.Shared("field-cases.json")));

        Assert.Equal(
            cases.RootElement.EnumerateArray().Select(item => item.GetProperty("id").GetString()).Order(),
            Regex.Matches(Sources("tests"), @"^ +\[Trait\(""FieldCase"", ""(.+)""\)\]", RegexOptions.Multiline).Select(match => match.Groups[1].Value).Distinct().Order());
    }

    // Each .sr file has the same traffic as the .json file beside it.
    [Fact]
    public void EveryCaptureIsReadByATest()
    {
        string[] captures = [.. Directory.GetFiles(Repository.Shared("captures")).Where(path => Path.GetExtension(path) is not (".sr" or ".md" or ".txt"))];
        string tests = Sources("tests/DeviceFramework.Drivers.Tests");

        Assert.NotEmpty(captures);
        Assert.All(captures, path => Assert.True(tests.Contains(Path.GetFileName(path) + '"', StringComparison.Ordinal)));
    }

    private static string Sources(string folder) =>
        string.Concat(Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));
}
