using static DeviceFramework.Drivers.Adxl345.Traits;
using static DeviceFramework.Drivers.Adxl345.Traits.Cached;

namespace DeviceFramework.Drivers;

public sealed partial class Adxl345
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Adxl345 chip)
    {
        /// <summary>Identifies the chip and learns its mode and scale. Its events and its FIFO stay unread.</summary>
        /// <param name="mode">Becomes the mode that the chip is in.</param>
        /// <returns>False if the chip has lost power.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach(ref string? mode)
        {
            chip.Identify();
            chip.LearnScale();

            // POWER_CTL, INT_ENABLE and INT_MAP. This driver maps every event that is off to INT2, so only a reset clears both.
            byte[] bytes = chip._bytes;
            chip._port.ReadRegisters(PowerCtl, bytes, 0, 3);
            if (bytes[IntEnable - PowerCtl] == 0 && bytes[IntMap - PowerCtl] == 0)
            {
                return false;
            }

            mode = (bytes[0] & Fields.PowerCtl.Measure) != 0 ? nameof(MeasuringMode) : nameof(StandbyMode);
            return true;
        }
    }
}
