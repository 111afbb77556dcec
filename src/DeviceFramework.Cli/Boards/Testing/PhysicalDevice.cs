namespace DeviceFramework.Cli.Boards;

/// <summary>Runs the tests that have been deployed to a board.</summary>
internal static class PhysicalDevice
{
    // A deployment ends with a reset, after which a USB port is gone for some seconds.
    private static readonly TimeSpan ComebackLimit = TimeSpan.FromSeconds(15);

    /// <summary>Restarts the program, so as to hear it from its start. Returns what went wrong, if anything did.</summary>
    public static string? Run(Job job, string port, int? baudRate, TestRun run, TimeSpan limit)
    {
        using BoardLink link = BoardLink.OpenWhenBack(job, port, baudRate, ComebackLimit);
        if (!link.Connect(ComebackLimit))
        {
            return $"The board on {port} does not answer.";
        }

        bool startedOver = false;
        link.OnLine = line => _ = startedOver || run.Add(line);
        link.OnStart = () => startedOver |= run.HasResults;
        try
        {
            link.Restart();

            // Firmware built without debugging sends no exit packet, and a test may itself print "Done.".
            return !link.Listen(() => link.ProgramExited || startedOver || (run.SaidDone && run.HasAllResults), limit)
                    ? $"The tests did not finish within {limit.TotalSeconds:0.###} s."
                : startedOver ? "The board crashed and restarted."
                : run.HasAllResults ? null
                : "The program stopped before its end.";
        }
        finally
        {
            link.Finish();
        }
    }
}
