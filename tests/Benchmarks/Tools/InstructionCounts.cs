using System.Text.RegularExpressions;
using DeviceFramework.Tests.Support;

namespace DeviceFramework.Benchmarks;

/// <summary>Builds the board app and runs it on nanoCLR: under callgrind if that is the POSIX harness, else for its times alone.</summary>
internal static partial class InstructionCounts
{
    public static async Task<int> RunAsync(bool i2c)
    {
        string project = Path.Combine(Tool.RepositoryRoot, "tests", "Benchmarks.Board");
        await Tool.RunAsync("dotnet", "build", project, "-c", "Release", $"-p:I2c={i2c}");
        using var folder = new TemporaryFolder();
        string nanoClr = Environment.GetEnvironmentVariable("DEVFW_NANOCLR") is { Length: > 0 } named ? named : "nanoclr";
        string[] arguments = NanoClrFiles.Arguments(nanoClr, File.ReadAllBytes(Path.Combine(project, "bin", "Release", "netnano1.0", "Benchmarks.Board.bin")), folder);
        if (!NanoClrFiles.IsHarness(nanoClr))
        {
            Results(await Tool.RunAsync(nanoClr, arguments)).ForEach(result => Console.WriteLine(result.Value));
            Console.Error.WriteLine("For instruction counts, set DEVFW_NANOCLR to the harness of nf-interpreter's POSIX target.");
            return 0;
        }

        string profiles = Path.Combine(Tool.RepositoryRoot, "artifacts", "callgrind");
        Array.ForEach(Directory.CreateDirectory(profiles).GetFiles(), file => file.Delete());
        List<Match> results = Results(await Tool.RunAsync(
            "valgrind",
            ["--tool=callgrind", $"--dump-before={Profile.Cut}", $"--callgrind-out-file={profiles}/part", nanoClr, .. arguments]));

        // Each workload makes four parts: its set-up, the run with none, a gap, and the run.
        Console.WriteLine($"{"",-24}{"Instructions",14}{"Objects made",14}");
        foreach ((int index, Match result) in results.Index())
        {
            Profile none = Profile.Read($"{profiles}/part.{(4 * index) + 2}"), run = Profile.Read($"{profiles}/part.{(4 * index) + 4}");
            double units = double.Parse(result.Groups["units"].Value, null);
            Console.WriteLine($"{result.Groups["name"],-24}{(run.Instructions - none.Instructions) / units,14:N0}{(run.Objects - none.Objects) / units,14:0.###}  a {result.Groups["unit"]}");
        }

        Console.WriteLine($"The profile of row N is {profiles}/part.<4 N>, for callgrind_annotate --threshold=100.");
        return 0;
    }

    // nanoCLR exits with 0 after an unhandled exception too.
    private static List<Match> Results(string output) =>
        output.Contains("The end.", StringComparison.Ordinal) ? [.. Result().Matches(output).Cast<Match>()] : throw new ToolException($"The app stopped before its end:\n{output}");

    [GeneratedRegex(@"^(?<name>.+): (?<units>\d+) (?<unit>\w+)s, .+ each", RegexOptions.Multiline)]
    private static partial Regex Result();
}
