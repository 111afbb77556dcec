namespace DeviceFramework.Drivers;

public sealed partial class Mhz19b
{
    /// <summary>Lets an app that wakes from deep sleep start this device as it does the others.</summary>
    public sealed class WarmStart
    {
        /// <summary>Creates the warm start, which needs nothing of the logic.</summary>
        public WarmStart(Mhz19b chip)
        {
        }

        /// <summary>The manual has no command that reads a setting or tells of a loss of power. A cold start sends nothing.</summary>
        /// <returns>Always false.</returns>
        public bool Reattach() => false;
    }
}
