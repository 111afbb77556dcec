using Spectre.Console;
using Spectre.Console.Rendering;

namespace DeviceFramework.Cli;

/// <summary>Plain columns under headings.</summary>
internal static class Sections
{
    /// <summary>Writes nothing if there are no rows.</summary>
    public static void WriteSection(this IAnsiConsole console, string heading, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        if (all.Length > 0)
        {
            console.WriteHeading(heading);
            console.WriteColumns(all, indent: 2);
        }
    }

    /// <summary>Each term on a line of its own, with its meaning below. Writes nothing if there are none.</summary>
    public static void WriteDefinitions(this IAnsiConsole console, string heading, IEnumerable<(string Term, string Meaning)> definitions)
    {
        foreach ((int index, (string term, string meaning)) in definitions.Index())
        {
            if (index == 0)
            {
                console.WriteHeading(heading);
            }

            console.WriteColumns([[term]], indent: 2);
            console.WriteColumns([[meaning]], indent: 6);
        }
    }

    public static void WriteColumns(this IAnsiConsole console, string[][] rows, int indent = 0, Func<string[], bool>? isHeading = null)
    {
        var grid = new Grid();
        for (int i = 0; i < rows[0].Length; i++)
        {
            bool isLast = i == rows[0].Length - 1;
            grid.AddColumn(new GridColumn { NoWrap = !isLast }.PadLeft(i == 0 ? indent : 0).PadRight(isLast ? 0 : 2));
        }

        foreach (string[] row in rows)
        {
            grid.AddRow([.. row.Select(cell => new Text(cell, isHeading?.Invoke(row) == true ? new Style(decoration: Decoration.Bold) : Style.Plain))]);
        }

        if (console.Profile.Capabilities.Interactive)
        {
            console.Write(grid);
            return;
        }

        // A file has no use for the blanks that fill the last column.
        foreach (string line in string.Concat(((IRenderable)grid).Render(RenderOptions.Create(console), console.Profile.Width).Select(segment => segment.Text)).TrimEnd().Split('\n'))
        {
            console.Profile.Out.Writer.WriteLine(line.TrimEnd());
        }
    }

    private static void WriteHeading(this IAnsiConsole console, string heading) => console.Write(new Text($"\n{heading}\n", new Style(decoration: Decoration.Bold)));
}
