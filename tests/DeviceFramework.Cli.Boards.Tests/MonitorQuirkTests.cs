using static DeviceFramework.Cli.Boards.Tests.Doubles.BoardDouble;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>What healthy boards do that looks like a fault.</summary>
public sealed class MonitorQuirkTests : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    private readonly Bench _bench = new();

    private BoardDouble Board => _bench.Board;

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(921600)]
    [InlineData(115200)]
    public async Task ABoardThatPrintsFlatOutCanBeRestartedAndAsked(int baudRate)
    {
        (Board.PrintsFlatOut, Board.FirmwareBaudRate, Board.StepsDone) = (true, baudRate, 1);
        Board.Program.Add("first\r\n");
        _bench.Uninstall("dotnet");

        Assert.Equal(["first", "busy"], (await MonitorWithoutWarning("--restart"))[..2]);
        Assert.Contains("mscorlib v100.5.0.24, checksum 0x1549C856", (await _bench.Run("doctor", "--port", Bench.Port)).Succeeded().Out);
        Assert.True(Board.IsRunning);
    }

    [Theory]
    [InlineData(5000, 0)]
    [InlineData(0, 700)]
    public async Task ABoardThatIsStillDeafAfterAResetOrSlowToAnswerIsHeard(long deafUntil, int latency)
    {
        (Board.DeafUntil, Board.LatencyMilliseconds) = (deafUntil, latency);
        Board.Program.AddRange(["hello\r\n", Exit]);

        Assert.Equal(["hello"], await MonitorWithoutWarning("--restart", "--until-exit", "--baud", "921600"));
    }

    [Fact]
    public async Task AnEarlierProgramsEndDoesNotEndARestart()
    {
        (Board.HasExited, Board.StepsDone) = (true, 3);
        Board.Program.AddRange([Pause, "again\r\n", Exit]);

        Assert.Equal(["again"], await MonitorWithoutWarning("--restart", "--until-exit"));
    }

    [Fact]
    public async Task PacketsCutByOurComingAndGoingAreNotBlamedOnTheCable()
    {
        Board.Program.AddRange([Text("too late\r\n")[9..], Text("whole\r\n"), Pause, Text("too early\r\n")[..36]]);

        Assert.Equal("whole", (await MonitorWithoutWarning("--plain"))[^1]);
    }

    [Fact]
    public async Task AResetsCutPacketAndBootNoiseAreNotBlamedOnTheCable()
    {
        Board.Program.AddRange(["before\r\n", Pause, Text("cut by the reset\r\n")[..36], Hex.Bytes("F8 00 9E 0A"), Reset]);
        Board.Loader = _ => ["after\r\n"];

        Assert.Equal(["before", "after"], await MonitorWithoutWarning());
    }

    private async Task<string[]> MonitorWithoutWarning(params string[] options)
    {
        Outcome outcome = (await _bench.Run(["monitor", "--port", Bench.Port, "--duration", "10", .. options])).Succeeded();
        Assert.DoesNotContain("warning", outcome.Error);
        return outcome.Lines;
    }
}
