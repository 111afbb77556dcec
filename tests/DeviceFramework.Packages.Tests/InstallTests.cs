using System.Text.RegularExpressions;
using CliWrap;
using DeviceFramework.Board.Tests.Doubles;

namespace DeviceFramework.Packages.Tests;

/// <summary>A new user's first minutes, with nothing but the packages.</summary>
public abstract class InstallTests
{
    private readonly UserMachine _user;

    protected InstallTests(UserMachine user)
    {
        Assert.SkipWhen(user.SkipReason != null, user.SkipReason ?? "");
        _user = user;
    }

    [Fact]
    public async Task The_tool_installs_and_has_its_drivers_their_docs_and_its_plotter()
    {
        await _user.Run(".", "tool", "install", "DeviceFramework.Cli", "--version", UserMachine.Version, "--tool-path", "tools").Succeeds();
        Command devfw = _user.Run(".").WithTargetFile(_user.PathOf(OperatingSystem.IsWindows() ? "tools/devfw.exe" : "tools/devfw"));

        string list = await devfw.WithArguments(["list"]).Succeeds();
        string readings = await devfw.WithArguments(["read", "bme280", "--sim", "--count", "3", "--format", "json", "--plot", "plot.png"]).Succeeds();

        Assert.Contains("Bosch", list);
        Assert.Equal(3, Regex.Count(readings, "^{.*}", RegexOptions.Multiline));
        Assert.Equal("PNG"u8, File.ReadAllBytes(_user.PathOf("plot.png")).AsSpan(1, 3));
    }

    [Fact]
    public async Task The_Linux_app_runs_on_a_model_and_says_so()
    {
        await _user.New("devfw-app", "my-station");
        await _user.Run("my-station", "build", "-warnaserror", "-warnnotaserror:NU1603").Succeeds();
        Command App(params string[] arguments) => _user.Run("my-station", ["bin/Debug/net10.0/my-station.dll", .. arguments]);

        string output = await App().Succeeds();

        Assert.StartsWith("Running on a simulated BME280", output);
        Assert.Equal(5, Regex.Count(output, @"21\.5 .+C +1013\.2 hPa +45 %RH"));
        Assert.Contains("--i2c BUS", await App("--i2c", "one").Exits(2));

        // The flags reach the real connections, which name the bus that they cannot find.
        Assert.False(File.Exists("/dev/i2c-250") || File.Exists("/dev/spidev250.0"));
        Assert.Contains("250", await App("--i2c", "250", "0x77").Exits(1));
        Assert.Contains("250", await App("--spi", "250", "0").Exits(1));
    }

    [Fact]
    public async Task The_driver_builds_for_both_runtimes_and_passes_its_tests_and_so_does_the_tutorial_s()
    {
        await _user.New("devfw-driver", "Tmp117");
        await _user.Run("Tmp117", "build", "-warnaserror", "-warnnotaserror:NU1603").Succeeds();
        Assert.Matches("Failed: +0, Passed: +7, Skipped: +0", await _user.Run("Tmp117", "test", "--no-build").Succeeds());
        Assert.Contains("T:Drivers.Tmp117.OneShotMode", File.ReadAllText(_user.PathOf("Tmp117/Driver/bin/Debug/netnano1.0/Tmp117.xml")));

        string tutorial = File.ReadAllText(Repository.PathOf("docs/writing-a-driver.md"));
        foreach (Match block in Regex.Matches(tutorial, @"```csharp file=(?<file>\S+)\n(?<code>.*?)```", RegexOptions.Singleline))
        {
            string file = $"Tmp117/{block.Groups["file"].Value}";
            Assert.True(File.Exists(_user.PathOf(file)), $"The tutorial replaces {file}, which the template does not make.");
            _user.Write(file, block.Groups["code"].Value);
        }

        Assert.Matches("Failed: +0, Passed: +4, Skipped: +0", await _user.Run("Tmp117", "test", "--no-restore").Succeeds());
    }

    [Fact]
    public async Task A_driver_s_name_gives_its_namespace_its_class_and_its_projects()
    {
        const string Name = "Acme.Sensors.tmp-117";

        await _user.New("devfw-driver", Name);

        Assert.Matches(@"(?s)namespace Acme\.Sensors;.*class Tmp_117\b", File.ReadAllText(_user.PathOf($"{Name}/Driver/Tmp_117.cs")));
        Assert.Contains($"Driver/{Name}.csproj", File.ReadAllText(_user.PathOf($"{Name}/{Name}.slnx")));
        Assert.True(File.Exists(_user.PathOf($"{Name}/Driver/{Name}.csproj")));
    }

    [Theory]
    [InlineData("esp32", "GPIO 21", "PC9")]
    [InlineData("stm32", "PC9", "GPIO 21")]
    public async Task The_board_app_builds_into_an_image_against_doubles_of_the_board_packages(string board, string itsPin, string otherPin)
    {
        string name = $"doubled-{board}";
        await _user.New("devfw-board", name, "--board", board);
        _user.Write($"{name}/Directory.Build.targets", $"""
            <Project>
              <PropertyGroup>
                <DeviceFrameworkCheckReferences>false</DeviceFrameworkCheckReferences>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Remove="nanoFramework.Hardware.Esp32;nanoFramework.System.Device.I2c" />
                <Compile Include="{Repository.PathOf("tests/DeviceFramework.NanoConnections.OnDoubles/Packages/I2cDouble.cs")}" />
              </ItemGroup>
            </Project>
            """);
        if (board == "esp32")
        {
            _user.Write($"{name}/Esp32Double.cs", """
                namespace nanoFramework.Hardware.Esp32;
                public enum DeviceFunction { I2C1_DATA, I2C1_CLOCK }
                public static class Configuration { public static void SetPinFunction(int pin, DeviceFunction value) { } }
                """);
        }

        string output = await _user.Run(name, "build", $"-p:MetadataProcessorPath={typeof(MetaDataProcessorTask).Assembly.Location}").Succeeds();

        AssertImage(name, output);
        string readme = File.ReadAllText(_user.PathOf($"{name}/README.md"));
        Assert.Contains(itsPin, readme);
        Assert.DoesNotContain(otherPin, readme);
    }

    [Theory]
    [InlineData("esp32")]
    [InlineData("stm32")]
    public async Task The_board_app_builds_into_an_image_with_the_real_packages_and_processor(string board)
    {
        Assert.SkipWhen(UserMachine.NanoFeed == null, "DEVFW_NANO_FEED is not set, so the board template is built only against CoreLibrary and doubles of the board packages and the processor.");
        await _user.New("devfw-board", board, "--board", board);

        string output = await _user.Run(board, "build", "-warnaserror").Succeeds();

        AssertImage(board, output);
        Assert.Matches(@"\d  System\.Device\.I2c", output);
    }

    private void AssertImage(string name, string buildOutput)
    {
        Assert.All(["mscorlib", "DeviceFramework", "DeviceFramework.Drivers.Bme280", "DeviceFramework.Policies", name], assembly =>
            Assert.Matches($@"\d  {Regex.Escape(assembly)}\s", buildOutput));
        Assert.Equal("NFMRK1"u8, File.ReadAllBytes(_user.PathOf($"{name}/bin/Debug/netnano1.0/{name}.bin")).AsSpan(0, 6));
    }
}

[Collection(typeof(OnePack))]
public sealed class InstallFromBuildTests(PackedBuild user) : InstallTests(user);
