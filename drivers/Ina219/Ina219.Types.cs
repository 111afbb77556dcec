namespace DeviceFramework.Drivers;

public sealed partial class Ina219
{
    /// <summary>The resolution of one sample, or how many 12-bit samples are averaged, with the time it takes.</summary>
    public enum Sampling
    {
        /// <summary>9 bits, 84 µs.</summary>
        Bits9,

        /// <summary>10 bits, 148 µs.</summary>
        Bits10,

        /// <summary>11 bits, 276 µs.</summary>
        Bits11,

        /// <summary>12 bits, 532 µs.</summary>
        Bits12,

        /// <summary>2 samples, 1.06 ms.</summary>
        Average2,

        /// <summary>4 samples, 2.13 ms.</summary>
        Average4,

        /// <summary>8 samples, 4.26 ms.</summary>
        Average8,

        /// <summary>16 samples, 8.51 ms.</summary>
        Average16,

        /// <summary>32 samples, 17.02 ms.</summary>
        Average32,

        /// <summary>64 samples, 34.05 ms.</summary>
        Average64,

        /// <summary>128 samples, 68.10 ms.</summary>
        Average128,
    }

    /// <summary>The two voltages, and the current and power that follow from them.</summary>
    public readonly struct Reading(double busVolts, double shuntVolts, double amperes, double watts, bool overflow)
    {
        /// <summary>IN- against ground.</summary>
        public double BusVolts { get; } = busVolts;

        /// <summary>IN+ less IN-; NaN beyond the range.</summary>
        public double ShuntVolts { get; } = shuntVolts;

        /// <summary>Positive from IN+ to IN-; NaN on overflow.</summary>
        public double Amperes { get; } = amperes;

        /// <summary>With the current's sign; NaN on overflow.</summary>
        public double Watts { get; } = watts;

        /// <summary>The current is beyond the calibrated maximum, or the shunt voltage is at an end of its range.</summary>
        public bool Overflow { get; } = overflow;
    }
}
