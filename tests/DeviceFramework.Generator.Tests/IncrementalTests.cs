using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DeviceFramework.Generator.Tests;

public class IncrementalTests
{
    private const string Aggregate = "[DeviceFramework.Aggregate(typeof(Wire), typeof(Chips.Chip))] public partial class Device { int Own() => 1; }";

    [Theory]
    [InlineData("class Other", "class Renamed", false)]
    [InlineData("[DeviceFramework", "\n\n// moved down\n[DeviceFramework", false)]
    [InlineData("Own() => 1", "Own() => 2", false)]
    [InlineData("Wait(35)", "Wait(40)", false)]
    [InlineData("RegisterBytes = 2", "RegisterBytes = 1", true)]
    [InlineData("SetRate", "SetSpeed", true)]
    public void Only_an_edit_to_what_the_aggregate_is_made_of_regenerates_it(string before, string after, bool regenerates)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        Compilation compilation = Build.Compile("App", Build.DotNet, Sources.Wire, Sources.Thermometer, Aggregate, "class Other;");
        GeneratorDriver driver = Build.Driver().RunGenerators(compilation, cancellation);
        SyntaxTree old = compilation.SyntaxTrees.Single(tree => tree.ToString().Contains(before));
        SyntaxTree edited = CSharpSyntaxTree.ParseText(old.ToString().Replace(before, after), Build.Parse, old.FilePath, cancellationToken: cancellation);

        GeneratorRunResult result = driver.RunGenerators(compilation.ReplaceSyntaxTree(old, edited), cancellation).GetRunResult().Results.Single();

        var output = Assert.Single(result.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs));
        Assert.Equal(regenerates ? IncrementalStepRunReason.Modified : IncrementalStepRunReason.Cached, output.Reason);
    }
}
