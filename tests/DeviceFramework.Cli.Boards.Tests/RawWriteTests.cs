using System.Text;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>These run alone: stm32flash waits half a second for an answer, and other tests' garbage collections can hold up the double.</summary>
[CollectionDefinition(nameof(RawWriteTests), DisableParallelization = true)]
[Collection(nameof(RawWriteTests))]
public sealed class RawWriteTests : IDisposable
{
    private const int RegionOffset = 0x2F000;
    private const byte OldContent = 0xA5;

    private readonly Bench _bench = new();
    private readonly byte[] _image = Bench.Image(PeDouble.App());
    private readonly string[] _deploy;

    public RawWriteTests() => _deploy = ["deploy", _bench.Write("my app.bin", _image), "--port", _bench.Folder.PathOf("tty")];

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task TheRealStm32FlashWritesTheImageAndErasesTheWholeRegionAndNoMore()
    {
        const int size = 64 * 1024;

        (Outcome outcome, byte[] flash) = await WriteWithTheRealTool("0x0802F000", "64K");

        outcome.Succeeded();
        Assert.Equal(_image, flash.AsSpan(RegionOffset, _image.Length));
        Assert.All(flash[(RegionOffset + _image.Length)..(RegionOffset + size)], value => Assert.Equal(0xFF, value));
        Assert.All(flash[..RegionOffset].Concat(flash[(RegionOffset + size)..]), value => Assert.Equal(OldContent, value));
        Assert.Contains("Wrote and verified address", outcome.Error);
    }

    [Fact]
    public async Task TheRealStm32FlashStoppingAtTheEndOfFlashIsAFailure() =>
        (await WriteWithTheRealTool("0x0803F000", "64K")).Outcome.Failed(1, "stopped before the image's end");

    [Fact]
    public async Task TheRealStm32FlashFailingToVerifyIsAFailure() =>
        (await WriteWithTheRealTool("0x0802F000", "64K", wornOut: RegionOffset)).Outcome.Failed(1, "stm32flash failed", "Failed to verify");

    [Fact]
    public async Task ADryRunGivesTheSizeWithTheAddress()
    {
        Outcome outcome = (await _bench.Run([.. _deploy, "--address", "0x080A0000", "--size", "0x60000", "--skip-checksums", "--dry-run"])).Succeeded();

        Assert.Matches(@" -b 115200 -m 8e1 -f -w '.*my app\.bin' -v -S 0x080A0000:393216 .*tty'?$", Assert.Single(outcome.Lines));
        Assert.Contains("warning: The native checksums are not compared", outcome.Error);
        Assert.Empty(_bench.Programs.Calls);
    }

    [Fact]
    public async Task ComparesWithWhatDoctorSavedFromWindowsPowerShell()
    {
        _bench.Board.NativeAssemblies[0] = ("mscorlib", [100, 5, 0, 19], 0x445C7AF9);
        _bench.Uninstall("dotnet");
        string saved = (await _bench.Run("doctor", "--port", Bench.Port)).Succeeded().Out;
        string details = _bench.Write("board.txt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(saved)]);
        _bench.Programs.Calls.Clear();

        (await _bench.Run([.. _deploy, "--address", "0x0802F000", "--size", "68K", "--details", details])).Failed(1, "nanoFramework.CoreLibrary", "ESP32_REV0 1.12.4.289");
        Assert.Empty(_bench.Programs.Calls);
    }

    [Theory]
    [InlineData("--address 0x0802F000", 2, "both --address and --size")]
    [InlineData("--size 68K", 2, "both --address and --size")]
    [InlineData("--skip-checksums", 2, "is for a raw write")]
    [InlineData("--address 0x0802F000 --size 68K", 2, "--details")]
    [InlineData("--address 0x08000000 --size 68K --skip-checksums", 2, "after the firmware")]
    [InlineData("--address 0x1E0000 --size 68K --skip-checksums", 2, "not a deployment region")]
    [InlineData("--address 0x0802F000 --size 0 --skip-checksums", 2, "not a deployment region")]
    [InlineData("--address 0x0802F000 --size 0xFFFFFF00 --skip-checksums", 2, "not a deployment region")]
    [InlineData("--address 0x0802F004 --size 68K --skip-checksums", 2, "page boundaries")]
    [InlineData("--address 0802F000 --size 68K --skip-checksums", 2, "--address takes a number")]
    [InlineData("--address 0x0802F000 --size 16K --skip-checksums", 1, "region only 16384. Nothing was erased or written")]
    public async Task ADoubtfulWriteIsRefused(string arguments, int exitCode, string reason)
    {
        (await _bench.Run([.. _deploy, .. arguments.Split(' ')])).Failed(exitCode, reason);

        Assert.Empty(_bench.Programs.Calls);
    }

    private async Task<(Outcome Outcome, byte[] Flash)> WriteWithTheRealTool(string address, string size, int wornOut = -1)
    {
        string stm32flash = ExternalTool.Require("stm32flash", "stm32flash").TargetFilePath;
        using var line = new Pty(_bench.Folder.PathOf("tty"));
        var chip = new Stm32BootloaderDouble(line) { WornOut = wornOut };
        Array.Fill(chip.Flash, OldContent);
        Task serving = Task.Factory.StartNew(chip.Serve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        string details = _bench.Folder.Write("board.txt", _bench.Nanoff.Details);

        // A pseudo-terminal has no parity.
        Outcome outcome = await Devfw.Run([.. _deploy, "--address", address, "--size", size, "--details", details, "--serial-mode", "8n1", "--stm32flash", stm32flash]);

        line.Unplug();
        await serving;
        return (outcome, chip.Flash);
    }
}
