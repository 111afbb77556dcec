using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>Keeps one aggregate working for a long time: random steps and switches, under random faults of every kind.</summary>
/// <remarks>Results are judged as the suite judges them. Here faults also follow each other, and strike during recovery.</remarks>
public sealed class ConformanceSoak
{
    private readonly Fault[] _kinds = [Fault.Refuse, Fault.FailAfterLanding, Fault.Stall, Fault.CutFrame, Fault.Unplug, Fault.ResetChip];
    private readonly Fault[] _kindsWithFlips = [Fault.Refuse, Fault.FailAfterLanding, Fault.Stall, Fault.CutFrame, Fault.Unplug, Fault.ResetChip, Fault.FlipBit];
    private readonly Bench _bench;
    private readonly Random _random;
    private readonly int _seed;
    private readonly double _faultRate;
    private bool _isSetUp;
    private bool _chipWasReset;

    /// <summary>Prepares a soak.</summary>
    /// <param name="subject">The driver.</param>
    /// <param name="seed">The same seed gives the same run on the same runtime.</param>
    /// <param name="faultRate">The chance of a fault in each transfer, 0 to 1.</param>
    public ConformanceSoak(ConformanceSubject subject, int seed = 1, double faultRate = 0.01)
    {
        if (double.IsNaN(faultRate) || faultRate < 0 || faultRate > 1)
        {
            throw new ArgumentOutOfRangeException(nameof(faultRate), "A rate is from 0 to 1.");
        }

        _bench = new Bench(subject);
        _random = new Random(seed);
        _seed = seed;
        _faultRate = faultRate;
    }

    /// <summary>What it has found so far.</summary>
    public ConformanceReport Report => _bench.Report;

    /// <summary>Runs more operations. After a failure it goes on with a new model and aggregate.</summary>
    /// <returns><see cref="Report"/>.</returns>
    public ConformanceReport Run(int operations)
    {
        for (int i = 0; i < operations; i++)
        {
            Report.Cases++;
            try
            {
                if (!_isSetUp)
                {
                    _bench.Doing = "in set-up";
                    _bench.SetUp(_bench.Modes[0]);
                    _isSetUp = true;
                    _chipWasReset = false;
                }

                RunOne();
            }
            catch (Exception exception)
            {
                Report.Fail("operation " + Report.Cases + " of seed " + _seed + ": " + _bench.Doing + ", " + _bench.Explain(exception));
                _isSetUp = false;
            }
        }

        return Report;
    }

    private void RunOne()
    {
        _bench.Connection.ResetCounters();
        ConformanceStep step = _bench.Steps[_random.Next(_bench.Steps.Length)];
        DeclaredMode? mode = _bench.Mode;
        bool mustRecover;
        if (mode == null || !step.RunsIn(mode) || (_bench.Modes.Length > 1 && _random.Next(16) == 0))
        {
            DeclaredMode next = _bench.Modes[_random.Next(_bench.Modes.Length)];
            _bench.Doing = "in a switch to " + next.Name;
            mustRecover = !UnderFaults(() => _bench.Enter(next), null);
        }
        else
        {
            // Half of the errors are met as some apps meet them: by carrying on.
            _bench.Doing = Bench.Describe("in " + step.Name, mode);
            mustRecover = !UnderFaults(() => _bench.PrepareAndRun(step), step) && _random.Next(2) == 0;
        }

        if (mustRecover || NeedsRepair())
        {
            Recover();
        }
    }

    private bool NeedsRepair() => _chipWasReset || !_bench.Connection.IsPluggedIn;

    private void Recover()
    {
        _bench.Doing = "in recovering from a fault " + _bench.Doing;
        Repair();
        if (!UnderFaults(_bench.Subject.Recover, null) || NeedsRepair())
        {
            Repair();
            _bench.Recover();
        }

        _bench.CheckModeAndSettings();
    }

    private void Repair()
    {
        _bench.Repair(_chipWasReset);
        _chipWasReset = false;
    }

    private bool UnderFaults(Action action, ConformanceStep? step)
    {
        FaultPlan faults = _bench.Connection.Faults;
        int injected = faults.Injected;
        int resets = faults.CountOf(Fault.ResetChip);
        faults.InjectRandomly(_random.Next(), _faultRate, _bench.HasChecksum(step) ? _kindsWithFlips : _kinds);
        try
        {
            return _bench.Attempt(action);
        }
        catch (ConformanceException)
        {
            if (faults.CountOf(Fault.ResetChip) == resets || _bench.DetectsReset(step))
            {
                throw;
            }

            Report.WrongAfterSilentReset++;
            return false;
        }
        finally
        {
            faults.Clear();
            Report.Faults += faults.Injected - injected;
            _chipWasReset = faults.CountOf(Fault.ResetChip) != resets;
        }
    }
}
