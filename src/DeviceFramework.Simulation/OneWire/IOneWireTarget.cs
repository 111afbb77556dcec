namespace DeviceFramework.Simulation;

/// <summary>A chip on a 1-Wire bus, slot by slot. The bus answers the ROM commands for it. <see cref="OneWireChipModel"/> works in bytes.</summary>
public interface IOneWireTarget : IChipModel
{
    /// <summary>Its ROM code: the family code is the lowest byte, and the CRC the highest.</summary>
    ulong Rom { get; }

    /// <summary>Whether it takes part in a search for alarms.</summary>
    bool HasAlarm { get; }

    /// <summary>A reset pulse. Every chip on the wire sees it, so a parasite-powered one can lose its conversion here.</summary>
    /// <returns>True to give a presence pulse, and so to take part until the next reset.</returns>
    bool OneWireReset();

    /// <summary>A time slot while the chip is selected.</summary>
    /// <param name="bit">What the host sends. It sends a 1 to read.</param>
    /// <returns>False to pull the wire low.</returns>
    bool OneWireSlot(bool bit);
}
