namespace DeviceFramework.Benchmarks;

/// <summary>Does one piece of work so many times. The loop is its own, so that no delegate call is measured.</summary>
public delegate void Loop(int runs);

/// <summary>Something to measure, on either runtime.</summary>
/// <param name="name">What the report calls it.</param>
/// <param name="run">The work.</param>
/// <param name="runs">How many runs make a measurement on nanoCLR.</param>
/// <param name="unit">What the cost is divided by.</param>
/// <param name="unitsPerRun">How many of those one run has.</param>
public sealed class Workload(string name, Loop run, int runs = 2000, string unit = "reading", int unitsPerRun = 1)
{
    public string Name => name;

    public Loop Run => run;

    public int Runs => runs;

    public string Unit => unit;

    public int UnitsPerRun => unitsPerRun;

    public override string ToString() => name;
}
