using System;
using System.Collections;

namespace DeviceFramework.Simulation;

/// <summary>Two wires with any number of chips on them. Chips that answer at once pull the same wire low, so their bytes are ANDed.</summary>
/// <param name="clock">The clock of the bus and all its chips; by default a new one.</param>
public sealed class SimulatedI2cBus(VirtualClock? clock = null)
{
    private readonly ArrayList _targets = [];

    // The chips that the current transfer can reach, through multiplexers too, and the part that each plays in it.
    private II2cTarget[] _reached = new II2cTarget[4];
    private bool[] _addressed = new bool[4];
    private bool[] _awaitsStop = new bool[4];
    private int _reachedCount;
    private int _bytesMoved;

    /// <summary>The time of the bus and all its chips.</summary>
    public VirtualClock Clock { get; } = clock ?? new VirtualClock();

    /// <summary>The speed, which sets how long a transfer takes: nine clocks a byte. At 0 it takes no time.</summary>
    public int Hertz { get; set; } = 400_000;

    /// <summary>How many starts more than one chip acknowledged.</summary>
    public int Collisions { get; private set; }

    /// <summary>Puts a chip on the bus.</summary>
    /// <exception cref="ArgumentException">The chip has another clock.</exception>
    public void Attach(II2cTarget target)
    {
        if (target.Clock != Clock)
        {
            throw new ArgumentException("The model has a clock of its own. Pass the bus's Clock to its constructor.", nameof(target));
        }

        lock (Clock.SyncRoot)
        {
            if (!_targets.Contains(target))
            {
                _targets.Add(target);
            }
        }
    }

    /// <summary>Takes a chip off the bus.</summary>
    public void Detach(II2cTarget target)
    {
        lock (Clock.SyncRoot)
        {
            _targets.Remove(target);
        }
    }

    internal void PowerCycle(int address)
    {
        lock (Clock.SyncRoot)
        {
            Open();
            for (int i = 0; i < _reachedCount; i++)
            {
                if (_reached[i].I2cAddress == address)
                {
                    _reached[i].PowerCycle();
                }
            }
        }
    }

    internal void Open()
    {
        _reachedCount = 0;
        _bytesMoved = 0;
        Reach(this);
    }

    internal bool Start(int address, bool read)
    {
        _bytesMoved++;
        int answers = 0;
        for (int i = 0; i < _reachedCount; i++)
        {
            _addressed[i] = _reached[i].I2cStart(address, read);
            if (_addressed[i])
            {
                _awaitsStop[i] = true;
                answers++;
            }
        }

        if (answers > 1)
        {
            Collisions++;
        }

        return answers > 0;
    }

    internal bool Write(byte value)
    {
        _bytesMoved++;
        bool acknowledged = false;
        for (int i = 0; i < _reachedCount; i++)
        {
            if (_addressed[i] && _reached[i].I2cWrite(value))
            {
                acknowledged = true;
            }
        }

        return acknowledged;
    }

    internal byte Read()
    {
        _bytesMoved++;
        int value = 0xFF;
        for (int i = 0; i < _reachedCount; i++)
        {
            if (_addressed[i])
            {
                value &= _reached[i].I2cRead();
            }
        }

        return (byte)value;
    }

    // The transfer's time passes all at once, before the stop: a burst sees one sample, and what a stop begins is timed from it.
    internal void Stop()
    {
        Spend(_bytesMoved);
        for (int i = 0; i < _reachedCount; i++)
        {
            if (_awaitsStop[i])
            {
                _reached[i].I2cStop();
            }
        }
    }

    internal void Spend(int bytes)
    {
        if (Hertz > 0)
        {
            Clock.Now += bytes * 9_000_000L / Hertz;
        }
    }

    private void Reach(SimulatedI2cBus bus)
    {
        for (int i = 0; i < bus._targets.Count; i++)
        {
            var target = (II2cTarget)bus._targets[i]!;
            target.CatchUp();
            Add(target);
            if (target is II2cMultiplexer multiplexer)
            {
                for (int channel = 0; channel < multiplexer.ChannelCount; channel++)
                {
                    if (multiplexer.IsChannelOn(channel))
                    {
                        Reach(multiplexer.Channel(channel));
                    }
                }
            }
        }
    }

    private void Add(II2cTarget target)
    {
        if (_reachedCount == _reached.Length)
        {
            var reached = new II2cTarget[_reachedCount * 2];
            Array.Copy(_reached, reached, _reachedCount);
            _reached = reached;
            _addressed = new bool[reached.Length];
            _awaitsStop = new bool[reached.Length];
        }

        _addressed[_reachedCount] = false;
        _awaitsStop[_reachedCount] = false;
        _reached[_reachedCount++] = target;
    }
}
