using System.Reflection;
using CliWrap;
using CliWrap.Buffered;

namespace DeviceFramework.Tests.Support;

/// <summary>Runs the dotnet command.</summary>
internal static class Dotnet
{
    /// <summary>The configuration that these tests, and so their references, were built in.</summary>
    public static string Configuration { get; } = typeof(Dotnet).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;

    public static Command In(string folder, params string[] arguments) => new Command("dotnet")
        .WithArguments(arguments)
        .WithWorkingDirectory(folder)
        .WithEnvironmentVariables(variables => variables
            .Set("MSBUILDDISABLENODEREUSE", "1")
            .Set("DOTNET_CLI_UI_LANGUAGE", "en")

            // These runs end too soon to gain from compiling their hot methods again, and use no workloads.
            .Set("MSBuildEnableWorkloadResolver", "false")
            .Set("DOTNET_TieredPGO", "0")
            .Set("DOTNET_TC_CallCountThreshold", "FFFF"));

    public static Task<string> Succeeds(this Command command) => command.Exits(0);

    /// <summary>Runs a command, checks its exit code, and returns all that it printed.</summary>
    public static async Task<string> Exits(this Command command, int code)
    {
        BufferedCommandResult result = await command.WithValidation(CommandResultValidation.None).ExecuteBufferedAsync(TestContext.Current.CancellationToken);
        string output = result.StandardOutput + result.StandardError;
        Assert.True(result.ExitCode == code, $"'{command}' exited with {result.ExitCode}:\n{output}");
        return output;
    }
}
