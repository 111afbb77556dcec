using System;
using System.Collections;

namespace DeviceFramework.Simulation;

/// <summary>The faults that a simulated connection is to suffer.</summary>
public sealed class FaultPlan
{
    // Park and Miller's generator, so that a seed gives the same faults on every runtime.
    private const long Modulus = int.MaxValue;
    private const long Multiplier = 48271;

    private readonly object _gate;
    private readonly ArrayList _planned = [];
    private readonly int[] _counts = new int[(int)Fault.FlipWrittenBit + 1];
    private Fault[]? _randomKinds;
    private long _threshold;
    private long _state = 1;

    internal FaultPlan(object gate) => _gate = gate;

    /// <summary>How many faults have struck.</summary>
    public int Injected { get; private set; }

    /// <summary>How many planned faults are still to strike.</summary>
    public int Pending => _planned.Count;

    // Where in the current transfer its fault strikes; taken modulo the transfer's size.
    internal int Position { get; private set; }

    /// <summary>How many faults of one kind have struck.</summary>
    public int CountOf(Fault fault) => _counts[(int)fault];

    /// <summary>Plans one fault. A flipped bit waits for a transfer that has bytes in its direction.</summary>
    /// <param name="fault">What goes wrong.</param>
    /// <param name="afterTransfers">How many transfers from now succeed first.</param>
    /// <param name="position">Which bit flips (0 is the first byte's lowest) or how many bytes move before a cut, modulo the size.</param>
    public void Inject(Fault fault, int afterTransfers = 0, int position = 1)
    {
        Check(fault);
        if (afterTransfers < 0 || position < 0)
        {
            throw new ArgumentOutOfRangeException(position < 0 ? nameof(position) : nameof(afterTransfers), "It cannot be negative.");
        }

        lock (_gate)
        {
            _planned.Add(new Planned { Fault = fault, TransfersLeft = afterTransfers, Position = position });
        }
    }

    /// <summary>Makes each transfer suffer a fault by chance. The same seed gives the same faults.</summary>
    /// <param name="seed">Any number.</param>
    /// <param name="rate">The chance for each transfer, 0 to 1.</param>
    /// <param name="kinds">What to choose from; by default Refuse, FailAfterLanding and Stall.</param>
    public void InjectRandomly(int seed, double rate, params Fault[] kinds)
    {
        if (double.IsNaN(rate) || rate < 0 || rate > 1)
        {
            throw new ArgumentOutOfRangeException(nameof(rate), "A rate is from 0 to 1.");
        }

        foreach (Fault kind in kinds)
        {
            Check(kind);
        }

        lock (_gate)
        {
            _randomKinds = kinds.Length > 0 ? kinds : [Fault.Refuse, Fault.FailAfterLanding, Fault.Stall];
            _threshold = (long)(rate * Modulus);
            _state = ((seed & int.MaxValue) % (Modulus - 1)) + 1;

            // The first numbers after a small seed are small.
            NextRandom();
            NextRandom();
        }
    }

    /// <summary>Drops the planned faults and stops the random ones. An unplugged chip stays unplugged.</summary>
    public void Clear()
    {
        lock (_gate)
        {
            _planned.Clear();
            _randomKinds = null;
        }
    }

    internal Fault Next(bool writes, bool reads)
    {
        Fault fault = _planned.Count > 0 ? NextPlanned(writes, reads) : Fault.None;
        if (fault == Fault.None && _randomKinds != null && NextRandom() < _threshold)
        {
            Fault kind = _randomKinds[NextRandom() % _randomKinds.Length];
            Position = NextRandom();
            fault = Applies(kind, writes, reads) ? kind : Fault.None;
        }

        if (fault != Fault.None)
        {
            Injected++;
            _counts[(int)fault]++;
        }

        return fault;
    }

    // A stream's read learns only afterwards that it had no bytes to spoil.
    internal void PutBack(Fault fault)
    {
        Injected--;
        _counts[(int)fault]--;
        Inject(fault, 0, Position);
    }

    private static bool Applies(Fault fault, bool writes, bool reads) => fault switch
    {
        Fault.FlipBit => reads,
        Fault.FlipWrittenBit => writes,
        _ => true,
    };

    private static void Check(Fault fault)
    {
        if (fault is <= Fault.None or > Fault.FlipWrittenBit)
        {
            throw new ArgumentOutOfRangeException(nameof(fault), "That is not a fault.");
        }
    }

    private Fault NextPlanned(bool writes, bool reads)
    {
        Planned? due = null;
        for (int i = 0; i < _planned.Count; i++)
        {
            var planned = (Planned)_planned[i]!;
            if (planned.TransfersLeft > 0)
            {
                planned.TransfersLeft--;
            }
            else if (due == null && Applies(planned.Fault, writes, reads))
            {
                due = planned;
            }
        }

        if (due == null)
        {
            return Fault.None;
        }

        _planned.Remove(due);
        Position = due.Position;
        return due.Fault;
    }

    private int NextRandom()
    {
        _state = _state * Multiplier % Modulus;
        return (int)_state;
    }

    private sealed class Planned
    {
        public Fault Fault;
        public int TransfersLeft;
        public int Position;
    }
}
