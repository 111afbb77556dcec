namespace DeviceFramework.Chips;

/// <summary>The table in docs/chips.md, which gathers the one-row table at the top of each chip's page.</summary>
internal static class ChipTable
{
    public const string Page = "docs/chips.md";

    private const string Columns = "| Chips | Buses | Modes, the initial one first | Checked against |";
    private const string Heading = "| Name " + Columns;

    /// <summary>The text that the page should have.</summary>
    public static string UpdatedPage(Checkout checkout)
    {
        string[] lines = File.ReadAllLines(checkout.PathOf(Page));
        int firstRow = FirstRow(Page, lines, Heading);
        IEnumerable<string> rows = checkout.Chips.Select(chip => Row(checkout, chip));
        IEnumerable<string> rest = lines.Skip(firstRow).SkipWhile(line => line.StartsWith('|'));
        return string.Join('\n', [.. lines.Take(firstRow), .. rows, .. rest]) + '\n';
    }

    private static string Row(Checkout checkout, string chip)
    {
        string page = $"drivers/{chip}/README.md";
        string[] lines = File.ReadAllLines(checkout.PathOf(page));
        string? row = lines.ElementAtOrDefault(FirstRow(page, lines, Columns));
        if (row == null || !row.StartsWith('|'))
        {
            throw new InvalidDataException($"{page} has no row under the heading {Columns}");
        }

        return $"| [{chip}](../{page}) {row}";
    }

    private static int FirstRow(string page, string[] lines, string heading)
    {
        int index = Array.IndexOf(lines, heading);
        return index >= 0 ? index + 2 : throw new InvalidDataException($"{page} has no table with the heading {heading}");
    }
}
