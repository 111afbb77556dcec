using System.IO;

namespace DeviceFramework.Drivers;

public sealed partial class Mpu6050
{
    /// <summary>The accelerometer's full scale.</summary>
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

    /// <summary>The gyroscope's full scale.</summary>
    public enum GyroscopeRange
    {
        /// <summary>±250 °/s.</summary>
        DegreesPerSecond250,

        /// <summary>±500 °/s.</summary>
        DegreesPerSecond500,

        /// <summary>±1000 °/s.</summary>
        DegreesPerSecond1000,

        /// <summary>±2000 °/s.</summary>
        DegreesPerSecond2000,
    }

    /// <summary>The low-pass filter, named for the accelerometer's bandwidth.</summary>
    public enum Filter
    {
        /// <summary>No filter: 256 Hz for the gyroscope, whose output rate becomes 8 kHz.</summary>
        Hertz260,

        /// <summary>188 Hz for the gyroscope; a delay of 2 ms.</summary>
        Hertz184,

        /// <summary>98 Hz for the gyroscope; a delay of 3 ms.</summary>
        Hertz94,

        /// <summary>42 Hz for the gyroscope; a delay of 4.9 ms.</summary>
        Hertz44,

        /// <summary>20 Hz for the gyroscope; a delay of 8.5 ms.</summary>
        Hertz21,

        /// <summary>10 Hz for the gyroscope; a delay of 13.8 ms.</summary>
        Hertz10,

        /// <summary>5 Hz for the gyroscope; a delay of 19 ms.</summary>
        Hertz5,
    }

    /// <summary>How often the chip wakes in cycle mode.</summary>
    public enum WakeRate
    {
        /// <summary>Every 800 ms.</summary>
        Hertz1_25,

        /// <summary>Every 200 ms.</summary>
        Hertz5,

        /// <summary>Every 50 ms.</summary>
        Hertz20,

        /// <summary>Every 25 ms.</summary>
        Hertz40,
    }

    /// <summary>One sample. In cycle mode, all but the acceleration is NaN.</summary>
    public readonly struct Reading(
        double accelerationXG,
        double accelerationYG,
        double accelerationZG,
        double rotationXDegreesPerSecond,
        double rotationYDegreesPerSecond,
        double rotationZDegreesPerSecond,
        double celsius)
    {
        /// <summary>Along X, in standard gravities.</summary>
        public double AccelerationXG { get; } = accelerationXG;

        /// <summary>Along Y, in standard gravities.</summary>
        public double AccelerationYG { get; } = accelerationYG;

        /// <summary>Along Z, in standard gravities.</summary>
        public double AccelerationZG { get; } = accelerationZG;

        /// <summary>About X.</summary>
        public double RotationXDegreesPerSecond { get; } = rotationXDegreesPerSecond;

        /// <summary>About Y.</summary>
        public double RotationYDegreesPerSecond { get; } = rotationYDegreesPerSecond;

        /// <summary>About Z.</summary>
        public double RotationZDegreesPerSecond { get; } = rotationZDegreesPerSecond;

        /// <summary>The die's temperature.</summary>
        public double Celsius { get; } = celsius;
    }

    /// <summary>The FIFO filled up and samples were lost. It has been emptied, so reading can go on.</summary>
    public sealed class FifoOverflowException() : IOException("MPU-6050: the FIFO overflowed, and its samples are lost. Read it more often, or lower the sample rate.");
}
