namespace DeviceFramework.Cli.Boards;

/// <summary>Runs the tests that have been deployed to a board.</summary>
internal static class PhysicalDevice
{
    /// <summary>Restarts the program, so as to hear it from its start. Returns what went wrong, if anything did.</summary>
    public static string? Run(Job job, string port, int? baudRate, DeploymentImage? image, TestRun run, TimeSpan limit)
    {
        using BoardLink link = BoardAccess.Connect(job, port, baudRate, afterReset: image == null);
        if (image != null)
        {
            Deployment.OverLink(job, link, image);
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
            BoardAccess.Finish(job, link);
        }
    }
}
