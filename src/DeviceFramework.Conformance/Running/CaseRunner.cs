using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>Runs cases, counts them and words their failures.</summary>
internal sealed class CaseRunner(Bench bench, int stride)
{
    private int _offered;

    /// <summary>Whether the next of the many cases is one to run.</summary>
    public bool TakesNext() => _offered++ % stride == 0;

    public bool Run(string name, Action body)
    {
        bench.Report.Cases++;
        bench.Doing = "in set-up";
        try
        {
            body();
            return true;
        }
        catch (Exception exception)
        {
            bench.Report.Fail(name + ": " + bench.Doing + ", " + bench.Explain(exception));
            return false;
        }
    }

    /// <summary>Runs a scenario with no fault, to learn its transfers. Those that moved nothing are null; so is the result if it failed.</summary>
    public LoggedTransfer?[]? Rehearse(Scenario scenario)
    {
        LoggedTransfer?[]? transfers = null;
        bool passed = Run(scenario.Name + ", no fault", () =>
        {
            scenario.Arrange();
            SimulatedConnection connection = bench.Connection;
            connection.ResetCounters();
            TransferLog log = connection.StartLog();
            bench.Doing = "in the step";
            scenario.Act();
            connection.StopLog();
            transfers = new LoggedTransfer?[connection.Transfers];
            for (int i = 0; i < log.Count; i++)
            {
                transfers[log[i].Number - 1] = log[i];
            }

            bench.Doing = "afterwards";
            scenario.Verify();
        });
        return passed ? transfers : null;
    }
}
