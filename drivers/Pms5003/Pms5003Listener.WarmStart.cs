namespace DeviceFramework.Drivers;

public sealed partial class Pms5003Listener
{
    /// <summary>Lets an app that wakes from deep sleep start this device as it does the others.</summary>
    public sealed class WarmStart
    {
        /// <summary>Creates the warm start, which needs nothing of the logic.</summary>
        public WarmStart(Pms5003Listener chip)
        {
        }

        /// <summary>No frame tells whether the sensor lost power. A cold start sends it nothing.</summary>
        /// <returns>Always false.</returns>
        public bool Reattach() => false;
    }
}
