using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;

/// <summary>Gathers the copyright, licence and notices of each package whose files the tool carries.</summary>
public sealed class WriteThirdPartyNotices : Microsoft.Build.Utilities.Task
{
    /// <summary>The files, each with its NuGetPackageId and NuGetPackageVersion.</summary>
    [Required]
    public ITaskItem[] Files { get; set; }

    [Required]
    public string PackageCache { get; set; }

    /// <summary>This repository's MIT licence, for its terms.</summary>
    [Required]
    public string License { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        var list = new StringBuilder("devfw includes these packages. The terms of the MIT licence follow, then the notices that they came with.\n\n");
        var notices = new List<(string Name, string Text)>();
        foreach (var package in Files.Select(file => (Id: file.GetMetadata("NuGetPackageId"), Version: file.GetMetadata("NuGetPackageVersion"))).Distinct().OrderBy(package => package.Id))
        {
            string folder = Path.Combine(PackageCache, package.Id.ToLowerInvariant(), package.Version.ToLowerInvariant());
            string nuspec = File.ReadAllText(Path.Combine(folder, package.Id.ToLowerInvariant() + ".nuspec"));
            list.Append($"{package.Id} {package.Version}: {Element(nuspec, "copyright")} ({Element(nuspec, "license")})\n");
            notices.AddRange(Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(path => path.Substring(folder.Length + 1))
                .Where(name => Regex.IsMatch(name, @"^[\w-]*(licen[cs]e|notice)", RegexOptions.IgnoreCase))
                .OrderBy(name => name)
                .Select(name => ($"{package.Id}/{name}", File.ReadAllText(Path.Combine(folder, name)))));
        }

        string license = File.ReadAllText(License);
        list.Append("\n==== MIT\n\n").Append(license.Substring(license.IndexOf("Permission", StringComparison.Ordinal)));
        foreach (var same in notices.GroupBy(notice => notice.Text, notice => notice.Name))
        {
            list.Append($"\n==== {string.Join("\n==== ", same)}\n\n{same.Key}\n");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, list.ToString());
        return true;
    }

    private static string Element(string nuspec, string name) => System.Net.WebUtility.HtmlDecode(Regex.Match(nuspec, $"<{name}( [^>]*)?>([^<]*)").Groups[2].Value);
}
