using System.Text.RegularExpressions;

namespace DeviceFramework.Cli;

/// <summary>C# names as a command line spells them.</summary>
internal static partial class Words
{
    /// <summary>"SingleShot" is "single-shot", "LoRa" is "lora", and "Hertz12_5" is "hertz12.5".</summary>
    public static string Typed(string name) => WordStart().Replace(name, "-").Replace('_', '.').ToLowerInvariant();

    /// <summary>Whether two names differ only in case and hyphens.</summary>
    public static bool Match(string one, string other) => Bare(one) == Bare(other);

    public static string CamelCase(string name) => char.ToLowerInvariant(name[0]) + name[1..];

    private static string Bare(string name) => Joint().Replace(name, "").Replace('_', '.').ToLowerInvariant();

    [GeneratedRegex("(?<=[a-z0-9])(?<!^[A-Z][a-z])(?=[A-Z])")]
    private static partial Regex WordStart();

    [GeneratedRegex(@"-|_(?!\d)")]
    private static partial Regex Joint();
}
