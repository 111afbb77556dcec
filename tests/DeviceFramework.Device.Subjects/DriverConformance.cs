using System;
using DeviceFramework.Conformance;

namespace DeviceFramework.Device.Subjects;

public static class DriverConformance
{
    // A subject so small that a stride leaves it fewer faults than this is run whole.
    private const int FewFaults = 10;

    /// <summary>Runs the suite on each subject of a chip family, and throws at the first that fails.</summary>
    /// <returns>How many faults struck.</returns>
    public static int Run(string family, int stride)
    {
        int faults = 0;
        foreach (ConformanceSubject subject in ConformanceSubject.FindAll(typeof(DriverConformance).Assembly))
        {
            if (subject.Name.StartsWith(family))
            {
                ConformanceReport report = ConformanceSuite.Run(subject, ConformanceParts.All, stride);
                if (report.Passed && report.Faults < FewFaults)
                {
                    report = ConformanceSuite.Run(subject);
                }

                Console.WriteLine(report.ToString());
                report.ThrowIfFailed();
                faults += report.Faults;
            }
        }

        return faults;
    }
}
