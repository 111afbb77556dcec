namespace DeviceFramework;

/// <summary>An aggregate that passes its connection's time on to a driver over it, so that a simulation stays on one clock.</summary>
public interface IClockSource
{
    /// <summary>The connection's clock; null if time is the system's.</summary>
    IClock? ConnectionClock { get; }
}
