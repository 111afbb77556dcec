namespace DeviceFramework;

/// <summary>The time for a pin that was given no clock.</summary>
internal static class DefaultClock
{
    public static IClock Create() => SystemClock.Instance;
}
