using System;
using DeviceFramework.Benchmarks;

Measure(Barometers.Workloads());
Measure(Parsers.Workloads());
Console.WriteLine("The end.");

static void Measure(Workload[] workloads)
{
    foreach (Workload workload in workloads)
    {
        workload.Run(1);
        long none = Ticks(workload, 0);
        long ticks = Ticks(workload, workload.Runs) - none;
        int units = workload.Runs * workload.UnitsPerRun;
        Console.WriteLine($"{workload.Name}: {units} {workload.Unit}s, {ticks / 10.0 / units:F2} us each");
    }
}

// The instruction counter cuts its profile at each wait for finalizers.
static long Ticks(Workload workload, int runs)
{
    long start = DateTime.UtcNow.Ticks;
    GC.WaitForPendingFinalizers();
    workload.Run(runs);
    GC.WaitForPendingFinalizers();
    return DateTime.UtcNow.Ticks - start;
}
