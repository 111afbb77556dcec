namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>The link against bytes that real firmware sent.</summary>
public sealed class TraceTests
{
    private readonly ClockDouble _clock = new();

    [Theory]
    [InlineData("f091-minimal-deploy", 0x0802F000, 68 * 1024)]
    [InlineData("f769-minimal-deploy", 0x080C0000, 1280 * 1024)]
    public void ADeploymentMakesTheRequestsThatWorkedAndAcceptsTheFirmwaresCrc(string trace, uint address, int size)
    {
        var port = new TracePort(trace, _clock);
        using BoardLink link = Link(port);
        byte[] image = [.. port.Unused.Where(exchange => exchange.Request[16] == 3).SelectMany(exchange => exchange.Request[40..])];

        Assert.True(link.Connect(TimeSpan.FromSeconds(1)));
        DeploymentRegion region = BoardQueries.ReadRegion(link);
        new ImageWriter(link, region, _ => { }).Write(image);

        Assert.Equal((address, size), (region.Address, region.Size));
        Assert.DoesNotContain(port.Unused, exchange => exchange.Request[16] is 3 or 4 or 5);
    }

    [Fact]
    public void TheFirmwareAndItsNativeAssembliesAreRead()
    {
        using BoardLink link = Link(new TracePort("f769-nanoff2-details", _clock));

        Assert.True(link.Connect(TimeSpan.FromSeconds(1)));
        string[] lines = [.. BoardQueries.ReadDetails(link).ToLines().Select(line => line.Trim())];

        Assert.Contains("Target: ST_STM32F769I_DISCOVERY", lines);
        Assert.Contains("mscorlib v100.5.0.24, checksum 0x1549C856", lines);
        Assert.Equal(14, lines.Count(line => line.Contains("checksum", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task ABoardInNanoBooterIsRecognisedAfterAnAcknowledgementThatWasCutShort() =>
        (await Monitor(new TracePort("f769-nanobooter", _clock), "--duration", "5")).Failed(1, "is in nanoBooter");

    [Fact]
    public async Task ARestartAfterTheProgramHasEndedShowsTheWholeNewRun()
    {
        Outcome outcome = await Monitor(new TracePort("f769-restart-tests-exit", _clock), "--restart", "--until-exit", "--duration", "60");

        outcome.Succeeded();
        Assert.Equal(
            Enumerable.Range(0, 150).Select(number => $"T.A.T{number}.0"),
            outcome.Lines.Where(line => line.StartsWith("Test passed,", StringComparison.Ordinal)).Select(line => line.Split(',')[1]));
        Assert.Contains("The program ended.", outcome.Error);
        Assert.DoesNotContain("warning", outcome.Error);
    }

    [Fact]
    public async Task MonitorHearsABoardWhosePingRepliesAreMixedWithText()
    {
        // Only the last ping of the trace: its first was answered before the program began to print.
        var port = new TracePort("f091-busy-interleaved", _clock);
        port.Unused.RemoveRange(0, 2);

        Outcome outcome = (await Monitor(port, "--duration", "5")).Succeeded();

        Assert.Superset(Enumerable.Range(7025, 23).Select(number => $"line {number}").ToHashSet(), outcome.Lines.ToHashSet());
        Assert.All(outcome.Lines, line => Assert.Matches(@"^line \d{4}$", line));
        Assert.DoesNotContain("warning", outcome.Error);
    }

    [Fact]
    public async Task MonitorSeesThatTheProgramHasAlreadyEnded() =>
        Assert.Contains("The program ended.", (await Monitor(new TracePort("f769-ping-after-exit", _clock), "--until-exit", "--duration", "60")).Error);

    private BoardLink Link(TracePort port) =>
        new(new WireChannel(port, Bench.Port, _clock, TestContext.Current.CancellationToken), [115200]);

    private async Task<Outcome> Monitor(TracePort port, params string[] options)
    {
        using StringWriter output = new(), error = new();
        var workstation = new Workstation { Ports = port, Time = _clock };
        int exitCode = await Tool.RunAsync(
            ["monitor", "--port", Bench.Port, .. options], new Terminal(output, error), TestContext.Current.CancellationToken, workstation);
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }
}
