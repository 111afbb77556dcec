using System;
using System.Collections;

namespace DeviceFramework.Simulation;

/// <summary>One wire with any number of chips on it. Any of them can pull it low, so their bits are ANDed.</summary>
public sealed class SimulatedOneWireBus
{
    // One character of a UART that is the master: at 9,600 baud for a reset, and at 115,200 for a slot.
    private const int ResetMicroseconds = 1042;
    private const int SlotMicroseconds = 87;

    private readonly ArrayList _chips = [];

    /// <summary>Makes an empty wire.</summary>
    /// <param name="clock">The clock of the bus and all its chips; by default a new one.</param>
    public SimulatedOneWireBus(VirtualClock? clock = null)
    {
        Clock = clock ?? new VirtualClock();
        Master = new SimulatedMaster(this);
    }

    /// <summary>The time of the bus and all its chips.</summary>
    public VirtualClock Clock { get; }

    /// <summary>Set it for a short circuit to ground: no chip hears anything, and the wire always reads low.</summary>
    public bool IsHeldLow { get; set; }

    internal OneWireMaster Master { get; }

    /// <summary>Puts a chip on the wire. It takes part from the next reset.</summary>
    /// <exception cref="ArgumentException">The chip has another clock.</exception>
    public void Attach(IOneWireTarget target)
    {
        if ((target ?? throw new ArgumentNullException(nameof(target))).Clock != Clock)
        {
            throw new ArgumentException("The model has a clock of its own. Pass the bus's Clock to its constructor.", nameof(target));
        }

        lock (Clock.SyncRoot)
        {
            Detach(target);
            _chips.Add(new RomLayer(target));
        }
    }

    /// <summary>Takes a chip off the wire.</summary>
    public void Detach(IOneWireTarget target)
    {
        lock (Clock.SyncRoot)
        {
            for (int i = _chips.Count - 1; i >= 0; i--)
            {
                if (((RomLayer)_chips[i]!).Target == target)
                {
                    _chips.RemoveAt(i);
                }
            }
        }
    }

    /// <summary>Sends a reset pulse, for a master of your own.</summary>
    /// <returns>Whether the wire was low after it, as in a presence pulse.</returns>
    public bool Reset()
    {
        lock (Clock.SyncRoot)
        {
            Clock.Now += ResetMicroseconds;
            bool isLow = IsHeldLow;
            for (int i = 0; i < _chips.Count && !IsHeldLow; i++)
            {
                isLow |= ((RomLayer)_chips[i]!).Reset();
            }

            return isLow;
        }
    }

    /// <summary>Makes one time slot, for a master of your own. To read, send a 1.</summary>
    /// <returns>What the wire showed.</returns>
    public bool Slot(bool bit)
    {
        lock (Clock.SyncRoot)
        {
            Clock.Now += SlotMicroseconds;
            bool isHigh = bit && !IsHeldLow;
            for (int i = 0; i < _chips.Count && !IsHeldLow; i++)
            {
                isHigh &= ((RomLayer)_chips[i]!).Slot(bit);
            }

            return isHigh;
        }
    }

    internal void PowerCycle(ulong rom)
    {
        lock (Clock.SyncRoot)
        {
            foreach (RomLayer chip in _chips)
            {
                if (rom == OneWireRom.All || chip.Target.Rom == rom)
                {
                    chip.PowerCycle();
                }
            }
        }
    }

    private sealed class SimulatedMaster(SimulatedOneWireBus bus) : OneWireMaster
    {
        public override bool Reset() => bus.Reset();

        public override bool TouchBit(bool bit) => bus.Slot(bit);

        public override void TouchBytes(byte[] bytes)
        {
            for (int i = 0; i < bytes.Length; i++)
            {
                int shown = 0;
                for (int bit = 0; bit < 8; bit++)
                {
                    shown |= bus.Slot(((bytes[i] >> bit) & 1) != 0) ? 1 << bit : 0;
                }

                bytes[i] = (byte)shown;
            }
        }

        public override string ToString() => "Simulated 1-Wire";
    }
}
