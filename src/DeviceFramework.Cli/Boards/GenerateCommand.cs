using System.CommandLine;
using System.Security;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Cli.Boards;

internal sealed class GenerateCommand : BoardCommand
{
    private readonly Argument<string> _project = new("project") { Description = "An .nfproj, or its folder.", DefaultValueFactory = _ => "." };
    private readonly Option<string> _output;
    private readonly Option<string> _configuration;
    private readonly Option<bool> _check;

    public GenerateCommand()
        : base("generate", "Write the aggregates of an .nfproj app as plain C# files, and check the app for what nanoCLR cannot run.")
    {
        Add(_project);
        _output = With(BoardOptions.Word("--output", "FOLDER", "Where the files go. The default is Generated, beside the project."));
        _configuration = With(BoardOptions.Configuration());
        _check = With(new Option<bool>("--check") { Description = "Write nothing, and fail if the files are out of date." });
    }

    public override async Task<int> RunAsync(ParseResult parsed, Job job)
    {
        string file = FindProject(parsed.GetRequiredValue(_project));
        job.Terminal.Note($"Reading {file}...");

        // Reading changes nothing, and a dry run needs it too.
        NfProject project = await NfProject.LoadAsync(file, parsed.GetValue(_configuration), job with { DryRun = false });
        string home = Path.GetDirectoryName(project.FullPath)!;
        string output = Path.TrimEndingDirectorySeparator(Path.GetFullPath(parsed.GetValue(_output) ?? Path.Combine(home, "Generated")));
        var folder = new GeneratedFolder(output, Path.GetFileName(project.FullPath));
        AggregateSources sources = await AggregateSources.GenerateAsync(project, folder, job.Cancellation);
        foreach (Diagnostic found in sources.Diagnostics)
        {
            job.Terminal.Note($"{found}");
        }

        if (sources.Diagnostics.Count(found => found.Severity == DiagnosticSeverity.Error) is > 0 and int errors)
        {
            throw new InvalidDataException($"{file} has {errors} error(s), so nothing was written.");
        }

        FolderChanges changes = folder.Plan(sources.Files);
        bool check = parsed.GetValue(_check);
        bool applied = !job.DryRun && !check;
        if (applied)
        {
            changes.Apply();
        }

        Report(job, home, changes, applied);
        job.Print($"{sources.Files.Count} aggregate(s){(changes.IsEmpty ? ", up to date" : "")}.");
        AdviseOnItems(job, project, home, folder, [.. sources.Files.Keys.Select(folder.PathOf)], changes);
        return check && !changes.IsEmpty ? throw new InvalidDataException("The generated files are out of date. Run 'devfw generate'.") : ExitCode.Success;
    }

    private static string FindProject(string path)
    {
        string[] found = Directory.Exists(path) ? Directory.GetFiles(path, "*.nfproj") : [path];
        return found is [var only] && only.EndsWith(".nfproj", StringComparison.OrdinalIgnoreCase)
            ? only
            : throw new UsageException($"'{path}' is neither an .nfproj nor a folder with just one. An SDK-style project needs no 'devfw generate': its build runs the generator.");
    }

    private static void Report(Job job, string home, FolderChanges changes, bool applied)
    {
        foreach (string file in changes.Removals)
        {
            job.Print($"{(applied ? "Removed" : "Would remove")} {Path.GetRelativePath(home, file)}");
        }

        foreach (string file in changes.Writes.Keys)
        {
            job.Print($"{(applied ? "Wrote" : "Would write")} {Path.GetRelativePath(home, file)}");
        }

        foreach (string file in changes.EditedLeftovers)
        {
            job.Terminal.Warn($"{file} belongs to no aggregate now, but it has been edited, so it stays.");
        }
    }

    // The project is the user's file, and is never edited.
    private static void AdviseOnItems(Job job, NfProject project, string home, GeneratedFolder folder, string[] generated, FolderChanges changes)
    {
        Advise("Unless a wildcard takes them, add these to", generated.Except(project.SourceFiles, StringComparer.OrdinalIgnoreCase));
        Advise("If they are listed one by one, remove these from", project.SourceFiles.Where(folder.Holds).Except([.. generated, .. changes.EditedLeftovers], StringComparer.OrdinalIgnoreCase));

        void Advise(string action, IEnumerable<string> files)
        {
            string items = string.Concat(files.Select(file => $"\n  <Compile Include=\"{SecurityElement.Escape(Path.GetRelativePath(home, file).Replace('/', '\\'))}\" />"));
            if (items.Length > 0)
            {
                job.Terminal.Note($"{action} {Path.GetFileName(project.FullPath)}:{items}");
            }
        }
    }
}
