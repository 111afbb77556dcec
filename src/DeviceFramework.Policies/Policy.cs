using System;

namespace DeviceFramework;

/// <summary>Checks that the policies share.</summary>
internal static class Policy
{
    public static int AtLeast(int least, int value, string name) =>
        value >= least ? value : throw new ArgumentOutOfRangeException(name, "It must be at least " + least.ToString() + ".");

    /// <summary>Refuses a second aggregate for a policy that keeps one device's state.</summary>
    public static void NotYetAttached(object? host, string policy)
    {
        if (host != null)
        {
            throw new InvalidOperationException("This " + policy + " already serves an aggregate: make one for each.");
        }
    }
}
