using System.Text.Json;

namespace DeviceFramework.Cli.Boards;

/// <summary>A project, built and evaluated for a board by the .NET SDK.</summary>
internal sealed class MSBuildProject(string file, IEnumerable<string> properties, Job job)
{
    private const string BoardFramework = "netnano1.0";

    private static readonly TimeSpan EvaluationLimit = TimeSpan.FromMinutes(5);

    private readonly string _dotnet = ExternalProgram.Dotnet.Require(job);
    private readonly string[] _properties = [.. properties.Select(property => $"-p:{property}")];

    public string FullPath { get; } = File.Exists(file) ? Path.GetFullPath(file) : throw new FileNotFoundException($"{file}: no such file.");

    public async Task BuildAsync()
    {
        // The terminal logger would hide the table of sizes, and a node that stayed for reuse would hold the output pipes open.
        var build = new ProgramCall(_dotnet, ["build", FullPath, "--framework", BoardFramework, "-nologo", "-tl:off", "-nodeReuse:false", .. _properties]);
        if (await job.StepAsync($"Building {file}", build, Timeout.InfiniteTimeSpan) is { ExitCode: not 0 })
        {
            throw new InvalidOperationException($"{file} did not build.");
        }
    }

    public async Task<string> GetPropertyAsync(string name) =>
        (await EvaluateAsync($"-getProperty:{name}", $"-p:TargetFramework={BoardFramework}")).Trim();

    public async Task<(string Property, string[] Items)> GetPropertyAndItemsAsync(string property, string item)
    {
        string json = await EvaluateAsync($"-getProperty:{property}", $"-getItem:{item}", $"-p:TargetFramework={BoardFramework}");
        using JsonDocument answer = JsonDocument.Parse(json);
        JsonElement items = answer.RootElement.GetProperty("Items").GetProperty(item);
        return (
            answer.RootElement.GetProperty("Properties").GetProperty(property).ToString(),
            [.. items.EnumerateArray().Select(found => found.GetProperty("Identity").ToString())]);
    }

    /// <summary>Answers -getProperty and -getItem switches without building.</summary>
    public async Task<string> EvaluateAsync(params string[] switches)
    {
        using var scratch = new ScratchFolder();
        string answer = scratch.PathOf("answer");
        string[] question = ["msbuild", FullPath, "-nologo", .. _properties, .. switches];
        ProgramResult result = await job.RunAsync(new ProgramCall(_dotnet, [.. question, $"-getResultOutputFile:{answer}"]), EvaluationLimit);
        if (result.ExitCode == 0 && File.Exists(answer))
        {
            return await File.ReadAllTextAsync(answer, job.Cancellation);
        }

        // Given a file for its answer, MSBuild prints no errors.
        result = await job.RunAsync(new ProgramCall(_dotnet, question), EvaluationLimit);
        throw new InvalidDataException($"{file}: MSBuild cannot read it.\n{string.Join('\n', result.Lines)}");
    }

    /// <summary>The full path of one that the project gives, which may have been written on Windows: with backslashes, and in any case.</summary>
    public string Resolve(string path) =>
        WithCaseOnDisk(Path.GetFullPath(path.Replace('\\', Path.DirectorySeparatorChar), Path.GetDirectoryName(FullPath)!));

    private static string WithCaseOnDisk(string path)
    {
        if (Path.Exists(path) || Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        parent = WithCaseOnDisk(parent);
        string name = Path.GetFileName(path);
        IEnumerable<string> entries = Directory.Exists(parent) ? Directory.EnumerateFileSystemEntries(parent) : [];
        return entries.Order(StringComparer.Ordinal).FirstOrDefault(entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? Path.Combine(parent, name);
    }
}
