using System;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;

/// <summary>Writes a list of the public symbols that a compiler's SARIF log names, and warns of each that has gone.</summary>
public sealed class WritePublicApi : Microsoft.Build.Utilities.Task
{
    [Required]
    public string CompilerLog { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        string[] lines = Regex.Matches(File.ReadAllText(CompilerLog), @"""APIName"": ""(.*)""").Cast<Match>()
            .Select(name => Regex.Unescape(name.Groups[1].Value))
            .Distinct()
            .OrderBy(line => line, StringComparer.Ordinal)
            .Prepend("#nullable enable")
            .ToArray();
        foreach (string gone in File.Exists(Destination) ? File.ReadAllLines(Destination).Except(lines) : Enumerable.Empty<string>())
        {
            Log.LogWarning($"Breaking change: '{gone}' has gone.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, string.Join("\n", lines) + "\n");
        return true;
    }
}
