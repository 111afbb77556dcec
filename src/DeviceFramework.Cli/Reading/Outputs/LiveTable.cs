using Spectre.Console;

namespace DeviceFramework.Cli;

/// <summary>A line for each value, redrawn in place, with its least, mean and greatest so far.</summary>
internal sealed class LiveTable(SensorPlan plan, IAnsiConsole console) : IOutput
{
    private const int RedrawMilliseconds = 100;
    private const int CellWidth = 13;
    private const int OtherLines = 4;
    private const double SecondsToKeep = 2;

    private static readonly Style Bold = new(decoration: Decoration.Bold);
    private static readonly Style Dim = new(decoration: Decoration.Dim);

    private readonly Lock _values = new();
    private readonly Lock _screen = new();
    private readonly OrderedDictionary<string, Line> _lines = [];
    private long _count;
    private double _seconds;

    public void Write(Row row)
    {
        lock (_values)
        {
            (_count, _seconds) = (_count + 1, row.Seconds ?? 0);
            foreach (Field field in row.Fields.Where(field => field.Key != LiveSource.Timestamp))
            {
                Line line = _lines.GetValueOrDefault(field.Key) ?? new Line(field, _seconds);
                bool isInAnotherMessage = field.Value == null && plan.Device.SpreadsValuesOverMessages && _seconds - line.Seconds < SecondsToKeep;
                _lines[field.Key] = isInAnotherMessage ? line : line.With(field, _seconds);
            }
        }
    }

    /// <summary>Writes above the table. It first erases the table, which Spectre then draws again.</summary>
    public void Note(string text)
    {
        lock (_screen)
        {
            string line = SafeText.Lines(text) + Environment.NewLine;
            console.Write(console.Profile.Capabilities.Ansi ? new ControlCode("\e[J" + line) : new Text(line));
        }
    }

    /// <summary>Redraws at its own pace while a reading runs, so that a slow terminal does not hold up a fast chip.</summary>
    public Task<int> ShowAsync(Func<Task<int>> read) => console.Live(new Text($"Waiting for {plan.Name}...")).StartAsync(async display =>
    {
        display.Refresh();
        Task<int> reading = read();
        long drawn = 0;
        for (bool isLast = false; !isLast;)
        {
            isLast = await Task.WhenAny(reading, Task.Delay(RedrawMilliseconds)) == reading;
            if (Interlocked.Read(ref _count) is var count && count != drawn)
            {
                drawn = count;
                lock (_screen)
                {
                    display.UpdateTarget(View());
                }
            }
        }

        return await reading;
    });

    /// <summary>Where the terminal is too small for it all, it has the present values alone, side by side.</summary>
    public Paragraph View()
    {
        lock (_values)
        {
            Line[] lines = [.. _lines.Values];
            int keyWidth = lines.Max(line => line.Now.Key.Length);
            bool fits = keyWidth + (4 * CellWidth) < console.Profile.Width && lines.Length + OtherLines <= console.Profile.Height;
            int columns = fits ? 1 : Math.Max(1, console.Profile.Width / (keyWidth + CellWidth + 1));
            int rows = (lines.Length + columns - 1) / columns;

            var view = new Paragraph(plan.Mode == null ? $"{plan.Name}\n" : $"{plan.Name} in mode {plan.Mode.TypedName}\n", Bold);
            view.Append(fits ? new string(' ', keyWidth) + Cells("now", "least", "mean", "greatest") + "\n" : "\n", Dim);
            for (int row = 0; row < rows; row++)
            {
                for (int i = row; i < lines.Length; i += rows)
                {
                    view.Append((i == row ? "" : "  ") + lines[i].Now.Key.PadRight(keyWidth)).Append(Cells(TableOutput.Shown(lines[i].Now)), Bold);
                }

                view.Append((fits ? Cells(lines[row].Spread) : "") + "\n");
            }

            return view.Append($"reading {_count} at {_seconds:F1} s; Ctrl-C ends", Dim);
        }
    }

    private static string Cells(params IEnumerable<string> cells) => string.Concat(cells.Select(cell => $" {cell}".PadLeft(CellWidth)));

    private sealed record Line(Field Now, double Seconds, double Least = double.MaxValue, double Greatest = double.MinValue, double Sum = 0, long Count = 0)
    {
        public IEnumerable<string> Spread => Count == 0 ? [] : new[] { Least, Sum / Count, Greatest }.Select(value => TableOutput.Shown(Now with { Value = value }));

        public Line With(Field field, double seconds) => field.Value is double number
            ? new Line(field, seconds, Math.Min(Least, number), Math.Max(Greatest, number), Sum + number, Count + 1)
            : this with { Now = field, Seconds = seconds };
    }
}
