namespace DeviceFramework.Conformance;

/// <summary>Sweeps each reading's range.</summary>
internal static class RangeCases
{
    public static void Run(Bench bench, CaseRunner cases)
    {
        foreach (DeclaredMode mode in bench.Modes)
        {
            foreach (ConformanceStep step in bench.Steps)
            {
                if (step is ReadingStep reading && step.RunsIn(mode))
                {
                    cases.Run("the range of " + Bench.Describe(step.Name, mode), () =>
                    {
                        bench.CreateModel();
                        bench.Connect();
                        bench.Open();
                        bench.Doing = "with the default settings";
                        Sweep(bench, reading, mode);
                        bench.Doing = "with the declared settings";
                        bench.ApplySettings();
                        Sweep(bench, reading, mode);
                    });
                }
            }
        }
    }

    private static void Sweep(Bench bench, ReadingStep reading, DeclaredMode mode)
    {
        bench.Enter(mode);
        reading.Preparation?.Invoke();
        reading.Sweep(bench.Connection);
    }
}
