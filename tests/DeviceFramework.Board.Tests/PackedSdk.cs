using CliWrap;
using DeviceFramework.Board.Tests.Doubles;

[assembly: AssemblyFixture(typeof(DeviceFramework.Board.Tests.PackedSdk))]

namespace DeviceFramework.Board.Tests;

/// <summary>A user's machine: a feed with the packed SDK, CoreLibrary and the trimmer, an empty package cache, and nothing of this checkout.</summary>
public sealed class PackedSdk : IAsyncLifetime
{
    private const string Version = "9.8.7";

    private readonly TemporaryFolder _folder = new();

    /// <summary>The switch that puts the double in the place of the metadata processor.</summary>
    public static string WithProcessorDouble { get; } = $"-p:MetadataProcessorPath={typeof(MetaDataProcessorTask).Assembly.Location}";

    public static string PackageReference => $"""<PackageReference Include="DeviceFramework.Board" Version="{Version}" />""";

    public static string CoreLibrary(string pattern) => Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "nano"), pattern).Single();

    public async ValueTask InitializeAsync()
    {
        string feed = _folder.PathOf("feed");
        await Dotnet.In(Repository.Root, "pack", "src/DeviceFramework.Board", "--no-build", "-c", Dotnet.Configuration, "-o", feed, $"-p:PackageVersion={Version}").Succeeds();
        File.Copy(CoreLibrary("*.nupkg"), Path.Combine(feed, Path.GetFileName(CoreLibrary("*.nupkg"))));
        string trimmer = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "trimmer")).Single();
        File.Copy(trimmer, Path.Combine(feed, Path.GetFileName(trimmer)));
        _folder.Write("Directory.Build.rsp", "-maxCpuCount:1 -p:RunAnalyzers=false");
        _folder.Write("nuget.config", """<configuration><packageSources><clear /><add key="local" value="feed" /></packageSources></configuration>""");
    }

    /// <summary>Writes a project with one source file, and returns its folder.</summary>
    public string Project(string name, string source, string properties = "", string items = "", string sdk = $"DeviceFramework.Board/{Version}")
    {
        _folder.Write($"{name}/Code.cs", source);
        _folder.Write($"{name}/{name}.csproj", $"""
            <Project Sdk="{sdk}">
              <PropertyGroup>{properties}</PropertyGroup>
              <ItemGroup><PackageReference Include="nanoFramework.CoreLibrary" Version="1.17.11" />{items}</ItemGroup>
            </Project>
            """);
        return _folder.PathOf(name);
    }

    public Command Run(string project, params string[] arguments)
    {
        Command command = Dotnet.In(project, arguments);
        return command.WithEnvironmentVariables(variables => variables.Set(command.EnvironmentVariables).Set("NUGET_PACKAGES", _folder.PathOf("packages")));
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return ValueTask.CompletedTask;
    }
}
