using static DeviceFramework.Drivers.Ina219.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Ina219
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Ina219 chip)
    {
        // Of the configuration: the reset bit, which reads as 0, a bit that is not used, and the bus range.
        private const int TopBits = 0b111 << 13;

        /// <summary>Learns the chip's mode. The shunt's resistance is the constructor's, since the chip does not hold it.</summary>
        /// <param name="mode">Becomes the mode that the chip is in.</param>
        /// <returns>False if the chip holds nothing that this driver writes, as after a loss of power.</returns>
        public bool Reattach(ref string? mode)
        {
            int configuration = ReadFromChip(Configuration);
            int calibration = ReadFromChip(Calibration);

            // A reset clears the calibration. Its lowest bit is void (8.5.1).
            if (calibration < CalibrationFor(WidestRangeVolts) || (calibration & 1) != 0 || (configuration & TopBits) != Fields.Configuration.BusRange32Volts)
            {
                return false;
            }

            chip._stale = true;
            mode = (configuration & Fields.Configuration.Mode) switch
            {
                Triggered => nameof(TriggeredMode),
                Continuous => nameof(ContinuousMode),
                PowerDown => nameof(PowerDownMode),
                _ => null,
            };
            return true;
        }

        private int ReadFromChip(int address)
        {
            chip._port.ReadRegisters(address, chip._buffer, 0, 2);
            return (chip._buffer[0] << 8) | chip._buffer[1];
        }
    }
}
