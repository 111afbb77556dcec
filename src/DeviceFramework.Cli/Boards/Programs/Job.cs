using System.Runtime.InteropServices;

namespace DeviceFramework.Cli.Boards;

/// <summary>How a program ended, and the last <see cref="Job.MaxKeptLines"/> lines that it wrote.</summary>
internal sealed record ProgramResult(int ExitCode, IReadOnlyList<string> Lines);

/// <summary>One run of a command. It runs other programs, with progress and a time limit, or in a dry run prints them.</summary>
internal sealed record Job(Terminal Terminal, Workstation Workstation, bool DryRun, CancellationToken Cancellation)
{
    public const int MaxKeptLines = 2000;

    /// <summary>How long a step may be silent before the user is told that it still runs.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Runs a step that changes something, and shows its output. Null in a dry run.</summary>
    public async Task<ProgramResult?> StepAsync(string title, ProgramCall call, TimeSpan limit)
    {
        if (DryRun)
        {
            Print(call);
            return null;
        }

        Terminal.Note($"{title}...");
        long? lastRedraw = null;
        return await RunAsync(call, limit, line =>
        {
            // A progress display redraws its line hundreds of times.
            if (line.End == LineEnd.Return)
            {
                if (lastRedraw is { } last && Workstation.Time.GetElapsedTime(last) < TimeSpan.FromSeconds(1))
                {
                    return false;
                }

                lastRedraw = Workstation.Time.GetTimestamp();
            }

            if (string.IsNullOrWhiteSpace(line.Text))
            {
                return false;
            }

            Terminal.Note($"  {line.Text.TrimEnd()}");
            return true;
        });
    }

    /// <summary>Runs a program, also in a dry run.</summary>
    /// <param name="call">What to run.</param>
    /// <param name="limit">After this long it is stopped, with a <see cref="TimeoutException"/>.</param>
    /// <param name="onLine">Takes each line, and says whether it showed the user anything.</param>
    public async Task<ProgramResult> RunAsync(ProgramCall call, TimeSpan limit, Func<TextLine, bool>? onLine = null)
    {
        var lines = new Queue<string>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        stop.CancelAfter(limit);
        long started = Workstation.Time.GetTimestamp();
        await using var reminder = new Timer(
            _ => Terminal.Note($"  {call.Name} is still running ({Workstation.Time.GetElapsedTime(started).TotalSeconds:F0} s)"), null, Patience, Patience);
        try
        {
            int exitCode = await Workstation.Programs.RunAsync(call, Take, stop.Token);
            return new ProgramResult(exitCode, [.. lines]);
        }
        catch (OperationCanceledException) when (!Cancellation.IsCancellationRequested)
        {
            throw new TimeoutException($"{call.Name} did not finish within {limit.TotalSeconds:0.###} s, and was stopped.");
        }

        void Take(TextLine line)
        {
            if (lines.Count == MaxKeptLines)
            {
                lines.Dequeue();
            }

            lines.Enqueue(line.Text);
            if (onLine?.Invoke(line) == true)
            {
                reminder.Change(Patience, Patience);
            }
        }
    }

    public void Print(ProgramCall call) => Print(call.Display(Workstation.Platform == OSPlatform.Windows));

    /// <summary>Writes a line of the command's result, which may hold text from a device or a file.</summary>
    public void Print(string line) => Terminal.Out.WriteLine(SafeText.Line(line));
}
