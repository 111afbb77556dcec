namespace System;

/// <summary>A double of the one member that is used from nanoFramework.Runtime.Native 1.7.11.</summary>
public static class Environment
{
    public static long TickCount64 => DateTime.UtcNow.Ticks / TimeSpan.TicksPerMillisecond;
}
