using System.Diagnostics;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>Running real processes.</summary>
public sealed class ProgramTests : IDisposable
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly StringWriter _error = new();
    private readonly TemporaryFolder _folder = new();

    private Job Job => new(new Terminal(TextWriter.Null, TextWriter.Synchronized(_error)), new Workstation(), DryRun: false, TestContext.Current.CancellationToken);

    public void Dispose()
    {
        _error.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task ArgumentsArriveAsTheyAre()
    {
        string[] arguments = ["two words", "$HOME", "a;b", "\"quoted\"", @"ends\", "*", "it's", "°"];

        ProgramResult result = await Job.RunAsync(new ProgramCall(ExternalTool.Require("printf", "coreutils").TargetFilePath, [@"%s\n", .. arguments]), Minute);

        Assert.Equal(arguments, result.Lines);
    }

    [Fact]
    public async Task AFloodOfOutputIsBounded()
    {
        ProgramResult result = await Job.RunAsync(new ProgramCall(ExternalTool.Require("seq", "coreutils").TargetFilePath, ["100000"]), Minute);

        Assert.Equal((Job.MaxKeptLines, "100000"), (result.Lines.Count, result.Lines[^1]));
    }

    [Fact]
    public async Task ASilentStepShowsProgressAndIsStoppedAtItsLimit()
    {
        var call = new ProgramCall(ExternalTool.Require("sleep", "coreutils").TargetFilePath, ["600"]);
        long started = Stopwatch.GetTimestamp();

        await Assert.ThrowsAsync<TimeoutException>(() => (Job with { Patience = TimeSpan.FromMilliseconds(20) }).StepAsync("Sleeping", call, TimeSpan.FromSeconds(1)));

        Assert.Contains("sleep is still running", _error.ToString());
        Assert.True(Stopwatch.GetElapsedTime(started) < Minute);
    }

    [Fact]
    public async Task AFileThatIsNoProgramIsNamed()
    {
        string file = _folder.Write("notes.txt", "");

        Assert.StartsWith($"Cannot start {file}: ", (await Assert.ThrowsAsync<IOException>(() => Job.RunAsync(new ProgramCall(file, []), Minute))).Message);
    }

    [Theory]
    [InlineData(false, @"'C:\My Tools\nanoff' --image 'it'\''s $x' ''")]
    [InlineData(true, @"& 'C:\My Tools\nanoff' --image 'it''s $x' ''")]
    public void APrintedCallIsQuotedForThePlatformsShell(bool windows, string expected) =>
        Assert.Equal(expected, new ProgramCall(@"C:\My Tools\nanoff", ["--image", "it's $x", ""]).Display(windows));
}
