using System.Xml.Linq;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>The whole path: the board build, the real metadata processor, TestFramework's launcher and nanoCLR.</summary>
public sealed class RealRuntimeTests
{
    [Fact]
    public async Task PassingTestsSucceedAndEachIsFound()
    {
        (Outcome outcome, XElement report) = await Run("PASS");

        outcome.Succeeded();
        Assert.Equal("5 passed, 0 failed, 1 skipped, 0 without a result", outcome.Lines[^1]);
        Assert.Equal(
            ["Inherited", "NeedsAChip", "Nested", "Read", "Rows(row 1)", "Rows(row 2)"],
            report.Descendants("testcase").Select(test => (string)test.Attribute("name")).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task AFailingTestFails()
    {
        (Outcome outcome, XElement report) = await Run("FAIL");

        Assert.Equal((1, "8 passed, 1 failed, 1 skipped, 0 without a result"), (outcome.ExitCode, outcome.Lines[^1]));
        Assert.Equal("one, two\n<three>\\x1B[2J", Assert.Single(report.Descendants("failure")).Value);
    }

    [Theory]
    [InlineData("CRASH", "The runtime crashed")]
    [InlineData("HANG", "Unwell.Misbehaves did not finish within 10 s")]
    public async Task ATestThatCrashesOrHangsTheRuntimeFailsAndTheOthersStillRun(string kind, string reason)
    {
        (Outcome outcome, XElement report) = await Run(kind, "--test-timeout", kind == "HANG" ? "10" : "300");

        Assert.Equal((1, "8 passed, 0 failed, 1 skipped, 1 without a result"), (outcome.ExitCode, outcome.Lines[^1]));
        Assert.Contains(reason, outcome.Error);
        Assert.Single(report.Descendants("testcase"), test => (string)test.Attribute("name") == "Misbehaves" && test.Element("error") != null);
    }

    private static async Task<(Outcome Outcome, XElement Report)> Run(string kind, params string[] options)
    {
        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DEVFW_NANOCLR")), "DEVFW_NANOCLR does not name a nanoCLR.");
        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DEVFW_NANO_FEED")), "DEVFW_NANO_FEED does not name a feed with the board packages.");
        using var folder = new TemporaryFolder();
        string junit = folder.PathOf("results.xml");
        Outcome outcome = await Devfw.Run(["test", Repository.PathOf("tests/DeviceFramework.Cli.Boards.Tests/Verdicts"), "-p", $"Verdict={kind}", "--junit", junit, .. options]);
        Assert.True(outcome.Out.Length > 0, outcome.Error);
        return (outcome, XElement.Load(junit));
    }
}
