using System;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;

/// <summary>Copies a template's project file, with the version that this repository builds with in the place of each <c>*</c>.</summary>
public sealed class PinVersions : Microsoft.Build.Utilities.Task
{
    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    /// <summary>The version of this repository's own packages.</summary>
    [Required]
    public string OwnVersion { get; set; }

    /// <summary>The items of Directory.Packages.props.</summary>
    [Required]
    public ITaskItem[] Packages { get; set; }

    public override bool Execute()
    {
        // As in Sdk="Name/*" and Include="Name" Version="*".
        string pinned = Regex.Replace(File.ReadAllText(Source), @"(?<=""(?<id>[\w.-]+)(/|"" Version=""))\*(?="")", star => VersionOf(star.Groups["id"].Value));
        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, pinned);
        return !Log.HasLoggedErrors;
    }

    private string VersionOf(string id)
    {
        string version = id.Split('.')[0] == "DeviceFramework" ? OwnVersion : Packages.FirstOrDefault(package => package.ItemSpec == id)?.GetMetadata("Version");
        if (version == null)
        {
            Log.LogError($"{Source} needs {id}, which is not in Directory.Packages.props.");
        }

        return version;
    }
}
