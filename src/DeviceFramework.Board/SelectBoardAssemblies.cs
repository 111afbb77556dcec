using System.Security.Cryptography;
using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace DeviceFramework.Board;

/// <summary>Lists the assemblies that an app uses, in the order that a board must load them, each with its .pe file.</summary>
public sealed class SelectBoardAssemblies : Microsoft.Build.Utilities.Task
{
    private const string Launcher = "nanoFramework.UnitTestLauncher";

    private readonly Dictionary<string, AssemblyFacts> _facts = [];

    /// <summary>The project's own assembly.</summary>
    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>All that it was compiled against, used or not.</summary>
    [Required]
    public ITaskItem[] References { get; set; } = [];

    /// <summary>Where the metadata processor is to write.</summary>
    [Required]
    public string PeFolder { get; set; } = "";

    /// <summary>Where it is to write the references, if several images share them. The default is <see cref="PeFolder"/>.</summary>
    public string? ReferencePeFolder { get; set; }

    /// <summary>Whether TestFramework's launcher is the entry point.</summary>
    public bool IsTestProject { get; set; }

    /// <summary>Each assembly after all that it references, because static constructors run in this order.</summary>
    [Output]
    public ITaskItem[] Assemblies { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        var paths = References.Select(reference => reference.ItemSpec).ToLookup(Path.GetFileNameWithoutExtension, StringComparer.OrdinalIgnoreCase);
        var seen = new HashSet<string>();
        var ordered = new List<ITaskItem>();

        void Add(string path)
        {
            if (!seen.Add(path))
            {
                return;
            }

            List<string> dependencies = [.. Read(path).References.Select(wanted => Resolve(path, wanted, paths[wanted.Name].FirstOrDefault())).OfType<string>()];
            dependencies.ForEach(Add);
            ordered.Add(Describe(path, dependencies));
        }

        Add(Assembly);
        if (IsTestProject && paths.Contains(Launcher))
        {
            Add(paths[Launcher].First());
        }
        else if (IsTestProject)
        {
            Log.Error("DF153", $"A test project needs {Launcher}. Add a PackageReference to nanoFramework.TestFramework, with no IncludeAssets that leaves out 'compile'.");
        }

        Assemblies = [.. ordered];
        return !Log.HasLoggedErrors;
    }

    // nanoCLR matches a reference by name, major and minor version, and does not start if none matches.
    private string? Resolve(string path, (string Name, Version Version) wanted, string? found)
    {
        string user = Path.GetFileName(path);
        if (found == null)
        {
            Log.Error("DF152", $"'{user}' needs '{wanted.Name}', which this project does not reference. Add the package that has it, or use a build of '{user}' for nanoFramework.");
        }
        else if (Read(found).Version.ToString(2) is var version && version != wanted.Version.ToString(2))
        {
            Log.Error("DF152", $"'{user}' needs '{wanted.Name}' {wanted.Version.ToString(2)}, but this project has {version}, and nanoCLR takes no other minor version. Use package versions that were built for each other.");
        }

        return found;
    }

    private TaskItem Describe(string path, List<string> dependencies)
    {
        var item = new TaskItem(path);
        string shipped = Path.ChangeExtension(path, ".pe");
        if (path != Assembly && File.Exists(shipped))
        {
            item.SetMetadata("PePath", shipped);
            return item;
        }

        // Another version of a package has another path, but its files may be older than the last .pe.
        string folder = path == Assembly ? PeFolder : Path.Combine(ReferencePeFolder ?? PeFolder, Digest(path));
        string pe = Path.Combine(folder, Path.GetFileName(shipped));
        item.SetMetadata("NeedsProcessor", "true");
        item.SetMetadata("PePath", pe);
        item.SetMetadata("PdbxPath", Path.ChangeExtension(pe, ".pdbx"));
        item.SetMetadata("PartialPath", Path.ChangeExtension(pe, ".partial"));
        item.SetMetadata("Dependencies", string.Join(";", dependencies));

        // The processor sees [ExcludeType] only in the assembly that it converts. It would keep a use of another's
        // excluded attribute, and the program would never start.
        item.SetMetadata("ExcludedTypes", string.Join(";", dependencies.SelectMany(dependency => Read(dependency).ExcludedTypes)));
        return item;
    }

    private AssemblyFacts Read(string path) => _facts.TryGetValue(path, out AssemblyFacts facts) ? facts : _facts[path] = new AssemblyFacts(path);

    private static string Digest(string text)
    {
        using var hash = SHA256.Create();
        return BitConverter.ToString(hash.ComputeHash(Encoding.UTF8.GetBytes(text)), 0, 4).Replace("-", "");
    }
}
