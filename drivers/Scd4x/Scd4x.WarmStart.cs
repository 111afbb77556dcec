namespace DeviceFramework.Drivers;

public sealed partial class Scd4x
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Scd4x chip)
    {
        /// <summary>
        /// Finds out whether the chip measures, idles or is powered down, without stopping it or taking its result. A chip that
        /// measures does not report its settings, so the app names those that a recovery should write. None is sent now.
        /// </summary>
        /// <param name="mode">The mode that the app left the chip in. The chip does not tell which of its two periods it has.</param>
        /// <param name="keptPower">Whether the app knows that an idle chip has had power since. Other chips show that themselves.</param>
        /// <param name="variant">Which chip it is. Only an idle one can be asked.</param>
        /// <param name="temperatureOffsetCelsius">As last set; negative for the stored one.</param>
        /// <param name="altitudeMeters">As last set; negative for the stored one.</param>
        /// <param name="ambientPressurePascals">As last set; negative for none.</param>
        /// <param name="selfCalibrationOff">Whether the app turned self-calibration off.</param>
        /// <returns>False if the chip has lost power, or may have.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach(
            ref string? mode,
            bool keptPower = false,
            Variant variant = Variant.Scd40,
            double temperatureOffsetCelsius = -1,
            int altitudeMeters = -1,
            double ambientPressurePascals = -1,
            bool selfCalibrationOff = false)
        {
            int offset = temperatureOffsetCelsius < 0 ? None : OffsetWord(temperatureOffsetCelsius, nameof(temperatureOffsetCelsius));
            int altitude = altitudeMeters < 0 ? None : AltitudeWord(altitudeMeters, nameof(altitudeMeters));
            int pressure = ambientPressurePascals < 0 ? None : PressureWord(ambientPressurePascals, nameof(ambientPressurePascals));

            chip.Chip = variant;
            if (!FindMode(ref mode, keptPower))
            {
                return false;
            }

            chip._settings[TemperatureOffset] = offset;
            chip._settings[Altitude] = altitude;
            chip._settings[Pressure] = pressure;
            chip._settings[SelfCalibration] = selfCalibrationOff ? 0 : None;
            return true;
        }

        // Table 9: a chip that measures takes the first of these commands and not the second. One that is powered down takes neither.
        private bool FindMode(ref string? mode, bool keptPower)
        {
            if (Ask(GetDataReadyStatus) == None)
            {
                return TakeOverSilentChip(mode);
            }

            bool wasMeasuring = mode == nameof(PeriodicMode) || mode == nameof(LowPowerMode);
            int variantWord = Ask(GetSensorVariant);
            if (variantWord == None)
            {
                chip._mayBeBusy = true;
                mode = wasMeasuring ? mode : null;
                return true;
            }

            // Idle is also how the chip powers up.
            if (!keptPower || wasMeasuring || mode == nameof(PowerDownMode))
            {
                return false;
            }

            chip.Chip = (Variant)(variantWord >> 12);
            mode ??= nameof(IdleMode);
            return true;
        }

        // Silence is also that of a chip that is absent or in its self-test, which a cold start sorts out.
        private bool TakeOverSilentChip(string? mode)
        {
            if (mode != nameof(PowerDownMode))
            {
                return false;
            }

            chip._mayBeAsleep = true;
            if (chip.Chip == Variant.Scd40)
            {
                // An SCD40 cannot power down.
                chip.Chip = Variant.Scd41;
            }

            return true;
        }

        // The reply, or None if the chip refuses the command. One refusal may be noise, or a chip that is still starting.
        private int Ask(int command)
        {
            if (!TrySend(command))
            {
                chip._port.Wait(WakeUpMilliseconds);
                if (!TrySend(command))
                {
                    return None;
                }
            }

            chip._port.Wait(CommandMilliseconds);
            chip.Receive(1);
            return chip.Word(0);
        }

        private bool TrySend(int command) => chip._port.TryWrite(chip._bytes, 0, chip.Encode(command));
    }
}
