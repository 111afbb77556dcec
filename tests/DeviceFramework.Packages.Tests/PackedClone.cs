using CliWrap;

namespace DeviceFramework.Packages.Tests;

/// <summary>Clones the last commit from a git URL, and packs it from nothing.</summary>
public sealed class PackedClone : UserMachine
{
    // Apart from the user's folder, whose nuget.config would hide the machine's sources.
    private readonly TemporaryFolder _clone = new();

    public string Clone => _clone.Root;

    public override string SkipReason => Environment.GetEnvironmentVariable("DEVFW_RELEASE_TESTS") == "1"
        ? null
        : "Building a clone, and Native AOT, take minutes. Set DEVFW_RELEASE_TESTS=1.";

    public override ValueTask DisposeAsync()
    {
        // Git makes its objects read-only, and Windows then refuses to delete them.
        foreach (string file in Directory.EnumerateFiles(Clone, "*", SearchOption.AllDirectories))
        {
            File.SetAttributes(file, FileAttributes.Normal);
        }

        _clone.Dispose();
        return base.DisposeAsync();
    }

    protected override async Task Pack()
    {
        await new Command("git").WithArguments(["clone", "--quiet", new Uri(Repository.Root).AbsoluteUri, Clone]).Succeeds();
        await Dotnet.In(Clone, ["pack", "DeviceFramework.sln", .. IntoFeed]).Succeeds();
    }
}
