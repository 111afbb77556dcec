using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Tests;

/// <summary>Every folder in drivers/, compiled against nanoFramework's real mscorlib.</summary>
public class ShippedDriverTests
{
    private static readonly Lazy<MetadataReference> Policies = new(() => Build.Library("Policies", Build.Nano, Build.Files("src/DeviceFramework.Policies")));

    public static TheoryData<string> Families => new(Directory.GetDirectories(Repository.PathOf("drivers")).Select(Path.GetFileName));

    [Theory]
    [MemberData(nameof(Families))]
    public void It_compiles_alone_and_references_nothing_but_mscorlib(string family)
    {
        using var image = new PEReader(new MemoryStream(Build.Image(Build.Compile(family, [Build.NanoCore], Build.Files($"drivers/{family}")))));

        MetadataReader metadata = image.GetMetadataReader();
        Assert.Equal(["mscorlib"], metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public async Task It_composes_for_nanoFramework_on_each_of_its_buses_with_no_policy_and_with_all(string family)
    {
        const string All = ", typeof(Locking), typeof(Tracing), typeof(Counters), typeof(AutoRecovery), typeof(PowerPin), typeof(Retry)";
        var driver = Build.Compile(family, [Build.NanoCore], Build.Files($"drivers/{family}"));
        var buses = driver.GetSymbolsWithName(name => name is "I2c" or "Spi" or "Serial" or "Tcp", SymbolFilter.Type, TestContext.Current.CancellationToken)
            .Where(bus => bus.ContainingType?.Name == "Traits")
            .ToList();
        var aggregates = buses.SelectMany(bus => new[] { "", All }.Select(policies =>
            $"[Aggregate(typeof(I{(bus.Name == "Tcp" ? "Stream" : bus.Name)}Connection), typeof({bus.ContainingType.ContainingType}){policies}, Bus = \"{bus.Name}\")] "
            + $"public sealed partial class {bus.ContainingType.ContainingType.Name}{bus.Name}{policies.Length};"));

        Assert.NotEmpty(buses);
        await new Build([.. Build.Nano, Policies.Value, MetadataReference.CreateFromImage(Build.Image(driver))], "using DeviceFramework;" + string.Concat(aggregates)).AssertFitForNanoClr();
    }
}
