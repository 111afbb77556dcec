namespace DeviceFramework.Cli.Boards.Tests;

public sealed class DeployThroughNanoffTests
{
    private static readonly byte[] Image = Bench.Image(PeDouble.I2c(), PeDouble.App().Uses("System.Device.I2c", "1.1.29.0"));

    [Theory]
    [InlineData("2.5.162", "--nanodevice --devicedetails --serialport COM7", "--nanodevice --deploy --serialport COM7 --image")]
    [InlineData("3.0.0-preview.1", "details serialport COM7", "deploy serialport COM7 image")]
    public async Task ChecksAndThenWritesWithNoAddress(string version, string details, string deploy)
    {
        using var bench = BenchWithNanoff(version);

        Outcome outcome = (await Deploy(bench, Image)).Succeeded();

        Assert.Equal(Image, bench.Nanoff.Deployed);
        Assert.Equal(details.Split(' '), bench.Programs.Calls[1].Arguments);
        Assert.Equal(deploy.Split(' '), bench.Programs.Calls[2].Arguments.SkipLast(1));
        Assert.Equal([$"Deployed 3 assemblies, {Image.Length} bytes, to COM7."], outcome.Lines);
        Assert.False(File.Exists(bench.Programs.Calls[2].Arguments[^1]));
    }

    [Theory]
    [InlineData("2.5.162")]
    [InlineData("3.0.0")]
    public async Task AChecksumMismatchNamesThePackagesAndTheFirmware(string version)
    {
        using var bench = BenchWithNanoff(version);
        bench.Nanoff.NativeAssemblies[0] = "mscorlib v100.5.0.19, checksum 0x445C7AF9";

        (await Deploy(bench, Bench.Image(PeDouble.I2c(0x11111111), PeDouble.App()))).Failed(
            1,
            "ESP32_REV0 1.12.4.289",
            "Nothing was written",
            "0x1549C856, but the firmware has 0x445C7AF9",
            "package nanoFramework.CoreLibrary to a version made for native v100.5.0.19",
            "package nanoFramework.System.Device.I2c",
            "devfw flash --target ESP32_REV0");
        Assert.Null(bench.Nanoff.Deployed);
    }

    [Fact]
    public async Task AMissingNativeAssemblyIsNamed()
    {
        using var bench = BenchWithNanoff();
        bench.Nanoff.NativeAssemblies.RemoveAt(1);

        (await Deploy(bench, Image)).Failed(1, "System.Device.I2c 1.1.29.0 needs native code that this firmware lacks", "package nanoFramework.System.Device.I2c");
        Assert.Null(bench.Nanoff.Deployed);
    }

    [Fact]
    public async Task ABoardThatListsNoChecksumsIsNotWrittenTo()
    {
        using var bench = BenchWithNanoff();
        bench.Nanoff.InBooter = true;

        (await Deploy(bench, Image)).Failed(1, "COM7", "nanoBooter");
        Assert.Null(bench.Nanoff.Deployed);
    }

    [Fact]
    public async Task AnImageTooLargeNeverReachesNanoff()
    {
        using var bench = BenchWithNanoff();
        bench.Board.Flash = FlashDouble.F091();
        byte[] image = [.. Image, .. Enumerable.Range(0, 40).SelectMany(index => new PeDouble($"{new string('x', 900)}{index}").ToBytes())];

        (await Deploy(bench, image)).Failed(1, $"{image.Length} bytes", "only 69632");

        Assert.Null(bench.Nanoff.Deployed);
    }

    [Fact]
    public async Task TheOptionAloneChoosesNanoffAlsoForABoardThatWeCannotReach()
    {
        using var bench = new Bench();
        bench.Board.SpeaksWireProtocol = false;

        Outcome outcome = await bench.Run("deploy", bench.Write("app.bin", Image), "--port", Bench.Port, "--nanoff", "nanoff");

        Assert.Contains("size is not checked", outcome.Succeeded().Error);
        Assert.Equal(Image, bench.Nanoff.Deployed);
    }

    [Fact]
    public async Task ALostConnectionIsTriedAgain()
    {
        using var bench = BenchWithNanoff();
        Array.ForEach([2000, 2001, 0, 2002, 2000], bench.Nanoff.Mishaps.Enqueue);

        (await Deploy(bench, Image)).Succeeded();

        Assert.Equal(Image, bench.Nanoff.Deployed);
    }

    [Theory]
    [InlineData(2000, "healthy board")]
    [InlineData(2002, "Deploy again")]
    public async Task ALastingFailureDoesNotAdviseReflashing(int code, string advice)
    {
        using var bench = BenchWithNanoff();
        Array.ForEach([0, code, code, code], bench.Nanoff.Mishaps.Enqueue);

        Outcome outcome = await Deploy(bench, Image);

        outcome.Failed(1, $"E{code}", advice);
        Assert.DoesNotContain("devfw flash", outcome.Error);
    }

    [Fact]
    public async Task MonitorWaitsForThePortAfterNanoffsReset()
    {
        using var bench = BenchWithNanoff();
        bench.Board.Program.AddRange(["hello\r\n", BoardDouble.Exit]);
        bench.Programs.Installed["nanoff"] = (arguments, write) =>
        {
            bench.Ports.AbsentFor = arguments.Contains("--deploy") ? 2 : 0;
            return bench.Nanoff.Run(arguments, write);
        };

        Outcome outcome = await bench.Run("deploy", bench.Write("app.bin", Image), "--port", Bench.Port, "--monitor", "--until-exit");

        Assert.Equal("hello", outcome.Succeeded().Lines[^1]);
        Assert.True(bench.Board.Flash.IsUntouched);
    }

    [Fact]
    public async Task ABusyPortIsNamed()
    {
        using var bench = BenchWithNanoff();
        bench.Nanoff.PortIsBusy = true;

        (await Deploy(bench, Image)).Failed(1, "E6002", "COM7 is busy");
    }

    [Theory]
    [InlineData("No operation was performed with the options supplied.\n", "No operation")]
    [InlineData("Deploying managed application...FAILED!\n", "FAILED!")]
    [InlineData("Deploying managed application...OK\nError E2002: Error executing operation with nano device.\n", "E2002")]
    [InlineData("Getting details from nano device...OK\n", "without saying that it wrote anything")]
    public async Task NanoffsFalseSuccessesFail(string output, string reason)
    {
        using var bench = BenchWithNanoff();
        bench.Nanoff.Misbehaviour = (0, output);

        (await Deploy(bench, Image)).Failed(1, "error: nanoff failed", reason);
    }

    [Fact]
    public async Task ADryRunPrintsEachStepAndRunsNone()
    {
        using var bench = BenchWithNanoff("3.0.0");

        Outcome outcome = (await bench.Run("deploy", bench.Folder.Write("App.csproj", ""), "--port", Bench.Port, "--dry-run")).Succeeded();

        Assert.Collection(
            outcome.Lines,
            line => Assert.Contains(" build ", line),
            line => Assert.EndsWith(" details serialport COM7", line),
            line => Assert.EndsWith(" deploy serialport COM7 image IMAGE.bin", line));
        Assert.Equal(["--version"], Assert.Single(bench.Programs.Calls).Arguments);
    }

    private static Task<Outcome> Deploy(Bench bench, byte[] image) => bench.Run("deploy", bench.Write("my app.bin", image), "--port", Bench.Port);

    private static Bench BenchWithNanoff(string version = "2.5.162") => new(version) { Variables = { ["DEVFW_NANOFF"] = "nanoff" } };
}
