namespace DeviceFramework.Drivers;

public sealed partial class Sht3x
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Sht3x chip)
    {
        /// <summary>Learns the heater and the alert limits. It clears no alert, and takes no result.</summary>
        /// <param name="mode">The mode that the app left the chip in, which no register shows.</param>
        /// <param name="rate">As last set.</param>
        /// <param name="repeatability">As last set.</param>
        /// <returns>False if the chip has lost power.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach(ref string? mode, Rate rate = Rate.Hertz1, Repeatability repeatability = Repeatability.High)
        {
            Require((uint)rate <= (uint)Rate.AcceleratedResponse, nameof(rate));
            Require((uint)repeatability <= (uint)Repeatability.High, nameof(repeatability));
            Status status = chip.ReadStatus();
            if ((status & Status.ResetDetected) != 0)
            {
                return false;
            }

            for (int limit = 0; limit < chip._limits.Length; limit++)
            {
                chip.Ask(ReadLimitCommands[limit], 1);
                chip._limits[limit] = chip.Word(0);
            }

            chip._heater = (status & Status.HeaterOn) != 0;
            chip._rate = rate;
            chip._repeatability = repeatability;
            chip._running = mode != nameof(SingleShotMode);
            return true;
        }
    }
}
