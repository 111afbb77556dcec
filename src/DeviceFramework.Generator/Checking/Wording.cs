namespace DeviceFramework.Generator.Checking;

/// <summary>Pieces of error messages.</summary>
internal static class Wording
{
    /// <summary>"A", "A or B", "A, B or C".</summary>
    public static string Or(IEnumerable<string> items)
    {
        var all = items.ToList();
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all.Take(all.Count - 1))} or {all[all.Count - 1]}";
    }

    /// <summary>The advice for a name that is not among <paramref name="choices"/>.</summary>
    public static string Advise(string name, IEnumerable<string> choices)
    {
        var all = choices.Distinct().ToList();
        return Nearest(name, all) is { } nearest ? $"did you mean '{nearest}'?" : $"use {Or(all)}";
    }

    /// <summary>The choice that <paramref name="name"/> is likely a misspelling of.</summary>
    public static string? Nearest(string name, IEnumerable<string> choices) => choices
        .Select(choice => (Choice: choice, Distance: Distance(name.ToUpperInvariant(), choice.ToUpperInvariant())))
        .Where(match => match.Distance <= Math.Max(1, match.Choice.Length / 4))
        .OrderBy(match => match.Distance)
        .Select(match => match.Choice)
        .FirstOrDefault();

    // Edit distance, with a swap as one edit. It is written out because a generator cannot bring a library into the compiler.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
