using System.Reflection;
using CliWrap;

namespace DeviceFramework.Packages.Tests;

/// <summary>A new user's empty folder, with its own home and package cache, a feed of freshly packed packages, and no network.</summary>
public abstract class UserMachine : IAsyncLifetime
{
    /// <summary>No cache has packages of this version, and no template names it.</summary>
    public const string Version = "9.8.7";

    private readonly TemporaryFolder _folder = new();

    /// <summary>A feed with nanoFramework's board packages and metadata processor; null if there is none.</summary>
    public static string NanoFeed { get; } = Environment.GetEnvironmentVariable("DEVFW_NANO_FEED") is { Length: > 0 } feed ? feed : null;

    public string Feed => PathOf("feed");

    /// <summary>Why the tests cannot run here; null if they can.</summary>
    public virtual string SkipReason => null;

    /// <summary>The switches that make <c>dotnet pack</c> fill the feed.</summary>
    protected string[] IntoFeed => ["-o", Feed, $"-p:PackageVersion={Version}"];

    public string PathOf(string name) => _folder.PathOf(name);

    public string Write(string name, string text) => _folder.Write(name, text);

    /// <summary>The dotnet command, in a folder of the user's.</summary>
    public Command Run(string folder, params string[] arguments)
    {
        Command command = Dotnet.In(PathOf(folder), arguments);
        return command.WithEnvironmentVariables(variables => variables.Set(command.EnvironmentVariables)
            .Set("DOTNET_CLI_HOME", PathOf("home"))
            .Set("NUGET_PACKAGES", PathOf("home/packages"))
            .Set("DOTNET_ADD_GLOBAL_TOOLS_TO_PATH", "false")
            .Set("DOTNET_GENERATE_ASPNET_CERTIFICATE", "false")
            .Set("DOTNET_CLI_TELEMETRY_OPTOUT", "true")
            .Set("DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE", "true")
            .Set("DOTNET_NOLOGO", "true"));
    }

    /// <summary>Makes a project from a template, in a folder of its name.</summary>
    public Task New(string template, string name, params string[] options) => Run(".", ["new", template, "-n", name, "--no-update-check", .. options]).Succeeds();

    public async ValueTask InitializeAsync()
    {
        if (SkipReason != null)
        {
            return;
        }

        await Pack();

        // Other people's packages are read where building this repository left them.
        string cache = typeof(UserMachine).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(metadata => metadata.Key == "PackageCache").Value;
        Write("nuget.config", $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="ours" value="{Feed}" />
                <add key="cache" value="{cache}" />
                <add key="nano" value="{NanoFeed ?? cache}" />
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="ours"><package pattern="DeviceFramework*" /></packageSource>
                <packageSource key="cache"><package pattern="*" /></packageSource>
                {(NanoFeed == null ? "" : """<packageSource key="nano"><package pattern="nanoFramework.*" /></packageSource>""")}
              </packageSourceMapping>
              <fallbackPackageFolders><add key="cache" value="{cache}" /></fallbackPackageFolders>
            </configuration>
            """);
        await Run(".", "new", "install", Path.Combine(Feed, $"DeviceFramework.Templates.{Version}.nupkg")).Succeeds();
    }

    public virtual ValueTask DisposeAsync()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    /// <summary>Fills the feed.</summary>
    protected abstract Task Pack();
}
