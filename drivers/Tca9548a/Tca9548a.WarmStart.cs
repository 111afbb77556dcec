namespace DeviceFramework.Drivers;

public sealed partial class Tca9548a
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Tca9548a chip)
    {
        /// <summary>Learns which channels are joined, and leaves them so.</summary>
        /// <returns>False if none is, as after a loss of power.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach()
        {
            int channels = chip.ReadChannels();
            if (channels == 0)
            {
                return false;
            }

            // The chip has no identity, so the same selection is written and read back.
            chip.SelectChannels(channels);
            return true;
        }
    }
}
