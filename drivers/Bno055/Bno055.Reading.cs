namespace DeviceFramework.Drivers;

public sealed partial class Bno055
{
    // Bosch's bno055.h gives the scales. Acceleration comes as 100 counts for each m/s².
    private const double CountsPerG = 980.665;
    private const double CountsPerMicrotesla = 16;
    private const double CountsPerDegree = 16;
    private const double CountsPerQuaternionUnit = 1 << 14;

    // A scale that makes each value NaN, for results that a mode does not give.
    private const double Absent = double.NaN;

    // Signed, low byte first.
    private static double Scaled(byte[] registers, int address, double countsPerUnit) =>
        (short)(registers[address] | (registers[address + 1] << 8)) / countsPerUnit;

    /// <summary>One sample. What the mode does not measure is NaN.</summary>
    public readonly struct Reading
    {
        internal Reading(byte[] registers, int mode)
        {
            bool fused = mode != AmgCode;
            Orientation = new Orientation(registers, fused ? CountsPerDegree : Absent);
            Quaternion = new Quaternion(registers, fused ? CountsPerQuaternionUnit : Absent);
            AccelerationG = new Vector(registers, AccelerationData, CountsPerG);
            LinearAccelerationG = new Vector(registers, LinearAccelerationData, fused ? CountsPerG : Absent);
            GravityG = new Vector(registers, GravityData, fused ? CountsPerG : Absent);
            MagneticFieldMicrotesla = new Vector(registers, MagneticData, mode == ImuCode ? Absent : CountsPerMicrotesla);
            RotationDegreesPerSecond = new Vector(registers, GyroscopeData, mode is CompassCode or M4gCode ? Absent : CountsPerDegree);
            Celsius = (sbyte)registers[Temperature];
            Calibration = new Calibration(registers[CalibrationStatus]);
        }

        /// <summary>Heading, roll and pitch.</summary>
        public Orientation Orientation { get; }

        /// <summary>The same rotation, with no trouble near the vertical.</summary>
        public Quaternion Quaternion { get; }

        /// <summary>Acceleration, gravity included.</summary>
        public Vector AccelerationG { get; }

        /// <summary>Acceleration without gravity.</summary>
        public Vector LinearAccelerationG { get; }

        /// <summary>Gravity alone.</summary>
        public Vector GravityG { get; }

        /// <summary>The magnetic field.</summary>
        public Vector MagneticFieldMicrotesla { get; }

        /// <summary>The rate of turn about each axis.</summary>
        public Vector RotationDegreesPerSecond { get; }

        /// <summary>The chip's own temperature, in whole degrees.</summary>
        public double Celsius { get; }

        /// <summary>How far fusion trusts each sensor.</summary>
        public Calibration Calibration { get; }
    }

    /// <summary>Euler angles, in the data sheet's Windows format (table 3-13).</summary>
    public readonly struct Orientation
    {
        internal Orientation(byte[] registers, double countsPerDegree = CountsPerDegree)
        {
            HeadingDegrees = Scaled(registers, EulerData, countsPerDegree);
            RollDegrees = Scaled(registers, EulerData + 2, countsPerDegree);
            PitchDegrees = Scaled(registers, EulerData + 4, countsPerDegree);
        }

        /// <summary>0 to 360.</summary>
        public double HeadingDegrees { get; }

        /// <summary>-90 to 90.</summary>
        public double RollDegrees { get; }

        /// <summary>-180 to 180.</summary>
        public double PitchDegrees { get; }
    }

    /// <summary>A rotation, as a quaternion of length 1.</summary>
    public readonly struct Quaternion
    {
        internal Quaternion(byte[] registers, double countsPerUnit)
        {
            W = Scaled(registers, QuaternionData, countsPerUnit);
            X = Scaled(registers, QuaternionData + 2, countsPerUnit);
            Y = Scaled(registers, QuaternionData + 4, countsPerUnit);
            Z = Scaled(registers, QuaternionData + 6, countsPerUnit);
        }

        /// <summary>The real part.</summary>
        public double W { get; }

        /// <summary>The part along X.</summary>
        public double X { get; }

        /// <summary>The part along Y.</summary>
        public double Y { get; }

        /// <summary>The part along Z.</summary>
        public double Z { get; }
    }

    /// <summary>A value for each axis, in the unit that its property names.</summary>
    public readonly struct Vector
    {
        internal Vector(byte[] registers, int address, double countsPerUnit)
        {
            X = Scaled(registers, address, countsPerUnit);
            Y = Scaled(registers, address + 2, countsPerUnit);
            Z = Scaled(registers, address + 4, countsPerUnit);
        }

        /// <summary>Along X.</summary>
        public double X { get; }

        /// <summary>Along Y.</summary>
        public double Y { get; }

        /// <summary>Along Z.</summary>
        public double Z { get; }
    }

    /// <summary>Levels from 0 (not calibrated) to 3 (fully calibrated).</summary>
    public readonly struct Calibration
    {
        private readonly int _status;

        internal Calibration(int status) => _status = status;

        /// <summary>Fusion as a whole. At 0 the heading is not yet tied to north.</summary>
        public int System => _status >> 6;

        /// <summary>Rises while the chip lies still.</summary>
        public int Gyroscope => (_status >> 4) & 3;

        /// <summary>Rises as the chip rests in several positions.</summary>
        public int Accelerometer => (_status >> 2) & 3;

        /// <summary>Rises as the chip is turned about.</summary>
        public int Magnetometer => _status & 3;

        /// <summary>Whether all four are at 3, which takes a mode that uses all three sensors.</summary>
        public bool IsComplete => _status == 0xFF;
    }
}
