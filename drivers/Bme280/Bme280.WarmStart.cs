using static DeviceFramework.Drivers.Bme280.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Bme280
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Bme280 chip)
    {
        /// <summary>Identifies the chip, and reads its settings and calibration. The filter keeps its history.</summary>
        /// <param name="mode">Becomes the mode that the chip is in. A chip that sleeps is in forced mode, unless this names sleep mode.</param>
        /// <returns>False if the chip has lost power, or has not converted since it was started.</returns>
        /// <exception cref="System.IO.IOException">It is another chip, or its calibration is blank.</exception>
        public bool Reattach(ref string? mode)
        {
            chip.Identify();
            byte[] bytes = chip._bytes;
            chip._port.ReadRegisters(CtrlHum, bytes, 0, Config + 1 - CtrlHum);
            int ctrlHum = chip._hasHumidity ? bytes[0] & 0b111 : (int)Oversampling.Skipped;
            int ctrlMeas = bytes[CtrlMeas - CtrlHum];
            int config = bytes[Config - CtrlHum];

            // A reset clears ctrl_meas, and this driver never skips the temperature.
            if (ctrlMeas >> TemperatureShift == (int)Oversampling.Skipped)
            {
                return false;
            }

            chip.Calibrate();
            chip._ctrlHum = ctrlHum;
            chip._ctrlMeas = ctrlMeas & ~Fields.CtrlMeas.Mode;
            chip._config = config & (Fields.Config.Standby | Fields.Config.Filter);
            chip._running = (ctrlMeas & Fields.CtrlMeas.Mode) != 0;
            if ((ctrlMeas & Fields.CtrlMeas.Mode) == Normal)
            {
                mode = nameof(NormalMode);
            }
            else if (mode != nameof(SleepMode))
            {
                mode = nameof(ForcedMode);
            }

            return true;
        }
    }
}
