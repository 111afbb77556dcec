using System;
using static DeviceFramework.Drivers.Bno055.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Bno055
{
    // OPR_MODE (table 3-5).
    private const int ConfigCode = 0x0;
    private const int AmgCode = 0x7;
    private const int ImuCode = 0x8;
    private const int CompassCode = 0x9;
    private const int M4gCode = 0xA;
    private const int NdofFmcOffCode = 0xB;
    private const int NdofCode = 0xC;

    // PWR_MODE (table 3-1).
    private const int NormalPower = 0b00;
    private const int SuspendPower = 0b10;

    // Table 3-6.
    private const int ToConfigMilliseconds = 19;
    private const int FromConfigMilliseconds = 7;

    // The slowest sensor is the magnetometer: 20 Hz under fusion (table 3-14), 10 Hz without (table 3-4).
    private const int FusionSampleMilliseconds = 50;
    private const int AmgSampleMilliseconds = 100;

    // Table 3-4's settings. The gyroscope stays at 2000 degrees a second: Linux's driver reports that the
    // chip's firmware scales the other ranges wrongly.
    private const int Accelerometer62Hertz = 0x0C;
    private const int Magnetometer10Hertz = 0x0B;
    private const int Gyroscope32Hertz = 0x38;

    private AccelerometerRange _range = AccelerometerRange.G4;

    /// <summary>The accelerometer's full scale without fusion, which always uses 4 g.</summary>
    public enum AccelerometerRange
    {
        /// <summary>±2 g.</summary>
        G2,

        /// <summary>±4 g.</summary>
        G4,

        /// <summary>±8 g.</summary>
        G8,

        /// <summary>±16 g.</summary>
        G16,
    }

    private void StopMeasuring()
    {
        _port.WriteRegister(OperationMode, ConfigCode);
        _port.Wait(ToConfigMilliseconds);
    }

    // Waits for every sensor's first sample too, so that the first reading is a whole one.
    private void StartMeasuring(int mode)
    {
        _unitsNeedCheck = !_unitsJustWritten;
        _unitsJustWritten = false;
        SelectFirstPage();
        _port.WriteRegister(OperationMode, mode);
        _port.Wait(FromConfigMilliseconds + (mode == AmgCode ? AmgSampleMilliseconds : FusionSampleMilliseconds));
    }

    private void ConfigureSensors(AccelerometerRange range)
    {
        _registers[0] = (byte)(Accelerometer62Hertz | (int)range);
        _registers[1] = Magnetometer10Hertz;
        _registers[2] = Gyroscope32Hertz;
        _registers[3] = 0;
        _port.WriteRegister(PageId, 1);
        _port.WriteRegisters(AccelerometerConfig, _registers, 0, 4);
        _range = range;
        _port.WriteRegister(PageId, 0);
    }

    /// <summary>Nothing is measured. Several settings in a row are quicker here, since each would come here and go back.</summary>
    public sealed class ConfigMode(Bno055 chip)
    {
        /// <summary>Stops measuring, or wakes the chip.</summary>
        public void Enter()
        {
            chip.SelectFirstPage();
            chip.StopMeasuring();
            chip._port.UpdateRegister(PowerMode, Fields.PowerMode.Mode, NormalPower);
            chip._port.Wait(WakeMilliseconds);
        }
    }

    /// <summary>The sensors and the chip's processor sleep. Settings are kept.</summary>
    public sealed class SuspendMode(Bno055 chip)
    {
        /// <summary>Puts the chip to sleep.</summary>
        public void Enter()
        {
            chip.SelectFirstPage();
            chip._port.UpdateRegister(PowerMode, Fields.PowerMode.Mode, SuspendPower);
            chip._port.Wait(WakeMilliseconds);
        }

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>Modes change through config mode.</summary>
            public const string Via = nameof(ConfigMode);
        }
    }

    /// <summary>Accelerometer, magnetometer and gyroscope as they are, with no fusion.</summary>
    public sealed class AmgMode(Bno055 chip)
    {
        /// <summary>Sets the sensors up, since fusion overwrites their settings, and starts them.</summary>
        public void Enter()
        {
            chip.ConfigureSensors(chip._range);
            chip.StartMeasuring(AmgCode);
        }

        /// <summary>Returns the latest results, from one burst. Those of fusion are NaN.</summary>
        public Reading Read() => chip.Read(AmgCode);

        /// <summary>Sets the accelerometer's full scale. The default is 4 g.</summary>
        public void SetAccelerometerRange(AccelerometerRange range)
        {
            if ((uint)range > (uint)AccelerometerRange.G16)
            {
                throw new ArgumentOutOfRangeException(nameof(range), "BNO055: there is no such range.");
            }

            chip.VisitConfig();
            chip.ConfigureSensors(range);
            chip._port.ResumeMode();
        }

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>Modes change through config mode.</summary>
            public const string Via = nameof(ConfigMode);
        }
    }

    /// <summary>Relative orientation from the accelerometer and gyroscope, at 100 Hz. Magnets do not disturb it.</summary>
    public sealed class ImuMode(Bno055 chip)
    {
        /// <summary>Starts fusion.</summary>
        public void Enter() => chip.StartMeasuring(ImuCode);

        /// <summary>Returns all of the latest results, from one burst.</summary>
        public Reading Read() => chip.Read(ImuCode);

        /// <summary>Returns the latest angles alone, which takes 6 bytes instead of 54.</summary>
        public Orientation ReadOrientation() => chip.ReadOrientation(ImuCode);

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>Modes change through config mode.</summary>
            public const string Via = nameof(ConfigMode);
        }
    }

    /// <summary>Absolute orientation from the accelerometer and magnetometer, at 20 Hz.</summary>
    public sealed class CompassMode(Bno055 chip)
    {
        /// <summary>Starts fusion.</summary>
        public void Enter() => chip.StartMeasuring(CompassCode);

        /// <summary>Returns all of the latest results, from one burst.</summary>
        public Reading Read() => chip.Read(CompassCode);

        /// <summary>Returns the latest angles alone, which takes 6 bytes instead of 54.</summary>
        public Orientation ReadOrientation() => chip.ReadOrientation(CompassCode);

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>Modes change through config mode.</summary>
            public const string Via = nameof(ConfigMode);
        }
    }

    /// <summary>Relative orientation at 50 Hz, with the magnetometer standing in for the gyroscope.</summary>
    public sealed class M4gMode(Bno055 chip)
    {
        /// <summary>Starts fusion.</summary>
        public void Enter() => chip.StartMeasuring(M4gCode);

        /// <summary>Returns all of the latest results, from one burst.</summary>
        public Reading Read() => chip.Read(M4gCode);

        /// <summary>Returns the latest angles alone, which takes 6 bytes instead of 54.</summary>
        public Orientation ReadOrientation() => chip.ReadOrientation(M4gCode);

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>Modes change through config mode.</summary>
            public const string Via = nameof(ConfigMode);
        }
    }

    /// <summary>As <see cref="NdofMode"/>, without its fast magnetometer calibration.</summary>
    public sealed class NdofFmcOffMode(Bno055 chip)
    {
        /// <summary>Starts fusion.</summary>
        public void Enter() => chip.StartMeasuring(NdofFmcOffCode);

        /// <summary>Returns all of the latest results, from one burst.</summary>
        public Reading Read() => chip.Read(NdofFmcOffCode);

        /// <summary>Returns the latest angles alone, which takes 6 bytes instead of 54.</summary>
        public Orientation ReadOrientation() => chip.ReadOrientation(NdofFmcOffCode);

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>Modes change through config mode.</summary>
            public const string Via = nameof(ConfigMode);
        }
    }

    /// <summary>Absolute orientation from all three sensors, at 100 Hz.</summary>
    public sealed class NdofMode(Bno055 chip)
    {
        /// <summary>Starts fusion.</summary>
        public void Enter() => chip.StartMeasuring(NdofCode);

        /// <summary>Returns all of the latest results, from one burst.</summary>
        public Reading Read() => chip.Read(NdofCode);

        /// <summary>Returns the latest angles alone, which takes 6 bytes instead of 54.</summary>
        public Orientation ReadOrientation() => chip.ReadOrientation(NdofCode);

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>Modes change through config mode.</summary>
            public const string Via = nameof(ConfigMode);
        }
    }
}
