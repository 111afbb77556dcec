namespace DeviceFramework.Drivers;

public sealed partial class Nmea
{
    /// <summary>Lets an app that wakes from deep sleep start this device as it does the others.</summary>
    public sealed class WarmStart
    {
        /// <summary>Creates the warm start, which needs nothing of the logic.</summary>
        public WarmStart(Nmea chip)
        {
        }

        /// <summary>The receiver is never asked whether it lost power. A cold start sends it nothing.</summary>
        /// <returns>Always false.</returns>
        public bool Reattach() => false;
    }
}
