namespace DeviceFramework.Drivers;

public sealed partial class At24c
{
    /// <summary>Lets an app that wakes from deep sleep start this device as it does the others.</summary>
    public sealed class WarmStart
    {
        /// <summary>Creates the warm start, which needs nothing of the logic.</summary>
        public WarmStart(At24c chip)
        {
        }

        /// <summary>The chip cannot tell whether it lost power. A cold start changes nothing in it.</summary>
        /// <returns>Always false.</returns>
        public bool Reattach() => false;
    }
}
