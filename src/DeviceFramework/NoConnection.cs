namespace DeviceFramework;

/// <summary>The connection type of a chip that has only pins. Such an aggregate's constructor takes no connection.</summary>
/// <param name="clock">The clock of the chip's pins, if they are simulated.</param>
public sealed class NoConnection(IClock? clock) : IClockSource
{
    /// <inheritdoc/>
    public IClock? ConnectionClock => clock;
}
