using System.Collections;

namespace DeviceFramework.Conformance;

/// <summary>What a run of the suite, or a soak, found.</summary>
public sealed class ConformanceReport
{
    private const int FailuresKept = 12;

    private readonly ArrayList _failures = [];

    internal ConformanceReport(string subject) => Subject = subject;

    /// <summary>The subject's name.</summary>
    public string Subject { get; }

    /// <summary>How many cases ran; in a soak, how many operations.</summary>
    public int Cases { get; internal set; }

    /// <summary>How many faults struck.</summary>
    public int Faults { get; internal set; }

    /// <summary>How many times the driver reported one with an exception, as it should.</summary>
    public int DeviceErrors { get; internal set; }

    /// <summary>How many results were wrong between a silent reset of the chip and <c>Recover()</c>. They fail no case.</summary>
    public int WrongAfterSilentReset { get; internal set; }

    /// <summary>How many cases failed.</summary>
    public int FailureCount { get; private set; }

    /// <summary>Whether none did.</summary>
    public bool Passed => FailureCount == 0;

    /// <summary>The first dozen failures. Each names the subject, the step and the fault.</summary>
    public string[] GetFailures()
    {
        string[] failures = new string[_failures.Count];
        _failures.CopyTo(failures);
        return failures;
    }

    /// <summary>Fails the calling test, in any test framework, unless every case passed.</summary>
    /// <exception cref="ConformanceException">With the whole report.</exception>
    public void ThrowIfFailed()
    {
        if (!Passed)
        {
            throw new ConformanceException(ToString());
        }
    }

    /// <summary>The counts, and a line for each failure that was kept.</summary>
    public override string ToString()
    {
        string text = Subject + ": " + FailureCount + " of " + Cases + " cases failed (" + Faults + " faults, "
            + DeviceErrors + " errors reported, " + WrongAfterSilentReset + " wrong after a silent reset).";
        foreach (string failure in _failures)
        {
            text += "\n  " + failure;
        }

        return text;
    }

    internal void Fail(string failure)
    {
        if (++FailureCount <= FailuresKept)
        {
            _failures.Add(Subject + ", " + failure);
        }
    }
}
