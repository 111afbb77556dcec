using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>Checks an aggregate that starts its chip on first use, if the subject has one.</summary>
internal sealed class LateStartCases(Bench bench, CaseRunner cases, FaultCases faults)
{
    public void Run()
    {
        if (!HasLateStart())
        {
            return;
        }

        cases.Run("a late start with the chip absent at first", StartWithChipAbsent);

        int startTransfers = 0;
        bool counted = cases.Run("the cold start that a late one is compared with", () =>
        {
            bench.CreateModel();
            bench.Connect();
            bench.Open();
            startTransfers = bench.Connection.Transfers;
        });

        if (counted)
        {
            faults.Run(new FirstUse(bench, startTransfers));
        }
    }

    private static LateDevice Open(Bench bench)
    {
        LateDevice device = bench.Subject.OpenLate(bench.Connection)!;
        if (bench.Connection.Transfers != 0)
        {
            throw new ConformanceException("the constructor made " + bench.Connection.Transfers + " transfers");
        }

        return device;
    }

    private bool HasLateStart()
    {
        try
        {
            bench.CreateModel();
            bench.Connect();
            return bench.Subject.OpenLate(bench.Connection) != null;
        }
        catch (System.Exception)
        {
            // The cases meet the same exception, and report it.
            return true;
        }
    }

    private void StartWithChipAbsent()
    {
        bench.CreateModel();
        bench.Connect();
        bench.Connection.Unplug();
        LateDevice device = Open(bench);

        bench.Doing = "with the chip absent";
        if (bench.Attempt(device.Use) || bench.Attempt(device.Use))
        {
            throw new ConformanceException("no error was reported");
        }

        bench.Doing = "once it is plugged in";
        bench.Repair(chipWasReset: false);
        device.Use();
    }

    private sealed class FirstUse(Bench bench, int startTransfers) : Scenario(bench, "a late start", ConformanceParts.StartUp)
    {
        private LateDevice _device = null!;

        public override void Arrange()
        {
            Bench.CreateModel();
            Bench.Connect();
            _device = Open(Bench);
        }

        public override void Act() => _device.Use();

        // A start that failed is made again unasked. A silent reset, or a fault after the start, needs Recover() as ever.
        public override void Recover(Fault fault, int index)
        {
            if (fault == Fault.ResetChip || index >= startTransfers)
            {
                Bench.InsistOnStream(_device.Recover);
            }
        }

        public override void Verify() => Bench.InsistOnStream(_device.Use);
    }
}
