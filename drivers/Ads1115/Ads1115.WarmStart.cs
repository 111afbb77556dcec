using static DeviceFramework.Drivers.Ads1115.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Ads1115
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Ads1115 chip)
    {
        /// <summary>Learns the settings and the comparator's limits. It does not read the result, which would release a latched alert.</summary>
        /// <param name="mode">Becomes the mode that the chip is in.</param>
        /// <returns>False if the chip holds nothing that this driver writes, as after a loss of power.</returns>
        public bool Reattach(ref string? mode)
        {
            int status = chip._port.ReadRegister(Config);
            int low = chip._port.ReadRegister(LowThreshold);
            int high = chip._port.ReadRegister(HighThreshold);
            int config = status & ~Idle;

            // 9.6.4: a reset leaves the widest limits with the comparator off, which is neither of these.
            bool hasReadyLimits = low == ReadyLowThreshold && high == ReadyHighThreshold;
            bool isComparing = (config & AlertOff) != AlertOff && (short)high > (short)low;
            bool hasKnownRange = (config & Fields.Config.Range) >> RangeShift <= (int)Range.Volts0_256;
            bool hasKnownRate = (config & Fields.Config.Rate) >> RateShift < chip._samplesPerSecond.Length;
            if (!(hasReadyLimits || isComparing) || !hasKnownRange || !hasKnownRate)
            {
                return false;
            }

            chip._config = config;
            chip._lowThreshold = low;
            chip._highThreshold = high;
            chip._comparing = isComparing;
            chip._lowVolts = (short)low * VoltsPerCount(config);
            chip._highVolts = (short)high * VoltsPerCount(config);
            chip._staleMicroseconds = (status & Idle) == 0 ? chip.ConversionMicroseconds(config) : 0;
            mode = (config & Fields.Config.SingleShot) != 0 ? nameof(SingleShotMode) : nameof(ContinuousMode);
            return true;
        }
    }
}
