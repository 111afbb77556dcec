namespace DeviceFramework.Drivers;

public sealed partial class Ads1115
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register Config.</summary>
            public static class Config
            {
                /// <summary>Written, it starts a conversion. Read, it says that none is running.</summary>
                public const int StartOrIdle = 1 << 15;

                /// <summary>0 to 3 are AIN0 less AIN1, AIN0 less AIN3, AIN1 less AIN3 and AIN2 less AIN3; 4 to 7 are AIN0 to AIN3.</summary>
                public const int Input = 0b111 << InputShift;

                /// <summary>0 to 5 are 6.144, 4.096, 2.048, 1.024, 0.512 and 0.256 V.</summary>
                public const int Range = 0b111 << RangeShift;

                /// <summary>The chip converts only when started.</summary>
                public const int SingleShot = 1 << 8;

                /// <summary>From 8 to 860 samples a second (ADS1015: 128 to 3300).</summary>
                public const int Rate = 0b111 << RateShift;

                /// <summary>The comparator also alerts below the low threshold.</summary>
                public const int Window = 1 << 4;

                /// <summary>ALERT/RDY goes high to signal.</summary>
                public const int ActiveHigh = 1 << 3;

                /// <summary>An alert lasts until the result is read.</summary>
                public const int Latching = 1 << 2;

                /// <summary>0 to 2 alert after 1, 2 and 4 conversions; 3 turns the pin off.</summary>
                public const int Queue = 0b11;
            }
        }
    }
}
