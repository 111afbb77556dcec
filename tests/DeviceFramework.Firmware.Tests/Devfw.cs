using CliWrap;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Builds the boards' programs, and runs the tool against a board as a user would.</summary>
internal static class Devfw
{
    private static readonly string Tool = Repository.PathOf($"src/DeviceFramework.Cli/bin/{Dotnet.Configuration}/net10.0/devfw.dll");

    public static string ProjectOf(string program)
    {
        Assert.SkipWhen(
            string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DEVFW_NANO_FEED")),
            "DEVFW_NANO_FEED does not name a feed with nanoFramework's board packages: see docs/boards.md.");
        return Repository.PathOf(Path.Combine("tests/DeviceFramework.Firmware.Tests/Boards", program));
    }

    /// <summary>Builds a program under Boards/, and returns its image.</summary>
    public static async Task<string> Build(string program)
    {
        string project = ProjectOf(program);
        await Dotnet.In(Repository.Root, "build", project, "-c", Dotnet.Configuration).Succeeds();
        return Path.Combine(project, "bin", Dotnet.Configuration, "netnano1.0", program + ".bin");
    }

    /// <summary>Runs a command with the board's port and with no nanoff, checks its exit code, and returns all that it printed.</summary>
    /// <exception cref="BoardCrashException">The board crashed meanwhile.</exception>
    public static async Task<string> On(EmulatedBoard board, int exitCode, params string[] arguments)
    {
        Command command = Dotnet.In(Repository.Root, [Tool, .. arguments, "--port", board.Port]);
        var variables = new Dictionary<string, string>(command.EnvironmentVariables) { ["DEVFW_NANOFF"] = null };
        Task<string> run = command.WithEnvironmentVariables(variables).Exits(exitCode);
        await await Task.WhenAny(run, board.Running);
        string output = await run;
        TestContext.Current.TestOutputHelper?.WriteLine(output);
        return output;
    }
}
