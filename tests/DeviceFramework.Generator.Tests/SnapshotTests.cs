namespace DeviceFramework.Generator.Tests;

/// <summary>Shows what the generator writes. To accept a change, rename the .received file over the snapshot.</summary>
public class SnapshotTests
{
    private const string Policies = """
        public sealed class Guard { public void BeforeOperation() { } public void AfterOperation() { } }
        public sealed class Again { public bool ShouldRetry(System.Exception error, int attempt, out int delayMilliseconds) => (delayMilliseconds = attempt) < 3; }
        """;

    [Fact]
    public void With_no_policy_there_is_no_trace_of_any()
    {
        string generated = AssertMatches("NoPolicy", "");

        Assert.DoesNotMatch(@"Policy|Operation\(|Transfer|Retry|repeatable|attempt|\block\b|Monitor|\bbool _(?!disposed)", generated);
    }

    [Fact]
    public void With_policies_only_their_hooks_are_called() => Assert.DoesNotContain("AfterTransfer", AssertMatches("TwoPolicies", ", typeof(Guard), typeof(Again)"));

    private static string AssertMatches(string name, string policies)
    {
        var build = new Build(Build.DotNet, Sources.Wire, Sources.Thermometer, Policies, $"namespace Home; [DeviceFramework.Aggregate(typeof(Wire), typeof(Chips.Chip){policies})] public sealed partial class Thermometer;");
        build.AssertClean();
        string path = Repository.PathOf($"tests/DeviceFramework.Generator.Tests/Snapshots/{name}.txt");
        string expected = File.Exists(path) ? File.ReadAllText(path) : "";
        if (expected != build.Generated)
        {
            File.WriteAllText(Path.ChangeExtension(path, ".received.txt"), build.Generated);
        }

        Assert.Equal(expected, build.Generated);
        return build.Generated;
    }
}
