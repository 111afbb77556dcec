using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

internal sealed class MonitorCommand : BoardCommand
{
    // Long enough for a board that has just been reset, and for one that still waits for the rest of a packet.
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(6);

    private readonly Option<string> _port;
    private readonly Option<int?> _baud;
    private readonly Option<bool> _restart;
    private readonly Option<bool> _plain;
    private readonly Option<bool> _untilExit;
    private readonly Option<TimeSpan?> _duration;

    public MonitorCommand()
        : base("monitor", "Show a board's output, from Wire Protocol or plain text, until Ctrl+C.")
    {
        _port = With(BoardOptions.Port("The board's serial port.", required: true));
        _baud = With(BoardOptions.Baud("The default is the rate that the board answers at, or else 921600."));
        _restart = With(new Option<bool>("--restart") { Description = "Restart the program, to see it from its start." });
        _plain = With(new Option<bool>("--plain") { Description = "Only listen: send nothing to the board." });
        _untilExit = With(new Option<bool>("--until-exit") { Description = "Stop when the program ends." });
        _duration = With(BoardOptions.Seconds("--duration", "Stop after this long."));
    }

    public override Task<int> RunAsync(ParseResult parsed, Job job)
    {
        string port = parsed.GetRequiredValue(_port);
        bool plain = parsed.GetValue(_plain);
        if (plain)
        {
            BoardOptions.Refuse(parsed, "needs Wire Protocol, so it does not go with --plain", _restart, _untilExit);
        }

        if (job.DryRun)
        {
            job.Print($"# open {port}, {(plain ? "" : "ping, ")}{(parsed.GetValue(_restart) ? "restart the program, " : "")}listen");
            return Task.FromResult(ExitCode.Success);
        }

        using BoardLink link = BoardAccess.Open(job, port, parsed.GetValue(_baud));
        try
        {
            if (!plain)
            {
                Connect(parsed, job, link, port);
            }

            if (parsed.GetValue(_restart))
            {
                link.OnLine = line => job.Print(line.Text);
                link.Restart();
            }

            Show(job, link, parsed.GetValue(_untilExit), parsed.GetValue(_duration));
        }
        catch (OperationCanceledException)
        {
            // Ctrl+C before the board has answered.
        }

        return Task.FromResult(ExitCode.Success);
    }

    /// <summary>Prints what the board says, until Ctrl+C or one of the two other ends.</summary>
    public static void Show(Job job, BoardLink link, bool untilExit, TimeSpan? duration)
    {
        link.OnLine = line => job.Print(line.Text);
        try
        {
            job.Terminal.Note($"Listening to {link.Name} at {link.BaudRate} baud. Ctrl+C stops.");
            if (link.Listen(() => link.ProgramExited && untilExit, duration ?? TimeSpan.MaxValue))
            {
                job.Terminal.Note("The program ended.");
            }
        }
        catch (OperationCanceledException)
        {
            // Ctrl+C is the usual way to stop.
        }
        finally
        {
            BoardAccess.Finish(job, link);
        }
    }

    private void Connect(ParseResult parsed, Job job, BoardLink link, string port)
    {
        bool restart = parsed.GetValue(_restart);

        // Text that comes meanwhile is shown, unless it is the garble of a wrong baud rate.
        link.OnLine = line =>
        {
            if (!restart && SafeText.Line(line.Text) == line.Text && !line.Text.Contains('\uFFFD', StringComparison.Ordinal))
            {
                job.Print(line.Text);
            }
        };
        if (link.Connect(ConnectLimit))
        {
            return;
        }

        if (restart || parsed.GetValue(_untilExit))
        {
            throw BoardAccess.NoAnswer(port);
        }

        job.Terminal.Warn($"The board on {port} does not answer Wire Protocol, so its output is shown as plain text.");
    }
}
