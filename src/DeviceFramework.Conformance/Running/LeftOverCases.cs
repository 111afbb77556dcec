using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>Starts a new aggregate on a chip that kept its power while the host restarted.</summary>
internal sealed class LeftOverCases(Bench bench, CaseRunner cases)
{
    public void RunDeclared()
    {
        foreach (DeclaredState state in bench.Subject.LeftOvers)
        {
            cases.Run("starting from " + state.Name, () =>
            {
                bench.CreateModel();
                bench.Connect();
                state.Arrange();
                bench.Doing = "in the constructor";
                bench.Open();
                CheckNewDevice();
            });
        }
    }

    /// <summary>Cuts the scenario off before each of its transfers, and after the last.</summary>
    public void RestartDuring(Scenario scenario)
    {
        LoggedTransfer?[]? transfers = cases.Rehearse(scenario);
        for (int done = 0; transfers != null && done <= transfers.Length; done++)
        {
            if (cases.TakesNext())
            {
                cases.Run("restarting after " + done + " of " + transfers.Length + " transfers of " + scenario.Name, () =>
                {
                    scenario.Arrange();
                    bench.Connection.ResetCounters();
                    bench.Connection.TransferLimit = done;
                    Abandon(scenario);
                    bench.Doing = "in the constructor";
                    bench.Restart();
                    CheckNewDevice();
                });
            }
        }
    }

    private static void Abandon(Scenario scenario)
    {
        try
        {
            scenario.Act();
        }
        catch (System.Exception)
        {
            // The host is gone, so whatever its driver makes of that does not count.
        }
    }

    // The default settings come first: a range that the last run left behind shows only then.
    private void CheckNewDevice()
    {
        bench.Doing = "with the default settings";
        bench.Exercise(null);
        bench.Doing = "with the declared settings";
        bench.ApplySettings();
        bench.Exercise(null);
    }
}
