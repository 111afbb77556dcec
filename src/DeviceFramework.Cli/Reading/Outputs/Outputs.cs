using System.Globalization;
using System.Text.Json.Nodes;

namespace DeviceFramework.Cli;

/// <summary>Where readings go.</summary>
internal interface IOutput
{
    void Write(Row row);
}

/// <summary>One object a line.</summary>
internal sealed class JsonOutput(TextWriter output) : IOutput
{
    public void Write(Row row) => output.WriteLine(new JsonObject(row.Fields.Select(field => KeyValuePair.Create(field.Key, NodeOf(field.Value)))).ToJsonString());

    private static JsonNode? NodeOf(object? value) => value switch { double number => number, bool flag => flag, _ => (string?)value };
}

internal sealed class CsvOutput(TextWriter output) : IOutput
{
    private bool _hasHeader;

    public void Write(Row row)
    {
        if (!_hasHeader)
        {
            output.WriteLine(string.Join(',', row.Fields.Select(field => field.Key)));
            _hasHeader = true;
        }

        output.WriteLine(string.Join(',', row.Fields.Select(field => field.Value switch
        {
            double number => number.ToString(CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            _ => SafeText.CsvCell((string?)field.Value ?? ""),
        })));
    }
}

/// <summary>A row for each reading, written as it comes. Where a row is wider than the terminal, a line for each value.</summary>
internal sealed class TableOutput(TextWriter output, int terminalWidth) : IOutput
{
    private const string Gap = "  ";

    private int[]? _widths;

    /// <summary>A value for a person to read: seven digits, or for a position six decimals.</summary>
    public static string Shown(Field field) => field.Value switch
    {
        double number when field.Key.EndsWith("itudeDegrees", StringComparison.Ordinal) => number.ToString("F6", CultureInfo.InvariantCulture),
        double number => ((float)number).ToString("0.#######", CultureInfo.InvariantCulture),
        bool flag => flag ? "yes" : "no",
        _ => SafeText.Line((string?)field.Value ?? "-"),
    };

    public void Write(Row row)
    {
        bool isFirst = _widths == null;
        _widths ??= [.. row.Fields.Select(field => Math.Max(field.Width, Math.Max(field.Key.Length, Shown(field).Length)))];
        if (_widths.Sum() + (Gap.Length * (_widths.Length - 1)) > terminalWidth)
        {
            int keyWidth = row.Fields.Max(field => field.Key.Length);
            output.WriteLine(string.Join(output.NewLine, row.Fields.Select(field => field.Key.PadRight(keyWidth) + Gap + Shown(field)).Append("")));
            return;
        }

        if (isFirst)
        {
            WriteCells(row.Fields.Select(field => field.Key));
        }

        WriteCells(row.Fields.Select(Shown));
    }

    private void WriteCells(IEnumerable<string> cells) => output.WriteLine(string.Join(Gap, cells.Zip(_widths!, (cell, width) => cell.PadLeft(width))));
}
