using System.Globalization;
using System.Text.RegularExpressions;

namespace DeviceFramework.Captures;

/// <summary>The tables that i2cdump prints. Lines that are not part of one, such as prompts and warnings, are skipped.</summary>
internal static partial class DumpReader
{
    public static IEnumerable<CapturedTransfer> Read(Capture capture, IEnumerable<TextLine> lines)
    {
        Table? table = null;
        foreach (TextLine line in lines)
        {
            if (Header().IsMatch(line.Text) && table != null)
            {
                yield return table.Finish();
                table = null;
            }
            else if (Row().Match(line.Text) is { Success: true } row)
            {
                string cells = row.Groups["cells"].Value;
                table ??= new Table(capture, line.Number, hasWords: WordRow().IsMatch(cells));
                table.Add(line.Number, Number(row.Groups["first"].Value), cells);
            }
            else if (Cells().IsMatch(line.Text))
            {
                throw capture.Error(line.Number, $"{Capture.Quote(line.Text.AsSpan().Trim())} has a row's cells, but does not start with their address, such as '80:'.");
            }
        }

        yield return table?.Finish() ?? throw capture.Error(0, "it ends with no row of an i2cdump table, such as '80: 00 6b 43 ...'.");
    }

    private static int Number(string hex) => int.Parse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?>\s*)(0\s+1\s+2\s+3\s+4\s|0,8\s+1,9\s)")]
    private static partial Regex Header();

    [GeneratedRegex(@"^(?>\s*)(?<first>[0-9a-fA-F]{2}):(?<cells>\s.*)")]
    private static partial Regex Row();

    [GeneratedRegex("( [0-9a-fA-FxX]{2}){15}")]
    private static partial Regex Cells();

    [GeneratedRegex(@"^(?>\s*)[0-9a-fA-FxX]{4}(\s|$)")]
    private static partial Regex WordRow();

    private sealed class Table(Capture capture, long firstLine, bool hasWords)
    {
        private const int GapBeforeText = 4;

        private readonly int?[] _cells = new int?[256];
        private readonly HashSet<int> _rows = [];
        private readonly int _digits = hasWords ? 4 : 2;
        private readonly int _columns = hasWords ? 8 : 16;

        public void Add(long line, int first, string text)
        {
            if (first % _columns != 0)
            {
                throw capture.Error(line, $"a row cannot start at {first:x2}: each has {_columns} cells.");
            }

            if (!_rows.Add(first))
            {
                throw capture.Error(line, $"row {first:x2} appears twice in one table. Keep the line of column numbers above each table.");
            }

            string?[] cells = ByColumn(text) ?? ByWord(line, first, text);
            for (int i = 0; i < _columns; i++)
            {
                _cells[first + i] = cells[i] is { } cell && char.IsAsciiHexDigit(cell[0]) ? Number(cell) : null;
            }
        }

        public RegisterDump Finish() => _cells.Any(cell => cell != null)
            ? new RegisterDump(_cells, hasWords) { Line = firstLine }
            : throw capture.Error(firstLine, "every cell of the table is XX: no chip answered i2cdump. Check the bus, the address and the wiring.");

        /// <summary>A row with i2cdump's own spacing, where -r leaves blanks. Null if the spacing has changed.</summary>
        private string?[]? ByColumn(string text)
        {
            int step = _digits + 1;
            int end = _columns * step;

            // Only the text column shows that a short row of bytes has lost no cell.
            if (!hasWords && text.TrimEnd().Length <= end + GapBeforeText)
            {
                return null;
            }

            text = text.PadRight(end + GapBeforeText);
            string?[] cells = new string?[_columns];
            for (int i = 0; i < _columns; i++)
            {
                string slot = text.Substring(i * step, step);
                if (slot[0] == ' ' && IsCell(slot[1..]))
                {
                    cells[i] = slot[1..];
                }
                else if (!string.IsNullOrWhiteSpace(slot))
                {
                    return null;
                }
            }

            return text.AsSpan(end, GapBeforeText).IsWhiteSpace() ? cells : null;
        }

        private string[] ByWord(long line, int first, string text)
        {
            string[] words = text.Split([' ', '\t'], _columns + 2, StringSplitOptions.RemoveEmptyEntries);
            int count = words.TakeWhile(IsCell).Count();
            if (count == _columns || (count > _columns && !hasWords && HasTextColumn(text)))
            {
                return words;
            }

            throw capture.Error(line, count < _columns && words.Length > _columns
                ? $"{Capture.Quote(words[count])} in row {first:x2} is neither {_digits} hex digits nor XX."
                : $"row {first:x2} has {(count < _columns ? "only" : "over")} {Math.Min(count, _columns)} cells, not {_columns}, so their addresses are ambiguous.");
        }

        // The text column can start with what looks like a cell, but a wider gap comes before it.
        private bool HasTextColumn(string text) =>
            text.Trim().Split("  ", 2)[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Length == _columns;

        private bool IsCell(string word) => word.Length == _digits && (word.All(char.IsAsciiHexDigit) || word.All(c => c is 'X' or 'x'));
    }
}
