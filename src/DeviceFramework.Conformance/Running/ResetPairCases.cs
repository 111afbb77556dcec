using System;

namespace DeviceFramework.Conformance;

/// <summary>
/// Resets the chip before each pair of a setting or a mode switch and a reading. The first of the pair may write the
/// very register by which the driver would have noticed the reset.
/// </summary>
internal sealed class ResetPairCases(Bench bench, CaseRunner cases)
{
    public void Run(ConformanceParts parts)
    {
        foreach (DeclaredMode mode in bench.Modes)
        {
            foreach (ConformanceStep step in bench.Steps)
            {
                if ((parts & ConformanceParts.Operations) != 0 && step is SettingStep && step.RunsIn(mode))
                {
                    RunBeforeEachReading(Bench.Describe(step.Name, mode), mode, step, mode);
                }
            }

            foreach (DeclaredMode other in bench.Modes)
            {
                if ((parts & ConformanceParts.ModeSwitches) != 0 && other != mode)
                {
                    RunBeforeEachReading("a switch from " + mode.Name + " to " + other.Name, mode, null, other);
                }
            }
        }
    }

    private void RunBeforeEachReading(string first, DeclaredMode from, ConformanceStep? setting, DeclaredMode to)
    {
        foreach (ConformanceStep reading in bench.Steps)
        {
            if (bench.DetectsReset(reading) && cases.TakesNext())
            {
                cases.Run("ResetChip before " + first + ", then " + reading.Name, () => RunOne(from, setting, to, reading));
            }
        }
    }

    private void RunOne(DeclaredMode from, ConformanceStep? setting, DeclaredMode to, ConformanceStep reading)
    {
        // The setting is left out, so that applying it has something to write.
        bench.SetUp(from, except: setting);
        bench.Connection.ResetChip();
        bench.Repair(chipWasReset: true);
        bench.Report.Faults++;

        bench.Doing = "before the reading";
        Unjudged(setting == null ? () => bench.Enter(to) : () => bench.PrepareAndRun(setting));
        Unjudged(() => bench.EnterModeOf(reading));

        // An error may make the driver rewrite some registers, so the reading after it must be right as well.
        bench.Doing = "in the reading";
        bench.Attempt(() => bench.PrepareAndRun(reading));
        bench.Doing = "in a second reading";
        bench.Attempt(() => bench.PrepareAndRun(reading));
    }

    // Only readings promise to notice a reset.
    private void Unjudged(Action action)
    {
        try
        {
            bench.Attempt(action);
        }
        catch (ConformanceException)
        {
            bench.Report.WrongAfterSilentReset++;
        }
    }
}
