using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>Several MCP23S17s on one chip select. Where more than one answers, a low bit wins.</summary>
public sealed class Mcp23s17Group : ChipModel, ISpiTarget
{
    private readonly Mcp23017Model[] _chips;

    /// <summary>Joins chips that are all on <paramref name="clock"/>.</summary>
    public Mcp23s17Group(VirtualClock clock, params Mcp23017Model[] chips)
        : base(clock)
    {
        if (chips.Length == 0)
        {
            throw new ArgumentException("A group needs a chip.", nameof(chips));
        }

        foreach (Mcp23017Model chip in chips)
        {
            if (chip.Clock != clock)
            {
                throw new ArgumentException("Every chip must be on the group's clock.", nameof(chips));
            }
        }

        _chips = chips;
    }

    /// <inheritdoc/>
    public bool AcceptsSpiClock(int clockMode, int hertz) => _chips[0].AcceptsSpiClock(clockMode, hertz);

    /// <inheritdoc/>
    public void SpiSelect()
    {
        foreach (Mcp23017Model chip in _chips)
        {
            chip.CatchUp();
            chip.SpiSelect();
        }
    }

    /// <inheritdoc/>
    public byte SpiTransfer(byte value)
    {
        int answer = 0xFF;
        foreach (Mcp23017Model chip in _chips)
        {
            answer &= chip.SpiTransfer(value);
        }

        return (byte)answer;
    }

    /// <inheritdoc/>
    public void SpiDeselect()
    {
        foreach (Mcp23017Model chip in _chips)
        {
            chip.SpiDeselect();
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        foreach (Mcp23017Model chip in _chips)
        {
            chip.PowerCycle();
        }
    }
}
