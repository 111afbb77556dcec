namespace DeviceFramework.Cli.Boards;

/// <summary>Opens a link to a board for a command, and tells the user what is wrong with its port.</summary>
internal static class BoardAccess
{
    // After a reset a USB port is gone for some seconds, and the firmware takes time to start.
    private static readonly TimeSpan ComebackLimit = TimeSpan.FromSeconds(15);

    /// <summary>Opens the port, and sends nothing.</summary>
    public static BoardLink Open(Job job, string name, int? baudRate)
    {
        IReadOnlyList<int> baudRates = baudRate is { } only ? [only] : BoardLink.UsualBaudRates;
        IBoardPort port = OpenPort(job.Workstation.Ports, name, baudRates[0]);
        return new BoardLink(new WireChannel(port, name, job.Workstation.Time, job.Cancellation), baudRates);
    }

    /// <summary>A link to a board that has answered. After a reset, it first waits for the port to come back.</summary>
    public static BoardLink Connect(Job job, string name, int? baudRate, bool afterReset = false)
    {
        job.Terminal.Note($"Connecting to {name}...");
        BoardLink link = afterReset ? OpenWhenBack(job, name, baudRate) : Open(job, name, baudRate);
        try
        {
            return link.Connect(ComebackLimit) ? link : throw NoAnswer(name);
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    public static IOException NoAnswer(string name) => new(
        $"The board on {name} does not answer Wire Protocol. Check the port, reset the board, and try again. "
        + "If it has never run nanoFramework, 'devfw flash' installs it.");

    /// <summary>Delivers unfinished lines, and tells the user of what the cable lost.</summary>
    public static void Finish(Job job, BoardLink link)
    {
        LineDamage damage = link.Finish();
        if (damage != default)
        {
            job.Terminal.Warn(
                $"Dropped {damage.Packets} damaged packet(s) and {damage.NoisyLines} line(s) of noise from {link.Name}. "
                + "Check the cable and --baud.");
        }
    }

    private static BoardLink OpenWhenBack(Job job, string name, int? baudRate)
    {
        long started = job.Workstation.Time.GetTimestamp();
        while (true)
        {
            try
            {
                return Open(job, name, baudRate);
            }
            catch (IOException) when (job.Workstation.Time.GetElapsedTime(started) < ComebackLimit)
            {
                job.Cancellation.WaitHandle.WaitOne(100);
                job.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    private static IBoardPort OpenPort(IBoardPorts ports, string name, int baudRate)
    {
        try
        {
            return ports.Open(name, baudRate);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException($"Cannot open {name}: {WhyClosed(ports, name, failure)}", failure);
        }
    }

    private static string WhyClosed(IBoardPorts ports, string name, Exception failure)
    {
        IReadOnlyList<string> all = ports.List();
        if (!all.Contains(name, StringComparer.OrdinalIgnoreCase) && !File.Exists(name))
        {
            string others = all.Count == 0 ? "This computer has none." : $"This computer has: {string.Join(", ", all)}.";
            return $"there is no such port. {others}";
        }

        if (!ports.IsPermitted(name))
        {
            return "this user may not use it. 'devfw doctor' says how to change that.";
        }

        return failure is UnauthorizedAccessException
            ? "it is busy. Close the monitor, debugger or terminal that has it open."
            : failure.Message;
    }
}
