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
            console.WriteLine();
            console.Write(new Text(heading + "\n", new Style(decoration: Decoration.Bold)));
            console.WriteColumns(all, indent: 2);
        }
    }

    public static void WriteColumns(this IAnsiConsole console, string[][] rows, int indent = 0, bool hasHeader = false)
    {
        var grid = new Grid().AddColumn(new GridColumn().PadLeft(indent).PadRight(2)).AddColumns(rows[0].Length - 1);
        foreach (string[] row in rows)
        {
            grid.AddRow([.. row.Select(cell => new Text(cell, hasHeader && row == rows[0] ? new Style(decoration: Decoration.Bold) : Style.Plain))]);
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
}
