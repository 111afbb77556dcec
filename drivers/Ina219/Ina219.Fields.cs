namespace DeviceFramework.Drivers;

public sealed partial class Ina219
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register Configuration.</summary>
            public static class Configuration
            {
                /// <summary>The bus range is 32 V, not 16 V. Both have the same 4 mV step, so the driver always sets it.</summary>
                public const int BusRange32Volts = 1 << 13;

                /// <summary>0 to 3 are shunt ranges of 40, 80, 160 and 320 mV.</summary>
                public const int Gain = 0b11 << GainShift;

                /// <summary>0 to 3 are 9 to 12 bits; 8 to 15 average 1 to 128 samples.</summary>
                public const int BusSampling = 0b1111 << BusSamplingShift;

                /// <summary>0 to 3 are 9 to 12 bits; 8 to 15 average 1 to 128 samples.</summary>
                public const int ShuntSampling = 0b1111 << ShuntSamplingShift;

                /// <summary>0 is power-down; 3 converts both voltages once, and 7 continuously.</summary>
                public const int Mode = 0b111;
            }

            /// <summary>The fields of the register BusVoltage.</summary>
            public static class BusVoltage
            {
                /// <summary>In steps of 4 mV.</summary>
                public const int Counts = 0x1FFF << 3;

                /// <summary>There is a new result.</summary>
                public const int ConversionReady = 1 << 1;

                /// <summary>The current or the power is out of range.</summary>
                public const int MathOverflow = 1 << 0;
            }
        }
    }
}
