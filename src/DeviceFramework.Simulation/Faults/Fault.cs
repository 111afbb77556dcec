namespace DeviceFramework.Simulation;

/// <summary>What can go wrong with a simulated transfer.</summary>
public enum Fault
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>It fails before anything moves. On I2C the address is not acknowledged.</summary>
    Refuse,

    /// <summary>All of it reaches the chip, and then it fails. What was read is lost.</summary>
    FailAfterLanding,

    /// <summary>Nothing moves until the time-out. A stream's bytes come late.</summary>
    Stall,

    /// <summary>One bit of what the host reads is wrong, with no error.</summary>
    FlipBit,

    /// <summary>Only the first bytes move, and it fails. A read from a stream loses the others with no error.</summary>
    CutFrame,

    /// <summary>It fails, and so does every transfer until <see cref="SimulatedConnection.PlugIn"/>.</summary>
    Unplug,

    /// <summary>The chip loses power for a moment just before it, with no error.</summary>
    ResetChip,

    /// <summary>One bit of what the host writes is wrong, with no error.</summary>
    FlipWrittenBit,
}
