using System.ComponentModel;
using System.Reflection;
using CliWrap;
using CliWrap.Buffered;

namespace DeviceFramework.Benchmarks;

/// <summary>Runs the programs that a measurement needs.</summary>
internal static class Tool
{
    public static string RepositoryRoot { get; } =
        typeof(Tool).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(metadata => metadata.Key == nameof(RepositoryRoot)).Value;

    /// <summary>Returns the program's output.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        try
        {
            BufferedCommandResult result = await Cli.Wrap(program).WithArguments(arguments).WithValidation(CommandResultValidation.None).ExecuteBufferedAsync();
            return result.IsSuccess ? result.StandardOutput : throw new ToolException($"{program} failed:\n{result.StandardOutput}{result.StandardError}");
        }
        catch (Win32Exception)
        {
            throw new ToolException($"{program} could not be started. Is it installed?");
        }
    }
}

/// <summary>A measurement could not be made.</summary>
internal sealed class ToolException(string message) : Exception(message);
