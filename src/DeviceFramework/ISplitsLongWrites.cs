namespace DeviceFramework;

/// <summary>An SPI connection that can send a write which is too long for it as several chip selects.</summary>
public interface ISplitsLongWrites
{
    /// <summary>Says that the chip keeps its place between chip selects. The aggregate calls it, and a setting of the app's wins.</summary>
    void AllowSplitWrites();
}
