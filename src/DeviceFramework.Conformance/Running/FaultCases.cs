using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>Fails each transfer of a scenario in turn, with each kind of fault.</summary>
internal sealed class FaultCases(Bench bench, CaseRunner cases)
{
    public void Run(Scenario scenario)
    {
        LoggedTransfer?[]? transfers = cases.Rehearse(scenario);
        for (int index = 0; transfers != null && index < transfers.Length; index++)
        {
            LoggedTransfer? transfer = transfers[index];
            int read = transfer == null ? 0 : transfer.Read.Length;
            int size = transfer == null ? 0 : read + transfer.Written.Length;
            string where = " at transfer " + (index + 1) + " of " + transfers.Length + " (" + Shorten(transfer) + ")";
            void Try(string name, Fault fault, int position) => RunBothWays(scenario, scenario.Name + ", " + name + where, fault, index, position);

            Try("Refuse", Fault.Refuse, 0);
            Try("FailAfterLanding", Fault.FailAfterLanding, 0);
            Try("Stall", Fault.Stall, 0);
            Try("Unplug", Fault.Unplug, 0);
            Try("ResetChip", Fault.ResetChip, 0);
            for (int moved = 0; moved < size; moved++)
            {
                if (moved <= 2 || moved == size / 2 || moved == size - 1)
                {
                    Try("CutFrame after " + moved + " bytes", Fault.CutFrame, moved);
                }
            }

            for (int i = 0; bench.HasChecksum(scenario.Declared) && i < read; i++)
            {
                Try("FlipBit in byte " + i, Fault.FlipBit, (i * 8) + (i % 8));
            }
        }
    }

    private static string Shorten(LoggedTransfer? transfer)
    {
        string text = transfer == null ? "nothing" : transfer.ToString();
        return text.Length <= 40 ? text : text.Substring(0, 37) + "...";
    }

    // An app may recover at once or just try again, and either could hide a fault in the other.
    private void RunBothWays(Scenario scenario, string name, Fault fault, int index, int position)
    {
        if (cases.TakesNext() && cases.Run(name, () => RunOne(scenario, fault, index, position, retry: false)) && scenario.CanRetry)
        {
            cases.Run(name, () => RunOne(scenario, fault, index, position, retry: true));
        }
    }

    private void RunOne(Scenario scenario, Fault fault, int index, int position, bool retry)
    {
        scenario.Arrange();
        FaultPlan faults = bench.Connection.Faults;
        faults.Inject(fault, index, position);
        try
        {
            bench.Doing = "under the fault";
            bench.Attempt(scenario.Act);
            faults.Clear();
            if (retry)
            {
                bench.Doing = "on trying again without Recover()";
                bench.Attempt(scenario.Retry);
            }
        }
        catch (ConformanceException)
        {
            if (fault != Fault.ResetChip || bench.DetectsReset(scenario.Declared))
            {
                throw;
            }

            bench.Report.WrongAfterSilentReset++;
        }
        finally
        {
            faults.Clear();
            bench.Report.Faults += faults.Injected;
        }

        bench.Doing = "in recovering";
        bench.Repair(fault == Fault.ResetChip);
        scenario.Recover(fault, index);
        bench.Doing = "after recovering";
        scenario.Verify();
    }
}
