namespace DeviceFramework.Drivers;

public sealed partial class Modbus
{
    /// <summary>Lets an app that wakes from deep sleep start this device as it does the others.</summary>
    public sealed class WarmStart
    {
        /// <summary>Creates the warm start, which needs nothing of the logic.</summary>
        public WarmStart(Modbus chip)
        {
        }

        /// <summary>No standard request tells whether a server lost power. A cold start sends nothing.</summary>
        /// <returns>Always false.</returns>
        public bool Reattach() => false;
    }
}
