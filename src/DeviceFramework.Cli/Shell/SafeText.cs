using System.Globalization;
using System.Text;

namespace DeviceFramework.Cli;

/// <summary>Keeps text from a device or a file from acting on whatever shows it.</summary>
internal static class SafeText
{
    /// <summary>
    /// One line, with control, direction and invalid characters spelt out (<c>\x1B</c>, <c>\u202E</c>). It is also valid
    /// in XML. Give it to Spectre.Console as a <c>Text</c>, not as markup.
    /// </summary>
    public static string Line(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (IsPlain(rune))
            {
                safe.Append(rune.ToString());
            }
            else
            {
                safe.Append(rune.Value <= 0xFF ? $"\\x{rune.Value:X2}" : $"\\u{rune.Value:X4}");
            }
        }

        return safe.ToString();
    }

    /// <summary>As <see cref="Line"/>, keeping line feeds.</summary>
    public static string Lines(string text) =>
        string.Join(Environment.NewLine, text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n').Select(Line));

    /// <summary>A CSV cell that a spreadsheet shows as text and never runs as a formula.</summary>
    public static string CsvCell(string text)
    {
        string cell = Line(text);
        if (cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            cell = "'" + cell;
        }

        return cell.AsSpan().ContainsAny(",;\"") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    private static bool IsPlain(Rune rune) =>
        rune.Value == '\t' || (rune.Value is not (0xFFFE or 0xFFFF) && Rune.GetUnicodeCategory(rune) is not
            (UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator));
}
