using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>The parts of the suite.</summary>
[Flags]
public enum ConformanceParts
{
    /// <summary>Fails each transfer of the constructor, and of a late start if the subject has one.</summary>
    StartUp = 1,

    /// <summary>Fails each transfer of each setting, reading and operation, in each of its modes; and resets the chip before each pair of a setting and a reading.</summary>
    Operations = 2,

    /// <summary>Fails each transfer of the switch from each mode to each other; and resets the chip before each pair of a switch and a reading.</summary>
    ModeSwitches = 4,

    /// <summary>Fails each transfer of <c>Recover()</c>, in each mode.</summary>
    Recovery = 8,

    /// <summary>Starts from each declared state, from each mode, and from each step cut off at each transfer; and checks warm starts if the subject has them.</summary>
    LeftOverStates = 16,

    /// <summary>Sweeps each reading's range in each of its modes, with the default settings and the declared ones.</summary>
    Range = 32,

    /// <summary>All of them.</summary>
    All = 63,
}

/// <summary>Checks that a driver gives the right value or an exception whatever goes wrong, and works again after <c>Recover()</c>.</summary>
public static class ConformanceSuite
{
    /// <summary>Runs the suite. Call <see cref="ConformanceReport.ThrowIfFailed"/> on the result.</summary>
    /// <param name="subject">The driver.</param>
    /// <param name="parts">Which parts to run.</param>
    /// <param name="stride">Runs only every so many of the cases with faults, for a slow board. 1 runs all.</param>
    /// <exception cref="ArgumentException">The subject declares no step, or names a mode that it does not declare.</exception>
    public static ConformanceReport Run(ConformanceSubject subject, ConformanceParts parts = ConformanceParts.All, int stride = 1) =>
        Run(subject, TargetProfile.None, parts, stride);

    /// <summary>Runs the suite within a target's limits.</summary>
    /// <param name="subject">The driver.</param>
    /// <param name="profile">The target, which each of the subject's connections is given. With None they keep their own.</param>
    /// <param name="parts">Which parts to run.</param>
    /// <param name="stride">Runs only every so many of the cases with faults. 1 runs all.</param>
    /// <exception cref="ArgumentException">The subject declares no step, or names a mode that it does not declare.</exception>
    public static ConformanceReport Run(ConformanceSubject subject, TargetProfile profile, ConformanceParts parts = ConformanceParts.All, int stride = 1)
    {
        if (stride < 1)
        {
            throw new ArgumentOutOfRangeException(nameof(stride), "The stride is at least 1.");
        }

        var bench = new Bench(subject) { Profile = profile };
        var cases = new CaseRunner(bench, stride);
        var faults = new FaultCases(bench, cases);
        var leftOvers = new LeftOverCases(bench, cases);
        bool leftOverStates = (parts & ConformanceParts.LeftOverStates) != 0;
        foreach (Scenario scenario in Scenario.AllOf(bench))
        {
            if ((parts & scenario.Part) != 0)
            {
                faults.Run(scenario);
            }

            if (leftOverStates && scenario.Part != ConformanceParts.Recovery)
            {
                leftOvers.RestartDuring(scenario);
            }
        }

        if (leftOverStates)
        {
            leftOvers.RunDeclared();
            new WarmStartCases(bench, cases, faults).Run();
        }

        if ((parts & ConformanceParts.StartUp) != 0)
        {
            new LateStartCases(bench, cases, faults).Run();
        }

        if ((parts & ConformanceParts.Range) != 0)
        {
            RangeCases.Run(bench, cases);
        }

        new ResetPairCases(bench, cases).Run(parts);
        return bench.Report;
    }
}
