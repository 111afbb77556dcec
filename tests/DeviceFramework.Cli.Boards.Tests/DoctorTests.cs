using System.Runtime.InteropServices;

namespace DeviceFramework.Cli.Boards.Tests;

public sealed class DoctorTests : IDisposable
{
    private readonly Bench _bench = new("3.0.0-preview.1");

    public DoctorTests() => _bench.Programs.Installed["dotnet"] = (_, write) =>
    {
        write("10.0.100\n");
        return 0;
    };

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task ListsToolsAndPortsWithoutOpeningAny()
    {
        Outcome outcome = (await _bench.Run("doctor")).Succeeded();

        Assert.EndsWith("dotnet (SDK 10.0.100)", outcome.Lines[1]);
        Assert.EndsWith("nanoff (3.0.0)", outcome.Lines[2]);
        Assert.Equal(["Ports:", "  COM7"], outcome.Lines[^2..]);
        Assert.Equal(0, _bench.Ports.Opened);
    }

    [Theory]
    [InlineData("LINUX", "sudo apt-get install stm32flash")]
    [InlineData("OSX", "brew install stm32flash")]
    [InlineData("WINDOWS", "sourceforge.net/projects/stm32flash")]
    public async Task GivesTheCommandThatInstallsWhatIsMissing(string platform, string command)
    {
        _bench.Platform = OSPlatform.Create(platform);
        _bench.Variables.Clear();
        _bench.Ports.Boards.Clear();

        string report = (await _bench.Run("doctor")).Succeeded().Out;

        Assert.All([command, "dotnet tool install --global nanoff", "dotnet tool install --global nanoclr", "none."], words => Assert.Contains(words, report));
    }

    [Fact]
    public async Task FindsAGlobalToolThatIsNotOnThePathButNoBatchFile()
    {
        _bench.Platform = OSPlatform.Windows;
        _bench.Uninstall("nanoff");
        _bench.Folder.Write("bin/nanoff.cmd", "");
        _bench.Variables["USERPROFILE"] = _bench.Folder.PathOf("home");
        string tool = Path.GetFullPath(_bench.Folder.Write("home/.dotnet/tools/nanoff.exe", ""));

        Assert.Contains($"{tool} (3.0.0)", (await _bench.Run("doctor")).Succeeded().Out);
    }

    [Fact]
    public async Task ReportsABrokenToolAndAForbiddenPort()
    {
        _bench.Ports.Permitted = false;
        _bench.Programs.Installed["nanoff"] = (_, write) =>
        {
            write("You must install or update .NET to run this application.\n");
            return 150;
        };

        Outcome outcome = (await _bench.Run("doctor")).Succeeded();

        Assert.Matches("nanoff +broken.*You must install or update .NET", outcome.Out);
        Assert.Contains("usermod -aG dialout", outcome.Lines[^1]);
    }
}
