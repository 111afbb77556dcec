using System.Text.RegularExpressions;

namespace DeviceFramework.Packages.Tests;

/// <summary>What <c>dotnet pack DeviceFramework.sln</c> makes.</summary>
[Collection(typeof(OnePack))]
public sealed class PackageTests(PackedBuild build)
{
    private static readonly string[] Chips = [.. Directory.GetDirectories(Repository.PathOf("drivers")).Select(Path.GetFileName)];
    private static readonly string[] SourceOnBoards = ["Adc", "Clock", "Gpio", "I2c", "Network", "OneWire", "Pulse", "Pwm", "Serial", "Spi"];

    private IEnumerable<Package> All => Directory.GetFiles(build.Feed, "*.nupkg").Select(path => new Package(path));

    private IEnumerable<Package> Libraries => All.Where(package => package["packageTypes"] == null);

    [Fact]
    public void There_is_a_package_for_each_project_in_src_and_drivers_and_for_nothing_else()
    {
        string[] expected =
        [
            .. Directory.GetDirectories(Repository.PathOf("src"), "DeviceFramework*").Select(Path.GetFileName).Except(["DeviceFramework.Generator", "DeviceFramework.BoardProtocol"]),
            .. Chips.Select(chip => $"DeviceFramework.Drivers.{chip}"),
            .. Chips.Select(chip => $"DeviceFramework.Models.{chip}"),
        ];

        Assert.Equal(expected.Order(), All.Select(package => package.Id).Order());
        Assert.Equal(["DeviceFramework.Board", "DeviceFramework.Cli", "DeviceFramework.Templates"], expected.Except(Libraries.Select(package => package.Id)).Order());
    }

    [Fact]
    public void Each_has_a_description_tags_a_licence_and_a_page_with_no_relative_link() => Assert.All(All, package =>
    {
        string page = package.Text(package["readme"]);

        Assert.EndsWith(".", package["description"]);
        Assert.Contains(package.Id.Split('.')[^1].ToLowerInvariant(), package["tags"].Split(' '));
        Assert.Equal("MIT", package["license"]);
        Assert.Contains("[Aggregate(", page);
        Assert.DoesNotMatch(@"\]\((?!https:|#)", Regex.Replace(page, "(?s)```.*?```", ""));
    });

    [Fact]
    public void A_driver_s_page_is_its_own_README_with_links_made_into_paths()
    {
        string page = Named("Drivers.Tca9548a").Text("README.md");

        Assert.StartsWith(File.ReadLines(Repository.PathOf("drivers/Tca9548a/README.md")).First(), page);
        Assert.Contains("(`docs/sharing.md` in the source)", page);
    }

    [Fact]
    public void Each_library_has_XML_docs_and_symbols_and_is_marked_for_trimming_and_AOT() => Assert.All(Libraries, package =>
    {
        var symbols = new Package(Path.ChangeExtension(package.FilePath, "snupkg"));
        string assembly = package.Text($"lib/net10.0/{package.Id}.dll");

        Assert.Contains("IsTrimmable\u0004True", assembly, StringComparison.Ordinal);
        Assert.Contains("IsAotCompatible\u0004True", assembly, StringComparison.Ordinal);
        Assert.All(package.Files.Where(file => Regex.IsMatch(file, @"^lib/.*\.dll$")), dll =>
        {
            Assert.Contains(dll[..^3] + "xml", package.Files);
            Assert.Contains(dll[..^3] + "pdb", symbols.Files);
        });
    });

    [Fact]
    public void A_driver_depends_on_nothing_but_the_core_library_of_nanoFramework() => Assert.All(Chips, chip =>
    {
        Package driver = Named($"Drivers.{chip}");

        Assert.Equal([".NETnanoFramework1.0 nanoFramework.CoreLibrary"], driver.Dependencies.Select(dependency => dependency.Name));
        Assert.Contains($"lib/netnano1.0/{driver.Id}.dll", driver.Files);
    });

    [Fact]
    public void The_generator_is_in_the_core_package_and_no_package_keeps_it_from_an_app()
    {
        Assert.Contains("analyzers/dotnet/cs/DeviceFramework.Generator.dll", Open("DeviceFramework").Files);
        Assert.All(
            Libraries.SelectMany(package => package.Dependencies).Where(dependency => dependency.Name.Contains(" DeviceFramework")),
            dependency => Assert.Null(dependency.Excluded));
    }

    [Fact]
    public void A_bus_reaches_a_board_as_source_and_ties_it_to_no_version_of_the_board_s_packages() => Assert.All(SourceOnBoards, bus =>
    {
        Package package = Named(bus);

        Assert.Contains($"build/{package.Id}.targets", package.Files);
        Assert.Contains(package.Files, file => Regex.IsMatch(file, @"^Nano/\w+\.cs$"));
        Assert.Equal(["lib/netnano1.0/_._"], package.Files.Where(file => file.StartsWith("lib/netnano", StringComparison.Ordinal)));
        Assert.Equal(
            [".NETnanoFramework1.0 DeviceFramework", ".NETnanoFramework1.0 nanoFramework.CoreLibrary"],
            package.Dependencies.Select(dependency => dependency.Name).Where(name => name.StartsWith(".NETnano", StringComparison.Ordinal)).Order());
    });

    [Fact]
    public void The_tool_is_under_50_MB_and_plots_on_the_usual_platforms()
    {
        Package tool = Named("Cli");

        Assert.InRange(new FileInfo(tool.FilePath).Length, 0, 50_000_000);
        Assert.Equal(
            ["linux-arm", "linux-arm64", "linux-x64", "osx", "win-arm64", "win-x64"],
            tool.Files.Where(file => file.Contains("/native/libSkiaSharp.")).Select(file => file.Split('/')[^3]).Order());
    }

    [Fact]
    public void The_tool_credits_the_packages_that_it_carries()
    {
        string notices = Named("Cli").Text("THIRD-PARTY-NOTICES.txt");

        Assert.Matches(@"(?m)^ScottPlot [\d.]+: Copyright .* \(MIT\)$", notices);
        Assert.Contains("==== SkiaSharp.NativeAssets.Win32/THIRD-PARTY-NOTICES.txt", notices);
    }

    private Package Named(string suffix) => Open($"DeviceFramework.{suffix}");

    private Package Open(string id) => new(Path.Combine(build.Feed, $"{id}.{UserMachine.Version}.nupkg"));
}
