using System.Text.RegularExpressions;
using CliWrap;

namespace DeviceFramework.Board.Tests;

/// <summary>Builds with the real metadata processor and board packages, and runs on the real nanoCLR, where the machine has them.</summary>
public class RealToolTests(PackedSdk sdk)
{
    // As in the firmware's source.
    private const string I2cChecksum = "0xFA806D33";
    private const string GpioChecksum = "0x097E7BC5";
    private const string Esp32Checksum = "0x6A20A689";

    private static readonly string Devfw = Repository.PathOf($"src/DeviceFramework.Cli/bin/{Dotnet.Configuration}/net10.0/devfw.dll");

    [Theory]
    [InlineData("Esp32", "DeviceFramework.Drivers.Bme280", "nanoFramework.Hardware.Esp32", GpioChecksum)]
    [InlineData("Esp32Sleep", "DeviceFramework.Drivers.Adxl345", "nanoFramework.Hardware.Esp32", Esp32Checksum)]
    [InlineData("Stm32", "DeviceFramework.Drivers.Sht3x", "DeviceFramework.Policies", GpioChecksum)]
    public async Task A_sample_builds_into_an_image_with_every_reference_resolved(string sample, string driver, string other, string checksum)
    {
        RequireFeed();

        await Dotnet.In(Repository.Root, "build", $"samples/{sample}", "-c", Dotnet.Configuration).Succeeds();
        string listing = await Dotnet.In(Repository.Root, Devfw, "inspect", $"samples/{sample}/bin/{Dotnet.Configuration}/netnano1.0/{sample}.bin").Succeeds();

        Assert.All([driver, other, I2cChecksum, checksum], expected => Assert.Contains(expected, listing));
        Assert.Contains("Unresolved references: none", listing);
    }

    [Fact]
    public async Task The_network_pulse_and_pin_connections_build_against_the_real_packages()
    {
        RequireFeed();
        string project = Repository.PathOf("tests/DeviceFramework.Device.Connections");

        await Dotnet.In(project, "build", "-c", Dotnet.Configuration).Succeeds();
        string listing = await Dotnet.In(project, Devfw, "inspect", $"bin/{Dotnet.Configuration}/netnano1.0/Connections.bin").Succeeds();

        // The checksums are those in the firmware's source for Rmt, Pwm and Adc.
        Assert.All(["System.Net", "0x8ADAC728", "0xABF532C3", "0xE5B80F0B"], expected => Assert.Contains(expected, listing));
        Assert.Contains("Unresolved references: none", listing);
    }

    [Fact]
    public async Task The_portable_tests_and_every_driver_pass_on_nanoCLR()
    {
        RequireFeed();
        RequireNanoClr();
        int drivers = Directory.GetDirectories(Repository.PathOf("drivers")).Length;
        int portable = Directory.GetFiles(Repository.PathOf("tests/Portable"), "*.cs").Sum(file => Regex.Count(File.ReadAllText(file), @"\[TestMethod\]"));

        string output = await Dotnet.In(Repository.Root, Devfw, "test", "tests/DeviceFramework.Device.Tests", "-c", Dotnet.Configuration, "--timeout", "900").Succeeds();

        // The skipped one needs a wired chip.
        Assert.Contains($"{portable + drivers} passed, 0 failed, 1 skipped, 0 without a result", output);
    }

    [Fact]
    public async Task A_trimmed_app_is_smaller_and_prints_what_the_whole_one_does()
    {
        (string whole, long wholeBytes) = await RunStation(trimmed: false);
        (string trimmed, long trimmedBytes) = await RunStation(trimmed: true);

        // The values are those that the app gives its models.
        Assert.All(
            [
                "Forced: -12.5 C after 1 retry", "Unplugged failed: ", "Recovered: 987 hPa, cycling True", "Humidity: 35 % in, 80 % out",
                "PM2.5: 17 active, 17 passive", "Register 9: 54321", "The clock has run: True", "I2C failed: I2C bus 1, address 0x76",
                "SPI failed: SPI bus 1, chip select 5", "Serial failed: Serial port COM2", "GPIO failed: GPIO 2", "The station has finished.",
            ],
            expected => Assert.Contains(expected, whole));
        Assert.Equal(whole, trimmed);
        Assert.True(trimmedBytes < wholeBytes, $"Trimmed, it takes {trimmedBytes} bytes; whole, {wholeBytes}.");
    }

    [Fact]
    public async Task A_user_s_test_project_builds_from_packages_and_runs()
    {
        string feed = RequireFeed();
        RequireNanoClr();

        // It has a package folder of its own, because another test needs the shared one to lack the processor.
        string project = sdk.Project(
            "UserTests",
            """
            using nanoFramework.TestFramework;

            [TestClass]
            public static class Tests
            {
                [TestMethod] public static void Right() => Assert.AreEqual(3, "abc".Length);
                [TestMethod] public static void Wrong() => Assert.AreEqual(4, "abc".Length);
            }
            """,
            $"""
            <AssemblyName>NFUnitTest</AssemblyName>
            <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
            <RestorePackagesPath>obj/packages</RestorePackagesPath>
            """,
            """<PackageReference Include="nanoFramework.TestFramework" Version="3.0.77" />""");

        Assert.Contains("1 passed, 1 failed, 0 skipped, 0 without a result", await sdk.Run(project, Devfw, "test", project).Exits(1));
    }

    private static async Task<(string Output, long Bytes)> RunStation(bool trimmed)
    {
        RequireFeed();
        string nanoClr = RequireNanoClr();
        string project = Repository.PathOf("tests/DeviceFramework.Device.Station");
        await Dotnet.In(project, "build", "-c", Dotnet.Configuration, $"-p:TrimDeploymentImage={trimmed}").Succeeds();
        byte[] image = File.ReadAllBytes(Path.Combine(project, "bin", Dotnet.Configuration, "netnano1.0", "Station.bin"));

        using var folder = new TemporaryFolder();
        string output = await new Command(nanoClr).WithArguments(NanoClrFiles.Arguments(nanoClr, image, folder)).Succeeds();
        Assert.Contains("Ready.", output);
        return (output[output.IndexOf("Ready.", StringComparison.Ordinal)..], image.Length);
    }

    private static string RequireFeed() => Require("DEVFW_NANO_FEED", "a feed with nanoFramework's board packages and metadata processor");

    private static string RequireNanoClr() => Require("DEVFW_NANOCLR", "the path of nanoCLR's virtual device");

    private static string Require(string variable, string meaning)
    {
        string value = Environment.GetEnvironmentVariable(variable);
        Assert.SkipWhen(string.IsNullOrEmpty(value), $"{variable} is not set to {meaning}.");
        return value;
    }
}
