namespace DeviceFramework.Cli.Boards;

/// <summary>Deploys tests to a board, through nanoff if one is given, and listens to them.</summary>
internal sealed class PhysicalDevice(Job job, string port, int? baudRate, Nanoff? nanoff) : ITestDevice
{
    private bool _mayHaveReset;

    public string Name => port;

    public async Task PrintPlanAsync(DeploymentImage? image)
    {
        if (nanoff != null)
        {
            await Deployment.ThroughNanoffAsync(job, nanoff, port, image);
        }
        else
        {
            job.Print(Deployment.DryRunLine(port));
        }
    }

    public async Task<RunEnd> RunAsync(DeploymentImage image, TestRun run, TestLimits limits)
    {
        if (nanoff != null)
        {
            await Deployment.ThroughNanoffAsync(job, nanoff, port, image);
        }

        using BoardLink link = BoardAccess.Connect(job, port, baudRate, afterReset: _mayHaveReset || nanoff != null);
        _mayHaveReset = true;
        if (nanoff == null)
        {
            Deployment.OverLink(job, link, image);
        }

        try
        {
            return Listen(link, run, limits);
        }
        catch (IOException failure) when (run.HasStarted)
        {
            // A board with its own USB port goes away when it crashes. The next run finds out whether it comes back.
            return RunEnd.InATest(failure.Message);
        }
        finally
        {
            BoardAccess.Finish(job, link);
        }
    }

    private static RunEnd Listen(BoardLink link, TestRun run, TestLimits limits)
    {
        bool startedOver = false;
        link.OnLine = line => _ = startedOver || run.Add(line);
        link.OnStart = () => startedOver |= run.HasStarted;

        // Firmware built without debugging sends no exit packet, and a test may itself print "Done.".
        bool HasEnded() => link.ProgramExited || startedOver || (run.SaidDone && run.HasAllResults);

        link.Restart();
        try
        {
            for (TimeSpan limit = limits.StartRun(); !HasEnded(); limit = limits.StartTest())
            {
                int results = run.ResultCount;
                if (!link.Listen(() => HasEnded() || run.ResultCount > results, limit))
                {
                    return limits.Expired(run);
                }
            }
        }
        finally
        {
            limits.EndRun();
        }

        if (startedOver)
        {
            return RunEnd.InATest("The board crashed and restarted.");
        }

        return run.HasAllResults ? RunEnd.Whole : RunEnd.Early;
    }
}
