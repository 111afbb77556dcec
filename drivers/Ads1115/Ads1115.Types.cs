namespace DeviceFramework.Drivers;

public sealed partial class Ads1115
{
    /// <summary>The chips of the family.</summary>
    public enum Variant
    {
        /// <summary>16 bits, 8 to 860 samples a second.</summary>
        Ads1115,

        /// <summary>12 bits, 128 to 3,300 samples a second.</summary>
        Ads1015,
    }

    /// <summary>What is measured: the difference of two pins, or one pin against ground.</summary>
    public enum Input
    {
        /// <summary>AIN0 less AIN1.</summary>
        Ain0MinusAin1,

        /// <summary>AIN0 less AIN3.</summary>
        Ain0MinusAin3,

        /// <summary>AIN1 less AIN3.</summary>
        Ain1MinusAin3,

        /// <summary>AIN2 less AIN3.</summary>
        Ain2MinusAin3,

        /// <summary>AIN0 against ground.</summary>
        Ain0,

        /// <summary>AIN1 against ground.</summary>
        Ain1,

        /// <summary>AIN2 against ground.</summary>
        Ain2,

        /// <summary>AIN3 against ground.</summary>
        Ain3,
    }

    /// <summary>The full-scale range. No pin may go beyond the supply, whatever the range.</summary>
    public enum Range
    {
        /// <summary>±6.144 V.</summary>
        Volts6_144,

        /// <summary>±4.096 V.</summary>
        Volts4_096,

        /// <summary>±2.048 V.</summary>
        Volts2_048,

        /// <summary>±1.024 V.</summary>
        Volts1_024,

        /// <summary>±0.512 V.</summary>
        Volts0_512,

        /// <summary>±0.256 V.</summary>
        Volts0_256,
    }

    /// <summary>How the comparator uses its two limits.</summary>
    public enum Comparator
    {
        /// <summary>It alerts above the upper limit, until the input falls below the lower.</summary>
        Traditional,

        /// <summary>It alerts above the upper limit and below the lower.</summary>
        Window,
    }

    /// <summary>One conversion.</summary>
    public readonly struct Reading(double volts, int code, bool clipped)
    {
        /// <summary>The input's voltage.</summary>
        public double Volts { get; } = volts;

        /// <summary>The signed result: 16 bits from an ADS1115, 12 from an ADS1015.</summary>
        public int Code { get; } = code;

        /// <summary>The result is at an end of the range, so the input may lie beyond it.</summary>
        public bool Clipped { get; } = clipped;
    }
}
