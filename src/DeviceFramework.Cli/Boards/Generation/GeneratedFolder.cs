using System.Security.Cryptography;
using System.Text;

namespace DeviceFramework.Cli.Boards;

/// <summary>What must change in the folder: files to write, by full path, and files to remove.</summary>
internal sealed record FolderChanges(IReadOnlyDictionary<string, string> Writes, IReadOnlyList<string> Removals, IReadOnlyList<string> EditedLeftovers)
{
    public bool IsEmpty => Writes.Count + Removals.Count == 0;

    public void Apply()
    {
        // Removals first: where case is ignored, a stale file and its successor can be the same file.
        foreach (string file in Removals)
        {
            File.Delete(file);
        }

        foreach ((string file, string text) in Writes)
        {
            WholeFile.Write(file, text);
        }
    }
}

/// <summary>
/// The folder that a project's generated files go to. Each starts with a line that names the project and holds a hash of the rest,
/// and only a file whose line is still true is ever replaced or removed.
/// </summary>
internal sealed class GeneratedFolder(string folder, string projectName)
{
    private readonly string _stamp = $"// Written by 'devfw generate' for {SafeText.Line(projectName)}. Do not edit. ";

    public string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>Whether a project's source file is one of those here, or was before it was removed.</summary>
    public bool Holds(string file) =>
        string.Equals(Path.GetDirectoryName(file), folder, StringComparison.OrdinalIgnoreCase)
        && file.EndsWith(".g.cs", StringComparison.Ordinal)
        && (!File.Exists(file) || IsStamped(Read(file)));

    /// <summary>Changes nothing yet, so that one file in the way stops all.</summary>
    public FolderChanges Plan(IReadOnlyDictionary<string, string> sources)
    {
        var writes = new Dictionary<string, string>();
        foreach ((string name, string source) in sources)
        {
            string file = PathOf(name);
            string text = Stamped(source.ReplaceLineEndings("\n"));
            string? present = File.Exists(file) ? Read(file) : null;
            if (Directory.Exists(file) || (present != null && !IsUntouched(present)))
            {
                string whose = present != null && IsStamped(present) ? "has been edited" : $"was not generated for {projectName}";
                throw new IOException($"{file} {whose}, so nothing was written. Move or delete it, or choose another folder with --output.");
            }

            if (present != text)
            {
                writes[file] = text;
            }
        }

        ILookup<bool, string> leftovers = (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.g.cs") : [])
            .Where(file => !sources.ContainsKey(Path.GetFileName(file)) && Holds(file) && File.Exists(file))
            .Order(StringComparer.Ordinal)
            .ToLookup(file => IsUntouched(Read(file)));
        return new FolderChanges(writes, [.. leftovers[true]], [.. leftovers[false]]);
    }

    // Git may change the line endings of a file that it checks out.
    private static string Read(string file) => File.ReadAllText(file).ReplaceLineEndings("\n");

    private string Stamped(string source) => $"{_stamp}{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source)), 0, 8)}\n{source}";

    private bool IsStamped(string text) => text.StartsWith(_stamp, StringComparison.Ordinal);

    private bool IsUntouched(string text) => text == Stamped(text[(text.IndexOf('\n', StringComparison.Ordinal) + 1)..]);
}
