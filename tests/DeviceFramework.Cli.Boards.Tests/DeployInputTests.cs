namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>What deploy takes as a program, and what it refuses before it opens a port.</summary>
public sealed class DeployInputTests
{
    private static readonly byte[] Image = Bench.Image(PeDouble.I2c(), PeDouble.App().Uses("System.Device.I2c", "1.1.29.0"));

    [Fact]
    public async Task JoinsPeFilesWithTheAppLast()
    {
        using var bench = new Bench();
        string app = bench.Write("a.pe", PeDouble.App().Uses("System.Device.I2c", "1.1.29.0").ToBytes());

        (await bench.Run("deploy", app, bench.Write("b.pe", PeDouble.I2c().ToBytes()), Bench.CoreLibrary("mscorlib.pe"), "--port", Bench.Port)).Succeeded();

        Assert.Equal(Image, bench.Board.Flash.Contents);
    }

    [Theory]
    [InlineData("unresolved", "App needs Library 1.0.0.0, which is missing")]
    [InlineData("twice", "App is there 2 times")]
    [InlineData("library", "No assembly has a Main method")]
    [InlineData("truncated", "truncated")]
    public async Task AnImageThatWouldNotStartIsNotWritten(string fault, string reason)
    {
        using var bench = new Bench();

        (await Deploy(bench, fault switch
        {
            "unresolved" => Bench.Image(PeDouble.App().Uses("Library", "1.0.0.0")),
            "twice" => Bench.Image(PeDouble.App(), PeDouble.App()),
            "library" => Bench.Image(PeDouble.I2c()),
            _ => Image[..^4],
        })).Failed(1, "my app.bin", reason);
        Assert.Equal(0, bench.Ports.Opened);
    }

    [Fact]
    public async Task BuildsAProjectAndDeploysItsImage()
    {
        using var bench = new Bench();
        string project = Project(bench, buildExitCode: 0, @"bin\app.bin");

        (await bench.Run("deploy", Path.GetDirectoryName(project), "--port", Bench.Port, "-c", "Release", "-p", "A=1")).Succeeded();

        Assert.Equal(Image, bench.Board.Flash.Contents);
        Assert.All(bench.Programs.Calls.Where(call => call.Name == "dotnet"), call => Assert.Superset(
            new HashSet<string> { project, "-p:Configuration=Release", "-p:A=1" }, call.Arguments.ToHashSet()));
    }

    [Theory]
    [InlineData(1, "bin/app.bin", "did not build")]
    [InlineData(0, "", "is not a board project")]
    public async Task AnEarlierImageIsNotDeployedForAProjectThatGivesNone(int buildExitCode, string imagePath, string reason)
    {
        using var bench = new Bench();

        (await bench.Run("deploy", Project(bench, buildExitCode, imagePath), "--port", Bench.Port)).Failed(1, "App.csproj", reason, "compiling");
        Assert.Equal(0, bench.Ports.Opened);
    }

    [Fact]
    public async Task AnNfprojIsExplained()
    {
        using var bench = new Bench();

        (await bench.Run("deploy", bench.Folder.Write("Old.nfproj", ""), "--port", Bench.Port)).Failed(2, "Visual Studio", ".bin");
    }

    private static Task<Outcome> Deploy(Bench bench, byte[] image) => bench.Run("deploy", bench.Write("my app.bin", image), "--port", Bench.Port);

    private static string Project(Bench bench, int buildExitCode, string imagePath)
    {
        bench.Write("app/bin/app.bin", Image);
        bench.Programs.Installed["dotnet"] = (arguments, write) =>
        {
            if (arguments[0] == "build")
            {
                write("compiling\n");
                return buildExitCode;
            }

            Assert.Contains("-getProperty:DeploymentImagePath", arguments);
            File.WriteAllText(arguments[^1]["-getResultOutputFile:".Length..], $"{imagePath}\n");
            return 0;
        };
        return Path.GetFullPath(bench.Folder.Write("app/App.csproj", ""));
    }
}
