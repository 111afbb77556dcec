namespace DeviceFramework.Generator.Tests;

/// <summary>Shows what the generator writes. To accept a change, rename the .received file over the snapshot.</summary>
public class SnapshotTests
{
    private const string Folder = "tests/DeviceFramework.Generator.Tests/Snapshots";

    private const string Policies = """
        public sealed class Guard { public void BeforeOperation() { } public void AfterOperation() { } }
        public sealed class Again { public bool ShouldRetry(System.Exception error, int attempt, out int delayMilliseconds) => (delayMilliseconds = attempt) < 3; }
        """;

    public static TheoryData<string> Features => [.. SnapshotSources.ByName.Keys];

    [Fact]
    public void With_no_policy_there_is_no_trace_of_any()
    {
        string generated = AssertMatches("NoPolicy", Thermometer(""));

        Assert.DoesNotMatch(@"Policy|Operation\(|Transfer|Retry|repeatable|attempt|\block\b|Monitor|\bbool _(?!disposed)", generated);
    }

    [Fact]
    public void With_policies_only_their_hooks_are_called() =>
        Assert.DoesNotContain("AfterTransfer", AssertMatches("TwoPolicies", Thermometer(", typeof(Guard), typeof(Again)")));

    [Theory]
    [MemberData(nameof(Features))]
    public void Each_feature_is_written_as_its_snapshots_show(string name)
    {
        string source = "using DeviceFramework;\n" + SnapshotSources.ByName[name];
        var onNano = new Build(Build.NanoWithPolicies, source);
        string onDotNet = AssertMatches(name, new Build([.. Build.DotNet, Build.DotNetPolicies], source));

        // A board has a snapshot of its own only where its code differs.
        bool differs = onNano.Generated != onDotNet || File.Exists(Repository.PathOf($"{Folder}/{name}.nano.txt"));
        AssertMatches(differs ? $"{name}.nano" : name, onNano);
    }

    private static Build Thermometer(string policies) => new(
        Build.DotNet,
        Sources.Wire,
        Sources.Thermometer,
        Policies,
        $"namespace Home; [DeviceFramework.Aggregate(typeof(Wire), typeof(Chips.Chip){policies})] public sealed partial class Thermometer;");

    private static string AssertMatches(string name, Build build)
    {
        build.AssertClean();
        string path = Repository.PathOf($"{Folder}/{name}.txt");
        string expected = File.Exists(path) ? File.ReadAllText(path) : "";
        if (expected != build.Generated)
        {
            File.WriteAllText(Path.ChangeExtension(path, ".received.txt"), build.Generated);
        }

        Assert.Equal(expected, build.Generated);
        return build.Generated;
    }
}
