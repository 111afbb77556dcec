using static DeviceFramework.Cli.Boards.Tests.Doubles.BoardDouble;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>A deployment over Wire Protocol, with no nanoff.</summary>
public sealed class DeployTests : IDisposable
{
    private const uint Write = 3, Check = 4, Erase = 5, Reboot = 7, FlashMap = 0xC, Conditions = 0x20001, Capabilities = 0x20008;

    private static readonly byte[] Image = Bench.Image(PeDouble.I2c(), PeDouble.App().Uses("System.Device.I2c", "1.1.29.0"));

    private readonly Bench _bench = new();

    public DeployTests() => Board.Flash = FlashDouble.F091();

    private BoardDouble Board => _bench.Board;

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("F091", 115200)]
    [InlineData("ESP32", 921600)]
    [InlineData("wide words", 460800)]
    public async Task LeavesTheImageAndNothingElseInTheRegionAndStartsIt(string flash, int baudRate)
    {
        Board.Flash = flash == "F091" ? FlashDouble.F091() : flash == "ESP32" ? FlashDouble.Esp32() : FlashDouble.WideWords();
        Board.FirmwareBaudRate = baudRate;

        Outcome outcome = (await Deploy(Image)).Succeeded();

        Assert.Equal(Image, Board.Flash.Contents);
        Assert.Equal([$"Deployed 3 assemblies, {Image.Length} bytes, to COM7."], outcome.Lines);
        Assert.Equal(Reboot, Board.Commands[^1]);
        Assert.True(Board.IsRunning);
        Assert.Empty(_bench.Programs.Calls);
        Assert.DoesNotContain("warning", outcome.Error);
    }

    [Fact]
    public async Task ShowsProgress()
    {
        Board.LatencyMilliseconds = 100;

        string notes = (await Deploy(Image)).Succeeded().Error;

        Assert.Matches($@"(?s)Erasing 69632 bytes.*\d\d%.*Writing {Image.Length} bytes.*\d\d%.*Verifying", notes);
    }

    [Fact]
    public async Task AnImageTooLargeErasesNothingAndGivesBothSizes()
    {
        byte[] image = [.. Image, .. Enumerable.Range(0, 40).SelectMany(index => new PeDouble($"{new string('x', 900)}{index}").ToBytes())];

        (await Deploy(image)).Failed(1, $"{image.Length} bytes", "only 69632", "Nothing was erased");

        Assert.True(Board.Flash.IsUntouched);
        Assert.True(Board.IsRunning);
    }

    [Fact]
    public async Task ASecondEntryOfTheRegionIsErasedButNotCountedAsRoom()
    {
        Board.Flash.LaterEntries = [0x08040000, 2, 0x4000, 0x50];
        _bench.Uninstall("dotnet");

        Assert.Contains("69632 bytes at 0x0802F000", (await _bench.Run("doctor", "--port", Bench.Port)).Succeeded().Out);
        (await Deploy(Image)).Succeeded();

        Assert.Equal([0x08040000, 0x08044000], Board.Flash.Erased[^2..]);
    }

    [Fact]
    public async Task AChecksumMismatchErasesNothing()
    {
        Board.NativeAssemblies[^1] = ("System.Device.I2c", [100, 0, 0, 3], 0x12345678);

        (await Deploy(Image)).Failed(1, "ST_NUCLEO64_F091RC 1.12.4.289", "0xFA806D33, but the firmware has 0x12345678", "native v100.0.0.3");

        Assert.True(Board.Flash.IsUntouched);
        Assert.True(Board.IsRunning);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 32_000)]
    [InlineData(true, 32_000)]
    public async Task AWriteThatLandsWrongFails(bool esp32, int offset)
    {
        Board.Flash = esp32 ? FlashDouble.Esp32() : FlashDouble.F091();
        Board.Flash.WeakByte = offset;

        (await Deploy(Image)).Failed(1, "landed wrong", "Deploy again");

        Assert.Empty(Board.Reboots);
    }

    [Fact]
    public async Task AFailedEraseFailsThoughItIsAcknowledged()
    {
        Board.Flash.IsWriteProtected = true;

        (await Deploy(Image)).Failed(1, "could not erase its flash at 0x0802F000");
    }

    [Theory]
    [InlineData("Request")]
    [InlineData("EndOfRequest")]
    [InlineData("Reply")]
    public async Task ALostPacketOfEachCommandIsSentAgain(string loss)
    {
        uint[] commands = [Write, Check, Erase, Reboot, Conditions, Capabilities];
        Board.Loses = (command, earlier) => commands.Contains(command) && earlier is 0 or 3 ? Enum.Parse<Loss>(loss) : Loss.None;

        (await Deploy(Image)).Succeeded();

        Assert.Equal(Image, Board.Flash.Contents);
        Assert.Equal([2u], Board.Reboots);
    }

    [Theory]
    [InlineData(Write, "Deploy again")]
    [InlineData(FlashMap, "FlashMap")]
    public async Task ABoardThatFallsSilentFailsWithoutAdviceToReflash(uint silentAt, string words)
    {
        Board.Loses = (command, _) => command == silentAt ? Loss.Request : Loss.None;

        Outcome outcome = await Deploy(Image);

        outcome.Failed(1, "did not answer", words);
        Assert.DoesNotContain("devfw flash", outcome.Error);
        Assert.Equal(silentAt == FlashMap, Board.IsRunning);
    }

    [Fact]
    public async Task AProgramThatPrintsFlatOutIsReplaced()
    {
        Board.PrintsFlatOut = true;

        (await Deploy(Image)).Succeeded();

        Assert.Equal(Image, Board.Flash.Contents);
    }

    [Fact]
    public async Task MonitorGoesOnToTheNewProgramFromItsFirstLine()
    {
        Board.HasExited = true;
        Board.Loader = flash => [$"{flash.Length} bytes\r\n", "second\r\n", Exit];

        Outcome outcome = (await Deploy(Image, "--monitor", "--until-exit")).Succeeded();

        Assert.Equal([$"{Image.Length} bytes", "second"], outcome.Lines[1..]);
        Assert.Equal(1, _bench.Ports.Opened);
    }

    [Fact]
    public async Task ABoardInItsBooterOrWithNoAnswerIsExplained()
    {
        Board.InBooter = true;
        (await Deploy(Image)).Failed(1, "nanoBooter");
        Board.SpeaksWireProtocol = false;
        (await Deploy(Image)).Failed(1, "does not answer");
        Assert.False(Board.IsOpen);
    }

    [Fact]
    public async Task ADryRunOpensNothing()
    {
        Assert.Contains("erase, write, verify", (await Deploy(Image, "--dry-run", "--monitor")).Succeeded().Out);
        Assert.Equal(0, _bench.Ports.Opened);
    }

    [Theory]
    [InlineData("--until-exit", "needs --monitor")]
    [InlineData("--monitor --address 0x08040000 --size 64K --skip-checksums", "--monitor does not go with a raw write")]
    public async Task WrongUsage(string options, string words) => (await Deploy(Image, options.Split(' '))).Failed(2, words);

    private Task<Outcome> Deploy(byte[] image, params string[] options) =>
        _bench.Run(["deploy", _bench.Write("app.bin", image), "--port", Bench.Port, .. options]);
}
