using System.CommandLine;

namespace DeviceFramework.Cli;

internal sealed class ReadCommand : Command
{
    private static readonly string[] Formats = ["table", "csv", "json"];

    private readonly Argument<string> _device = new("DEVICE") { Description = "A sensor that 'devfw list' shows, such as bme280." };
    private readonly SourceOptions _source = new();
    private readonly Option<string> _mode = SourceOptions.Text("--mode", "MODE", "The mode to read in. 'devfw describe DEVICE' lists modes and settings.");
    private readonly Option<string[]> _settings = new("--set") { HelpName = "NAME=VALUE", Description = "A setting of the chip. May be repeated." };
    private readonly Option<long?> _count = new("--count") { HelpName = "N", Description = "Stop after N readings, not at the end of a file or at Ctrl-C." };
    private readonly Option<string> _format = SourceOptions.Text("--format", string.Join('|', Formats), "How to print readings; table by default. json is one object a line.");
    private readonly Option<string> _plot = SourceOptions.Text("--plot", "FILE", "Also draw the readings, in an .svg or .png file.");
    private readonly Option<bool> _trace = new("--trace") { Description = "Show each operation, transfer and mode change on standard error." };
    private readonly Option<bool> _force = new("--force") { Description = "Let --plot and --record replace a file." };

    public ReadCommand(Terminal terminal)
        : base("read", "Read a sensor, its model, or a capture of its traffic.")
    {
        Add(_device);
        foreach (Option option in (Option[])[.. _source.Sources, _mode, _settings, _count, _format, _plot, _trace, .. _source.Details, _force])
        {
            Add(option);
        }

        SetAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
    }

    private async Task<int> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        SensorPlan plan = SensorPlan.Parse(parsed.GetRequiredValue(_device), parsed.GetValue(_mode), parsed.GetValue(_settings) ?? []);
        long? count = parsed.GetValue(_count) is < 1 ? throw new UsageException("--count must be at least 1.") : parsed.GetValue(_count);
        string format = parsed.GetValue(_format)?.ToLowerInvariant() ?? Formats[0];
        if (!Formats.Contains(format))
        {
            throw UsageException.Unknown("format", format, Formats);
        }

        string? plotPath = parsed.GetValue(_plot);
        Action<string> note = terminal.Note;
        var run = new ReadRun(plan, _source.Parse(parsed, plan, count != null, terminal, text => note(text)), text => note(text))
        {
            Count = count,
            IsTraced = parsed.GetValue(_trace),
            Plot = plotPath == null ? null : new PlotOutput(plotPath, plan.Name),
        };
        CheckOutputFiles(parsed, terminal);
        if (format != "table")
        {
            return await run.RunAsync(format == "json" ? new JsonOutput(terminal.Out) : new CsvOutput(terminal.Out), cancellation);
        }

        if (!terminal.IsInteractive || count != null || _source.IsFile(parsed))
        {
            return await run.RunAsync(new TableOutput(terminal.Out, terminal.IsInteractive ? terminal.CreateConsole().Profile.Width : int.MaxValue), cancellation);
        }

        var table = new LiveTable(plan, terminal.CreateConsole());
        note = Console.IsErrorRedirected ? note : table.Note;
        return await table.ShowAsync(() => run.RunAsync(table, cancellation));
    }

    private void CheckOutputFiles(ParseResult parsed, Terminal terminal)
    {
        string? plot = parsed.GetValue(_plot);
        if (plot != null && _source.Files(parsed).Any(file => Path.GetFullPath(file) == Path.GetFullPath(plot)))
        {
            throw new UsageException($"--plot would overwrite {plot}, which another option names.");
        }

        foreach (string path in new[] { plot, _source.RecordingPath(parsed) }.OfType<string>())
        {
            OutputFile.Check(path, parsed.GetValue(_force));
        }

        if (plot != null && !PlotOutput.Prepare())
        {
            terminal.Warn("the plot will have no labels, since no font is installed. On Debian: sudo apt install fonts-dejavu-core.");
        }
    }
}
