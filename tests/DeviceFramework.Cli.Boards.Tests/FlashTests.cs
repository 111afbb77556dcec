using System.Runtime.InteropServices;

namespace DeviceFramework.Cli.Boards.Tests;

public sealed class FlashTests
{
    [Theory]
    [InlineData("2.5.90", "LINUX", "--target ESP32_REV0 --port COM7", "--update --target ESP32_REV0 --platform esp32 --serialport COM7")]
    [InlineData("2.5.162", "LINUX", "--target ESP32_REV0 --port COM7", "--update --target ESP32_REV0 --platform esp32 --serialport COM7 --verbosity minimal")]
    [InlineData("3.0.0-preview.1", "LINUX", "--target ESP32_REV0 --port COM7", "flash target ESP32_REV0 platform esp32 serialport COM7")]
    [InlineData("2.5.162", "LINUX", "--target ST_X --jtag --firmware-version 1.12.4.289", "--update --target ST_X --platform stm32 --jtag --fwversion 1.12.4.289")]
    [InlineData("3.0.0", "OSX", "--target ST_X --jtag --preview --mass-erase", "flash target ST_X platform stm32 jtag preview masserase")]
    [InlineData("2.5.162", "WINDOWS", "--target ST_X --dfu", "--update --target ST_X --platform stm32 --dfu")]
    [InlineData("2.5.162", "OSX", "--target ST_X --dfu", "--update --target ST_X --platform stm32 --nativedfu")]
    [InlineData("3.0.0", "LINUX", "--target ST_X --dfu", "flash target ST_X platform stm32 dfu")]
    public async Task SpeaksTheFormOfTheInstalledNanoff(string version, string platform, string arguments, string expected)
    {
        using var bench = new Bench(version) { Platform = OSPlatform.Create(platform) };

        Outcome outcome = (await bench.Run(["flash", .. arguments.Split(' ')])).Succeeded();

        Assert.Equal(expected.Split(' '), bench.Programs.Calls[^1].Arguments);
        Assert.NotNull(bench.Nanoff.Flashed);
        Assert.StartsWith("Flashed ", outcome.Out);
        Assert.Contains("  .NET nanoFramework Firmware Flasher", outcome.Error);
    }

    [Theory]
    [InlineData("2.5.162")]
    [InlineData("3.0.0")]
    public async Task AnArchiveGoesByItsFullPath(string version)
    {
        using var bench = new Bench(version);

        (await bench.Run("flash", "--target", "ST_X", "--jtag", "--archive", ".")).Succeeded();

        Assert.Equal(Environment.CurrentDirectory, bench.Nanoff.Flashed["archivepath"]);
        Assert.Contains("fromarchive", bench.Nanoff.Flashed.Keys);
    }

    [Theory]
    [InlineData(0, "No operation was performed with the options supplied.\n", "No operation was performed")]
    [InlineData(0, "Flashing device...Error E5001: No JTAG device found.\n", "E5001: No JTAG device found.")]
    [InlineData(0, "Flashing device...FAILED!\n", "FAILED!")]
    [InlineData(0, "INFO: No command was provided.\n", "without saying that it wrote anything")]
    [InlineData(0, "", "without saying that it wrote anything")]
    [InlineData(134, "Flashing device...\nUnhandled fault\n", "exit code 134. Unhandled fault")]
    [InlineData(45, "Error E9005: Can't find the target in Cloudsmith repository.\n", "no firmware of that target")]
    public async Task NanoffsFalseSuccessesAndItsErrorsFail(int exitCode, string output, string reason)
    {
        using var bench = new Bench();
        bench.Nanoff.Misbehaviour = (exitCode, output);

        (await bench.Run("flash", "--target", "ST_X", "--jtag")).Failed(1, "error: nanoff failed", reason);
    }

    [Theory]
    [InlineData("2.5.162")]
    [InlineData("3.0.0")]
    public async Task ABusyPortIsNamed(string version)
    {
        using var bench = new Bench(version);
        bench.Nanoff.PortIsBusy = true;

        (await bench.Run("flash", "--target", "ESP32_REV0", "--port", "COM7")).Failed(1, "E4005", "COM7 is busy");
    }

    [Theory]
    [InlineData("2.5.162", "--target WEACT_F411CE --jtag", "stm32")]
    [InlineData("3.0.0", "--target WEACT_F411CE --dfu", "stm32")]
    [InlineData("2.5.162", "--target XIAO_ESP32C3 --port COM7", "esp32")]
    public async Task ATargetWhoseNameTellsNanoffNothingIsFlashed(string version, string arguments, string platform)
    {
        using var bench = new Bench(version);

        (await bench.Run(["flash", .. arguments.Split(' ')])).Succeeded();

        Assert.Equal(platform, bench.Nanoff.Flashed["platform"]);
    }

    [Theory]
    [InlineData("--target SL_STK3701A --jtag")]
    [InlineData("--target PICO_RP2040 --port COM7")]
    public async Task ATargetThatNanoffKnowsAsAnotherPlatformIsLeftToIt(string arguments)
    {
        using var bench = new Bench();

        Outcome outcome = (await bench.Run(["flash", .. arguments.Split(' ')])).Succeeded();

        Assert.DoesNotContain("platform", bench.Nanoff.Flashed.Keys);
        Assert.DoesNotContain("STM32", outcome.Error);
    }

    [Theory]
    [InlineData("--target ST_X --jtag", true)]
    [InlineData("--target ST_X --jtag --mass-erase", false)]
    [InlineData("--target ESP32_REV0 --port COM7", false)]
    public async Task AnEraseThatWasNotAskedForIsAnnounced(string arguments, bool warns)
    {
        using var bench = new Bench();

        Outcome outcome = (await bench.Run(["flash", .. arguments.Split(' ')])).Succeeded();

        Assert.Equal(warns, outcome.Error.Contains("warning: nanoff erases all of an STM32's flash", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(4000, "BOOT button")]
    [InlineData(4001, "size of the board's flash")]
    [InlineData(4002, "could not be erased")]
    [InlineData(4003, "could not be written")]
    [InlineData(4004, "could not be read")]
    [InlineData(9007, "could not be downloaded")]
    public async Task ABareCodeIsExplained(int code, string words)
    {
        using var bench = new Bench();
        bench.Nanoff.Mishaps.Enqueue(code);

        (await bench.Run("flash", "--target", "ESP32_REV0", "--port", "COM7")).Failed(1, $"E{code}", words);
    }

    [Fact]
    public async Task ADryRunPrintsTheCallAndFlashesNothing()
    {
        using var bench = new Bench("3.0.0");

        Outcome outcome = (await bench.Run("flash", "--target", "ESP32_REV0", "--port", "/dev/my port", "--dry-run")).Succeeded();

        Assert.EndsWith(" flash target ESP32_REV0 platform esp32 serialport '/dev/my port'", Assert.Single(outcome.Lines));
        Assert.Equal(["--version"], Assert.Single(bench.Programs.Calls).Arguments);
    }

    [Fact]
    public async Task WithoutNanoffItSaysHowToInstallIt()
    {
        using var bench = new Bench();
        bench.Uninstall("nanoff");

        (await bench.Run("flash", "--target", "ST_X", "--jtag")).Failed(1, "dotnet tool install --global nanoff");
        Assert.Equal(["nanoff --update --target ST_X --platform stm32 --jtag"], (await bench.Run("flash", "--target", "ST_X", "--jtag", "--dry-run")).Succeeded().Lines);
    }

    [Fact]
    public async Task ANanoffOfAnUnknownVersionIsNotGuessedAt()
    {
        using var bench = new Bench("4.0.0");

        (await bench.Run("flash", "--target", "ST_X", "--jtag")).Failed(1, "nanoff 4.0.0", "2.x and 3.x");
    }

    [Theory]
    [InlineData("--target ESP32_REV0", "one route")]
    [InlineData("--target ST_X --jtag --dfu", "one route")]
    [InlineData("--target ST_X --port COM7", "--jtag or --dfu for an STM32")]
    [InlineData("--target ESP32_REV0 --jtag", "--port for an ESP32")]
    [InlineData("--port COM7", "--target")]
    [InlineData("--target ESP32_REV0 --port=--masserase", "--port takes a PORT")]
    [InlineData("--target ESP32_REV0 --port masserase", "not a valid serialport")]
    public async Task WrongUsageFlashesNothing(string arguments, string advice)
    {
        using var bench = new Bench("3.0.0");

        (await bench.Run(["flash", .. arguments.Split(' ')])).Failed(2, advice);

        Assert.Null(bench.Nanoff.Flashed);
    }
}
