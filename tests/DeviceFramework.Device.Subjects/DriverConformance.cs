using System;
using DeviceFramework.Conformance;

namespace DeviceFramework.Device.Subjects;

public static class DriverConformance
{
    // A subject so small that a stride leaves it fewer faults than this is run whole.
    private const int FewFaults = 10;

    /// <summary>Runs the suite on each subject in this assembly, and throws at the first that fails.</summary>
    /// <returns>How many faults struck.</returns>
    public static int Run(int stride)
    {
        // Not ConformanceSubject.FindAll: a board's heap has room for only one subject at a time.
        int faults = 0;
        foreach (Type type in typeof(DriverConformance).Assembly.GetTypes())
        {
            if (!type.IsAbstract && type.IsSubclassOf(typeof(ConformanceSubject)) && type.GetConstructor(new Type[0]) is { } constructor)
            {
                faults += Run((ConformanceSubject)constructor.Invoke(new object[0]), stride);
            }
        }

        return faults;
    }

    private static int Run(ConformanceSubject subject, int stride)
    {
        ConformanceReport report = ConformanceSuite.Run(subject, ConformanceParts.All, stride);
        if (report.Passed && report.Faults < FewFaults)
        {
            report = ConformanceSuite.Run(subject);
        }

        Console.WriteLine(report.ToString());
        report.ThrowIfFailed();
        return report.Faults;
    }
}
