using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace DeviceFramework.Board;

/// <summary>Runs the .NET SDK's trimmer, so that flash holds only the types and members that an app can reach.</summary>
public sealed class TrimBoardAssemblies : ToolTask
{
    private List<string> _trimmed = [];
    private string _arguments = "";

    /// <summary>The assemblies that the app uses, the app last.</summary>
    [Required]
    public ITaskItem[] Assemblies { get; set; } = [];

    /// <summary>The path of illink.dll.</summary>
    [Required]
    public string Trimmer { get; set; } = "";

    /// <summary>The trimmer's list of attributes to remove.</summary>
    [Required]
    public string AttributesFile { get; set; } = "";

    /// <summary>Where to write.</summary>
    [Required]
    public string Folder { get; set; } = "";

    /// <summary>The same assemblies, each replaced by its trimmed copy if it has one.</summary>
    [Output]
    public ITaskItem[] Trimmed { get; private set; } = [];

    /// <inheritdoc/>
    protected override string ToolName => "dotnet";

    // Written last, so a run that failed or was stopped never passes for up to date.
    private string Stamp => Path.Combine(Folder, "arguments.txt");

    /// <inheritdoc/>
    public override bool Execute()
    {
        var facts = Assemblies.Select(assembly => assembly.ItemSpec).ToDictionary(path => path, path => new AssemblyFacts(path));
        Trimmed = [.. facts.Keys.Select(path => new TaskItem(path))];

        // The trimmer cannot see what reflection will ask for, and nanoCLR would just not find it.
        if (facts.FirstOrDefault(assembly => assembly.Value.Reflects).Key is { } reflecting)
        {
            Log.LogMessage(MessageImportance.High, $"The image is not trimmed, because {Path.GetFileNameWithoutExtension(reflecting)} uses reflection.");
            return true;
        }

        if (!File.Exists(Trimmer))
        {
            Log.Error("DF156", $"The trimmer is not at '{Trimmer}'. Restore from a feed that has Microsoft.NET.ILLink.Tasks, or set TrimDeploymentImage to false.");
            return false;
        }

        // Firmware binds native methods and fields by their index, so an assembly that has any stays whole.
        _trimmed = [.. facts.Where(assembly => !assembly.Value.HasNativeParts).Select(assembly => assembly.Key)];
        _arguments = string.Join("\n", Arguments(facts.Keys));
        if (!IsUpToDate())
        {
            Directory.CreateDirectory(Folder);
            Array.ForEach(Directory.GetFiles(Folder), File.Delete);
            if (!base.Execute())
            {
                return false;
            }

            File.WriteAllText(Stamp, _arguments);
        }

        // The trimmer writes nothing for an assembly of which nothing is left.
        Trimmed = [.. facts.Keys.Select(path => _trimmed.Contains(path) ? Path.Combine(Folder, Path.GetFileName(path)) : path).Where(File.Exists).Select(path => new TaskItem(path))];
        return true;
    }

    /// <inheritdoc/>
    protected override string GenerateFullPathToTool() => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? ToolExe;

    /// <inheritdoc/>
    protected override string GenerateCommandLineCommands() => Quoted(Trimmer);

    /// <inheritdoc/>
    protected override string GenerateResponseFileCommands() => _arguments;

    private static string Quoted(string path) => $"\"{path.TrimEnd('\\')}\"";

    private bool IsUpToDate() => File.Exists(Stamp) && File.ReadAllText(Stamp) == _arguments
        && Assemblies.All(assembly => File.GetLastWriteTimeUtc(assembly.ItemSpec) <= File.GetLastWriteTimeUtc(Stamp));

    private IEnumerable<string> Arguments(IEnumerable<string> paths) =>
    [
        $"-out {Quoted(Folder)} --trim-mode link --action link --notrimwarn --link-attributes {Quoted(AttributesFile)}",
        .. paths.Select(path => $"-reference {Quoted(path)}"),

        // "copy" keeps all that such an assembly calls. mscorlib calls into no other.
        .. paths.Except(_trimmed).Select(Path.GetFileNameWithoutExtension).Select(name => $"--action {(name == "mscorlib" ? "skip" : "copy")} {Quoted(name)}"),
        $"-a {Quoted(Path.GetFileNameWithoutExtension(Assemblies[Assemblies.Length - 1].ItemSpec))} entrypoint",
    ];
}
