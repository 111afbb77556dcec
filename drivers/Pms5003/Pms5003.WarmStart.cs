namespace DeviceFramework.Drivers;

public sealed partial class Pms5003
{
    /// <summary>Takes over a sensor that kept running while the host slept.</summary>
    public sealed class WarmStart(Pms5003 chip)
    {
        /// <summary>Takes the app's word, since the sensor cannot be asked. Nothing is sent, so a fan that runs goes on running.</summary>
        /// <param name="mode">The mode that the app left the sensor in.</param>
        /// <param name="keptPower">Whether the app knows that the sensor has had power since.</param>
        /// <returns><paramref name="keptPower"/>.</returns>
        public bool Reattach(ref string? mode, bool keptPower = false)
        {
            if (!keptPower)
            {
                return false;
            }

            chip._started = true;
            chip._awake = mode == nameof(ActiveMode) || mode == nameof(PassiveMode);
            return true;
        }
    }
}
