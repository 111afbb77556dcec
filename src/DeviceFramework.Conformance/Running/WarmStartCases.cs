namespace DeviceFramework.Conformance;

/// <summary>Checks <c>Reattach</c> from each mode and after each declared wake-up, if the subject has it.</summary>
internal sealed class WarmStartCases(Bench bench, CaseRunner cases, FaultCases faults)
{
    public void Run()
    {
        if (!HasWarmStart())
        {
            return;
        }

        foreach (DeclaredMode mode in bench.Modes)
        {
            var start = new WarmStartScenario(bench, mode, null);
            faults.Run(start);
            cases.Run(start.Name + ", on a chip that lost power", () => StartAfterPowerLoss(start));
            cases.Run(start.Name + ", and then a loss of power", () => RecoverAfterPowerLoss(start));
        }

        foreach (DeclaredWakeUp wakeUp in bench.Subject.WakeUps)
        {
            faults.Run(new WarmStartScenario(bench, bench.ModeNamed(wakeUp.ModeName)!, wakeUp));
        }
    }

    private bool HasWarmStart()
    {
        try
        {
            bench.CreateModel();
            bench.Connect();
            return bench.Reattach(bench.Modes[0], keptPower: false) != StartKind.None;
        }
        catch (System.Exception)
        {
            // The cases meet the same exception, and report it.
            return true;
        }
    }

    private void StartAfterPowerLoss(WarmStartScenario start)
    {
        start.Arrange();
        TakePowerAway();
        bench.Doing = "in Reattach";
        if (bench.Reattach(start.Mode, keptPower: false) != StartKind.Cold)
        {
            throw new ConformanceException("the chip was not started cold");
        }

        bench.Doing = "after the cold start";
        bench.CheckModeAndSettings();
        bench.Exercise(null);
    }

    private void RecoverAfterPowerLoss(WarmStartScenario start)
    {
        start.Arrange();
        bench.Doing = "in Reattach";
        start.Act();

        // This enters the mode of each setting, since a chip may show a mode's registers only while it is in it.
        bench.CheckModeAndSettings();
        bench.Exercise(null);
        bench.Enter(start.Mode);
        TakePowerAway();

        bench.Doing = "in recovering";
        bench.Recover();
        bench.Doing = "after recovering";
        bench.CheckModeAndSettings();
        bench.Exercise(start.Mode);
    }

    private void TakePowerAway()
    {
        bench.Connection.ResetChip();
        bench.Repair(chipWasReset: true);
    }
}
