using System;
using static DeviceFramework.Drivers.Bno055.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Bno055
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Bno055 chip)
    {
        private const int OperationMask = 0x0F;
        private const int RangeMask = 0b11;

        /// <summary>Identifies the chip, and learns its mode, axes and range. Fusion goes on, and keeps what it has learned.</summary>
        /// <param name="mode">Becomes the mode that the chip is in.</param>
        /// <param name="calibration">The profile for a recovery to write, which the chip shows only in config mode. It is not sent now.</param>
        /// <returns>False if the chip has lost power.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach(ref string? mode, byte[]? calibration = null)
        {
            if (calibration != null && calibration.Length != CalibrationBytes)
            {
                throw new ArgumentOutOfRangeException(nameof(calibration), $"BNO055: a calibration profile has {CalibrationBytes} bytes, not {calibration.Length}.");
            }

            chip.Identify();
            byte[] settings = new byte[AxisMapConfig + 2 - UnitSelection];
            chip._port.ReadRegisters(UnitSelection, settings, 0, settings.Length);
            if ((settings[0] & UnitMask) != Units)
            {
                return false;
            }

            chip._range = ReadRange();
            chip._axisMap = settings[AxisMapConfig - UnitSelection];
            chip._axisSigns = settings[AxisMapConfig + 1 - UnitSelection];
            if (calibration != null)
            {
                Array.Copy(calibration, chip._calibration, CalibrationBytes);
                chip._calibrationBytesKnown = CalibrationBytes;
            }

            bool isSuspended = (settings[PowerMode - UnitSelection] & Fields.PowerMode.Mode) == SuspendPower;
            mode = isSuspended ? nameof(SuspendMode) : NameOf(settings[OperationMode - UnitSelection] & OperationMask);
            return true;
        }

        private static string? NameOf(int code) => code switch
        {
            ConfigCode => nameof(ConfigMode),
            AmgCode => nameof(AmgMode),
            ImuCode => nameof(ImuMode),
            CompassCode => nameof(CompassMode),
            M4gCode => nameof(M4gMode),
            NdofFmcOffCode => nameof(NdofFmcOffMode),
            NdofCode => nameof(NdofMode),
            _ => null,
        };

        private AccelerometerRange ReadRange()
        {
            SelectPage(1);
            int config = chip._port.ReadRegister(AccelerometerConfig);
            SelectPage(0);
            return (AccelerometerRange)(config & RangeMask);
        }

        private void SelectPage(int page)
        {
            chip._port.WriteRegister(PageId, page);
            chip._port.Wait(WakeMilliseconds);
        }
    }
}
