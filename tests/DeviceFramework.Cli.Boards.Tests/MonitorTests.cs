using System.Text;

namespace DeviceFramework.Cli.Boards.Tests;

public sealed class MonitorTests : IDisposable
{
    private readonly Bench _bench = new();

    private BoardDouble Board => _bench.Board;

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(1, false)]
    [InlineData(7, true)]
    [InlineData(4096, false)]
    public async Task JoinsSplitPacketsAndLinesThatSpanPackets(int maxReadBytes, bool crcs)
    {
        // The degree sign's two bytes fall in different packets.
        string line = $"{new string('x', 80)}°C";
        (Board.MaxReadBytes, Board.UsesCrcs) = (maxReadBytes, crcs);
        Board.Program.AddRange([$"{line}\r\n", "NFPKT is ", "only text\r\n", "no end"]);

        Assert.Equal([line, "NFPKT is only text", "no end"], (await Monitor()).Succeeded().Lines);
        Assert.Empty(Board.Reboots);
        Assert.False(Board.IsOpen);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4096)]
    public async Task DropsLineNoiseAndDamagedPacketsAndSaysSo(int maxReadBytes)
    {
        byte[] flipped = BoardDouble.Text("flipped\r\n", crcs: true);
        flipped[34] ^= 1;
        byte[] oversize = BoardDouble.Text("");
        oversize[31] = 0x7F;
        Board.MaxReadBytes = maxReadBytes;
        Board.Program.AddRange(
        [
            TimeSpan.FromSeconds(2), "one ", Hex.Bytes("00 FF 4E 46 50 0A 80 41"), "line\r\n", flipped, oversize, BoardDouble.Text("this packet lost its end\r\n")[..40], "two\r\n",
            "Guru Meditation Error\r\n"u8.ToArray(),
        ]);

        Outcome outcome = (await Monitor()).Succeeded();

        Assert.Equal(["one line", "two", "Guru Meditation Error"], outcome.Lines);
        Assert.Contains("Dropped 3 damaged packet(s) and 2 line(s) of noise", outcome.Error);
    }

    [Fact]
    public async Task FindsTheBaudRateWithoutShowingTheGarbleOfOthers()
    {
        Board.FirmwareBaudRate = 115200;
        Board.Program.Add("hello\r\n");

        Outcome outcome = (await Monitor()).Succeeded();

        Assert.Equal(["hello"], outcome.Lines);
        Assert.Contains("at 115200 baud", outcome.Error);
        Assert.DoesNotContain("warning", outcome.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ARestartShowsTheProgramFromItsStartAndNothingOlder(bool acknowledged)
    {
        Board.Program.AddRange(["first\r\n", "second\r\n", BoardDouble.Exit, "later\r\n"]);
        (Board.StepsDone, Board.AcknowledgesReboot) = (1, acknowledged);

        Assert.Equal(["first", "second"], (await Monitor("--restart", "--until-exit")).Succeeded().Lines);
        Assert.Equal([6u], Board.Reboots);
    }

    [Fact]
    public async Task PlainOnlyListens()
    {
        Board.PrintsPlainText = true;
        Board.Program.AddRange(["one\n", "two N"]);

        Assert.Equal(["one", "two N"], (await Monitor("--plain")).Succeeded().Lines);
        Assert.Equal(0, Board.BytesReceived);
    }

    [Fact]
    public async Task ABoardThatDoesNotAnswerIsShownAsPlainText()
    {
        (Board.SpeaksWireProtocol, Board.PrintsPlainText) = (false, true);
        Board.Program.AddRange(Enumerable.Range(0, 100).Select(count => $"reading {count}\n"));

        Outcome outcome = (await Monitor()).Succeeded();

        Assert.Equal(Enumerable.Range(0, 100).Select(count => $"reading {count}"), outcome.Lines);
        Assert.Contains("does not answer Wire Protocol", outcome.Error);
        (await Monitor("--restart")).Failed(1, "does not answer");
    }

    [Fact]
    public async Task TextCannotActOnTheTerminal()
    {
        Board.Program.Add("\e]0;title\a\e[2J\u202Eend\r\n");

        Assert.Equal([@"\x1B]0;title\x07\x1B[2J\u202Eend"], (await Monitor()).Succeeded().Lines);
    }

    [Fact]
    public async Task AnUnpluggedBoardFailsAfterWhatItSaid()
    {
        Board.Program.AddRange(["last words", BoardDouble.Unplug]);

        Outcome outcome = await Monitor();

        Assert.Equal((1, "last words"), (outcome.ExitCode, outcome.Out.TrimEnd()));
        Assert.Contains("Lost the connection to COM7", outcome.Error);
    }

    [Fact]
    public async Task APortThatCannotBeOpenedIsExplained()
    {
        (await _bench.Run("monitor", "--port", "COM8")).Failed(1, "COM8: there is no such port", "COM7");
        _bench.Ports.Busy = true;
        (await Monitor()).Failed(1, "COM7: it is busy");
        _bench.Ports.Permitted = false;
        (await Monitor()).Failed(1, "COM7: this user may not use it");
    }

    [Fact]
    public async Task ABoardInItsBooterIsExplained()
    {
        Board.InBooter = true;

        (await Monitor()).Failed(1, "nanoBooter");
    }

    [Fact]
    public async Task CtrlCIsASuccess() => (await _bench.RunUntil(new CancellationToken(canceled: true), "monitor", "--port", Bench.Port)).Succeeded();

    [Fact]
    public async Task ADryRunOpensNothing()
    {
        Assert.Contains("COM7", (await Monitor("--restart", "--dry-run")).Succeeded().Out);
        Assert.Equal(0, _bench.Ports.Opened);
    }

    [Theory]
    [InlineData("--plain --restart")]
    [InlineData("--baud 0")]
    [InlineData("--baud fast")]
    public async Task WrongUsage(string arguments) => (await Monitor(arguments.Split(' '))).Failed(2, arguments.Split(' ')[0]);

    [Fact]
    public async Task ARealSerialPortCarriesPacketsAndNoticesAnUnplug()
    {
        string port = _bench.Folder.PathOf("tty");
        using var line = new Pty(port);
        using var shown = new SignallingWriter();
        using var error = new StringWriter();
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        Task<int> monitor = Task.Run(() => Tool.RunAsync(["monitor", "--port", port, "--baud", "115200"], new Terminal(shown, error), limit.Token));

        byte[] ping = new byte[40];
        await line.FromHost.ReadExactlyAsync(ping, limit.Token);
        line.ToHost([.. BoardDouble.Packet(0, [0, 0, 1, 0, 0, 1, 0, 0], 0x8003, BitConverter.ToUInt16(ping, 20)), 0xFF, .. BoardDouble.Text("over a pty\r\n")]);
        Assert.Equal("over a pty", await shown.FirstLine.Task.WaitAsync(limit.Token));
        line.Unplug();

        Assert.Equal(1, await monitor);
        Assert.Contains($"Lost the connection to {port}", error.ToString());
        Assert.StartsWith("NFPKTV1", Encoding.ASCII.GetString(ping));
    }

    private Task<Outcome> Monitor(params string[] options) => _bench.Run(["monitor", "--port", Bench.Port, "--duration", "60", .. options]);

    private sealed class SignallingWriter : StringWriter
    {
        public TaskCompletionSource<string> FirstLine { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override void WriteLine(string value) => FirstLine.TrySetResult(value);
    }
}
