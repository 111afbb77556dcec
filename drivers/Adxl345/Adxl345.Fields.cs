namespace DeviceFramework.Drivers;

public sealed partial class Adxl345
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register BwRate.</summary>
            public static class BwRate
            {
                /// <summary>Less current, and more noise.</summary>
                public const int LowPower = 1 << 4;

                /// <summary>15 is 3200 Hz, and each step down halves it.</summary>
                public const int Rate = 0b1111;
            }

            /// <summary>The fields of the register PowerCtl.</summary>
            public static class PowerCtl
            {
                /// <summary>Activity and inactivity are looked for in turn.</summary>
                public const int Link = 1 << 5;

                /// <summary>Inactivity puts the chip to sleep.</summary>
                public const int AutoSleep = 1 << 4;

                /// <summary>The chip measures; otherwise it is on standby.</summary>
                public const int Measure = 1 << 3;

                /// <summary>It measures at the sleep rate.</summary>
                public const int Asleep = 1 << 2;

                /// <summary>0 to 3 are 8, 4, 2 and 1 Hz.</summary>
                public const int SleepRate = 0b11;
            }

            /// <summary>The fields of the register DataFormat.</summary>
            public static class DataFormat
            {
                /// <summary>A test force is applied.</summary>
                public const int SelfTest = 1 << 7;

                /// <summary>The interrupt pins go low to signal.</summary>
                public const int ActiveLow = 1 << 5;

                /// <summary>A count is 4 mg in every range.</summary>
                public const int FullResolution = 1 << 3;

                /// <summary>Results are in the top bits.</summary>
                public const int LeftJustified = 1 << 2;

                /// <summary>0 to 3 are 2, 4, 8 and 16 g.</summary>
                public const int Range = 0b11;
            }

            /// <summary>The fields of the register FifoCtl.</summary>
            public static class FifoCtl
            {
                /// <summary>0 to 3 are bypass, FIFO, stream and trigger.</summary>
                public const int Mode = 0b11 << FifoShift;

                /// <summary>The trigger is INT2, not INT1.</summary>
                public const int TriggerOnInt2 = 1 << 5;

                /// <summary>The watermark, or the samples kept from before a trigger.</summary>
                public const int Samples = 0b11111;
            }
        }
    }
}
