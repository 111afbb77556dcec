using System.Text.RegularExpressions;
using CliWrap;

namespace DeviceFramework.Packages.Tests;

/// <summary>The install tests from a clone, and Native AOT: too slow for each commit, so they run before a release.</summary>
public sealed class ReleaseTests : InstallTests, IClassFixture<PackedClone>
{
    private readonly string _clone;

    public ReleaseTests(PackedClone user)
        : base(user) => _clone = user.Clone;

    [Fact]
    public async Task WeatherStation_runs_as_Native_AOT_with_no_warning()
    {
        string folder = Path.Combine(_clone, "artifacts", "aot");

        string build = await Dotnet.In(_clone, "publish", "samples/WeatherStation", "-p:PublishAot=true", "-p:TrimmerSingleWarn=false", "-o", folder).Succeeds();
        string output = await new Command(Path.Combine(folder, "WeatherStation")).Succeeds();

        Assert.DoesNotMatch(@"\bIL\d{4}\b", build);
        Assert.Empty(Directory.GetFiles(folder, "DeviceFramework*.dll"));
        Assert.Equal(["Forced", "Forced", "Forced", "Normal", "Normal", "Normal"], Regex.Matches(output, @"hPa \((\w+) mode\)").Select(match => match.Groups[1].Value));
        Assert.Matches(@"21\.5 .+C +45\.0 %RH +PM2\.5 +8 .* 1013\.\d\d hPa", output);
    }
}
