using System.Collections;
using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>Something that a driver does, each of whose transfers is to be failed in turn.</summary>
internal abstract class Scenario(Bench bench, string name, ConformanceParts part)
{
    public string Name => name;

    public ConformanceParts Part => part;

    /// <summary>The subject's step that it runs, if any.</summary>
    public virtual ConformanceStep? Declared => null;

    /// <summary>Whether an app can simply try again after a fault.</summary>
    public virtual bool CanRetry => true;

    protected Bench Bench => bench;

    public static ArrayList AllOf(Bench bench)
    {
        ArrayList all = [new StartUp(bench)];
        foreach (DeclaredMode mode in bench.Modes)
        {
            foreach (ConformanceStep step in bench.Steps)
            {
                if (step.RunsIn(mode))
                {
                    all.Add(new Step(bench, step, mode));
                }
            }

            foreach (DeclaredMode other in bench.Modes)
            {
                if (other != mode)
                {
                    all.Add(new Switch(bench, mode, other));
                }
            }

            all.Add(new Recovery(bench, mode));
        }

        return all;
    }

    public abstract void Arrange();

    public abstract void Act();

    /// <summary>What an app does that simply tries again.</summary>
    public virtual void Retry() => Act();

    /// <summary>What an app does after this fault at the transfer with this index, once the chip is back.</summary>
    public virtual void Recover(Fault fault, int index) => Bench.Recover();

    /// <summary>Checks that all is well, with no fault about.</summary>
    public abstract void Verify();

    private sealed class StartUp(Bench bench) : Scenario(bench, "start-up", ConformanceParts.StartUp)
    {
        public override void Arrange()
        {
            Bench.CreateModel();
            Bench.Connect();
        }

        public override void Act() => Bench.Open();

        // A constructor that swallowed the fault must have made a device that is right.
        public override void Retry()
        {
            if (Bench.Device != null)
            {
                Bench.Exercise(null);
            }
        }

        public override void Recover(Fault fault, int index)
        {
            if (Bench.Device != null)
            {
                Bench.Recover();
                return;
            }

            if (!Bench.Connection.IsDisposed)
            {
                throw new ConformanceException("the constructor that failed had left its connection open");
            }

            Bench.Restart();
        }

        public override void Verify()
        {
            Bench.CheckModeAndSettings();
            Bench.Exercise(null);
        }
    }

    private sealed class Step(Bench bench, ConformanceStep step, DeclaredMode mode)
        : Scenario(bench, Bench.Describe(step.Name, mode), ConformanceParts.Operations)
    {
        public override ConformanceStep Declared => step;

        public override void Arrange()
        {
            Bench.SetUp(mode, except: step);
            step.Preparation?.Invoke();
        }

        public override void Act() => Bench.Run(step);

        public override void Retry()
        {
            if (Bench.Mode != mode)
            {
                Bench.Enter(mode);
            }

            Bench.PrepareAndRun(step);
        }

        public override void Verify()
        {
            Bench.CheckModeAndSettings();
            Retry();
            if (step is SettingStep)
            {
                Bench.Exercise(mode);
            }
        }
    }

    private sealed class Switch(Bench bench, DeclaredMode from, DeclaredMode to)
        : Scenario(bench, "switch from " + from.Name + " to " + to.Name, ConformanceParts.ModeSwitches)
    {
        public override void Arrange() => Bench.SetUp(from);

        public override void Act() => Bench.Enter(to);

        public override void Verify()
        {
            Bench.CheckModeAndSettings();
            Bench.Exercise(to);
        }
    }

    private sealed class Recovery(Bench bench, DeclaredMode mode) : Scenario(bench, Bench.Describe("Recover()", mode), ConformanceParts.Recovery)
    {
        public override void Arrange()
        {
            Bench.SetUp(mode);
            Bench.Connection.ResetChip();
            Bench.Repair(chipWasReset: true);
        }

        public override void Act()
        {
            Bench.Subject.Recover();
            mode.Check();
        }

        public override void Verify()
        {
            Bench.CheckModeAndSettings();
            Bench.Exercise(mode);
        }
    }
}
