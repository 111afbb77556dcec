using static DeviceFramework.Drivers.Ds3231.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Ds3231
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Ds3231 chip)
    {
        /// <summary>Checks that the chip answers as a DS3231, and learns whether its 32kHz pin is on. The alarms' flags stay set.</summary>
        /// <returns>False if the oscillator has stopped since the time was set, or would stop on the battery.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach()
        {
            chip.ReadRange(Control, Status);
            int status = chip._registers[Status];
            if ((status & Fields.Status.OscillatorStopped) != 0 || (chip._registers[Control] & Fields.Control.StopOnBattery) != 0)
            {
                return false;
            }

            chip._output32Kilohertz = status & Fields.Status.Output32Kilohertz;
            return true;
        }
    }
}
