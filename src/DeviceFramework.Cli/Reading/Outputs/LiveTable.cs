using Spectre.Console;

namespace DeviceFramework.Cli;

/// <summary>A line for each value, redrawn in place, with its least, mean and greatest so far.</summary>
internal sealed class LiveTable(LiveDisplayContext display, string title) : IOutput
{
    private readonly Dictionary<string, Spread> _spreads = [];
    private long _count;

    public void Write(Row row)
    {
        Table table = new Table().RoundedBorder().BorderColor(Color.Grey).Title(title.EscapeMarkup()).AddColumn("");
        table.AddColumns([.. ((string[])["now", "least", "mean", "greatest"]).Select(heading => new TableColumn(heading).RightAligned())]);
        foreach (Field field in row.Fields.Where(field => field.Key != LiveSource.Timestamp))
        {
            Spread? spread = _spreads.GetValueOrDefault(field.Key);
            if (field.Value is double number)
            {
                spread = _spreads[field.Key] = spread?.With(number) ?? new Spread(number, number, number, 1);
            }

            Text Cell(double? value) => new(value == null ? "" : TableOutput.Shown(field with { Value = value }), new Style(Color.Grey));
            table.AddRow(new Text(field.Key), new Text(TableOutput.Shown(field), new Style(decoration: Decoration.Bold)), Cell(spread?.Least), Cell(spread?.Sum / spread?.Count), Cell(spread?.Greatest));
        }

        display.UpdateTarget(table.Caption($"reading {++_count} at {row.Seconds:F1} s; Ctrl-C ends"));
    }

    private sealed record Spread(double Least, double Greatest, double Sum, long Count)
    {
        public Spread With(double value) => new(Math.Min(Least, value), Math.Max(Greatest, value), Sum + value, Count + 1);
    }
}
