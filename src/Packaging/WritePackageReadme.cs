using System;
using System.IO;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;

/// <summary>Writes a package's page: the project's own README or its description, then the opening of the repository's.</summary>
public sealed class WritePackageReadme : Microsoft.Build.Utilities.Task
{
    [Required]
    public string PackageId { get; set; }

    [Required]
    public string Description { get; set; }

    [Required]
    public string ProjectFolder { get; set; }

    [Required]
    public string RepositoryRoot { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        Match opening = Regex.Match(Read(RepositoryRoot), @"\A# .*?\n(.*?\n```csharp\n.*?\n```\n)", RegexOptions.Singleline);
        if (!opening.Success)
        {
            Log.LogError("The repository's README.md must open with a title, a summary and a csharp block: each package's page quotes them.");
            return false;
        }

        bool hasOwn = File.Exists(Path.Combine(ProjectFolder, "README.md"));
        string own = hasOwn ? Unlink(Read(ProjectFolder), ProjectFolder) : $"# {PackageId}\n\n{Description}\n";
        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, $"{own}\n## About DeviceFramework\n{Unlink(opening.Groups[1].Value, RepositoryRoot)}\nThe manual is under `docs/` in the source.\n");
        return true;
    }

    private static string Read(string folder) => File.ReadAllText(Path.Combine(folder, "README.md")).Replace("\r\n", "\n");

    // A relative link leads nowhere from a package's page, so it becomes the name of the file. Code blocks are matched only to be kept.
    private string Unlink(string markdown, string folder) =>
        Regex.Replace(markdown, @"(?s:```.*?```)|!?\[(?<text>[^\]]*)\]\((?![a-z]+:)(?<path>[^)#\s]+)(#[^)]*)?\)", link => link.Groups["path"].Success
            ? $"{link.Groups["text"].Value} (`{InRepository(Path.Combine(folder, link.Groups["path"].Value))}` in the source)"
            : link.Value);

    private string InRepository(string path) => new Uri(RepositoryRoot).MakeRelativeUri(new Uri(Path.GetFullPath(path))).ToString();
}
