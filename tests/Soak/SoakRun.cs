using System.Diagnostics;
using DeviceFramework.Conformance;

namespace DeviceFramework.Soak;

/// <summary>Shares the operations among the soaks, watches the heap and prints the result.</summary>
internal static class SoakRun
{
    // A simulated line's buffer grows, up to 74 KB, whenever its backlog sets a new record.
    private const long AllowedGrowthBytes = 128 * 1024;

    public static bool Run(ConformanceSoak[] soaks, int operations)
    {
        var time = Stopwatch.StartNew();
        RunUpTo(soaks, operations / 10);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        RunUpTo(soaks, operations);
        long after = GC.GetTotalMemory(forceFullCollection: true);

        ConformanceReport[] reports = [.. soaks.Select(soak => soak.Report)];
        Console.WriteLine($"{"Subject",-32}{"Operations",12}{"Faults",10}{"Errors",10}{"Failures",10}  Wrong after a silent reset");
        foreach (ConformanceReport report in reports)
        {
            PrintRow(report.Subject, report);
        }

        PrintRow("All", reports);
        Console.WriteLine($"Live heap: {before:N0} bytes after a tenth of the run, {after:N0} at its end. {time.Elapsed.TotalSeconds:F1} s.");

        string[] problems = [.. reports.SelectMany(report => report.GetFailures()), .. Growth(after - before)];
        Array.ForEach(problems, Console.Error.WriteLine);
        return problems.Length == 0;
    }

    private static string[] Growth(long bytes) => bytes > AllowedGrowthBytes ? [$"Memory grew by {bytes:N0} bytes; the limit is {AllowedGrowthBytes:N0}."] : [];

    private static void RunUpTo(ConformanceSoak[] soaks, int operations)
    {
        for (int i = 0; i < soaks.Length; i++)
        {
            int share = (operations / soaks.Length) + (i < operations % soaks.Length ? 1 : 0);
            soaks[i].Run(share - soaks[i].Report.Cases);
        }
    }

    private static void PrintRow(string name, params ConformanceReport[] reports) => Console.WriteLine(
        $"{name,-32}{reports.Sum(r => r.Cases),12:N0}{reports.Sum(r => (long)r.Faults),10:N0}{reports.Sum(r => (long)r.DeviceErrors),10:N0}"
        + $"{reports.Sum(r => r.FailureCount),10:N0}  {reports.Sum(r => r.WrongAfterSilentReset):N0}");
}
