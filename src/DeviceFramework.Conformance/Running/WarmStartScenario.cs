using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>An app makes its settings, works, enters a mode and sleeps. A new aggregate then takes the chip over.</summary>
internal sealed class WarmStartScenario(Bench bench, DeclaredMode mode, DeclaredWakeUp? wakeUp)
    : Scenario(bench, Bench.Describe(wakeUp == null ? "a warm start" : "a warm start after " + wakeUp.Name, mode), ConformanceParts.LeftOverStates)
{
    private const int SleepMilliseconds = 200;

    private StartKind _start;

    public DeclaredMode Mode => mode;

    // A Reattach that fails leaves no aggregate.
    public override bool CanRetry => false;

    public override void Arrange()
    {
        _start = StartKind.None;
        Bench.SetUp(Bench.Modes[0]);
        Bench.Exercise(null);
        Bench.Enter(mode);
        wakeUp?.Cause();
        Bench.Connection.Wait(SleepMilliseconds);
        Bench.ConnectKeepingSettings();
    }

    public override void Act()
    {
        _start = Bench.Reattach(mode, keptPower: true);
        if (_start == StartKind.Warm && Bench.Subject.AlwaysStartsCold)
        {
            throw new ConformanceException("the start was warm, though the subject sets AlwaysStartsCold");
        }
    }

    public override void Recover(Fault fault, int index)
    {
        if (_start == StartKind.None && Bench.Subject.Wrapper == null && !Bench.Connection.IsDisposed)
        {
            throw new ConformanceException("the Reattach that failed had left its connection open");
        }

        if (fault is Fault.Unplug or Fault.ResetChip)
        {
            // What was learnt from a chip that lost power midway is worth nothing, so the app needs the constructor.
            _start = StartKind.None;
            Bench.Restart();
        }
        else if (_start == StartKind.None)
        {
            Bench.InsistOnStream(() =>
            {
                Bench.ConnectKeepingSettings();
                Act();
            });
        }
    }

    public override void Verify()
    {
        if (_start == StartKind.Cold && !Bench.Subject.AlwaysStartsCold)
        {
            throw new ConformanceException("a chip that kept its power was started cold");
        }

        if (_start == StartKind.Warm)
        {
            CheckThatNothingChanged();
        }

        Bench.CheckModeAndSettings();
        Bench.Exercise(null);
    }

    // The mode's own steps come before any switch, which could teach the driver what Reattach did not.
    private void CheckThatNothingChanged()
    {
        mode.Check();
        int transfers = Bench.Connection.Transfers;
        mode.Enter();
        if (Bench.Connection.Transfers != transfers)
        {
            throw new ConformanceException("the aggregate did not know that the chip is in mode " + mode.Name);
        }

        wakeUp?.Collect();
        Bench.Exercise(mode);
    }
}
