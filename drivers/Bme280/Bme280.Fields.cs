namespace DeviceFramework.Drivers;

public sealed partial class Bme280
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register CtrlHum.</summary>
            public static class CtrlHum
            {
                /// <summary>0 skips humidity; 1 to 5 are 1, 2, 4, 8 and 16 samples.</summary>
                public const int HumidityOversampling = 0b111;
            }

            /// <summary>The fields of the register Status.</summary>
            public static class Status
            {
                /// <summary>A conversion is running.</summary>
                public const int Measuring = 1 << 3;

                /// <summary>The calibration is being copied to its registers.</summary>
                public const int CopyingCalibration = 1 << 0;
            }

            /// <summary>The fields of the register CtrlMeas.</summary>
            public static class CtrlMeas
            {
                /// <summary>0 skips temperature; 1 to 5 are 1, 2, 4, 8 and 16 samples.</summary>
                public const int TemperatureOversampling = 0b111 << TemperatureShift;

                /// <summary>0 skips pressure; 1 to 5 are 1, 2, 4, 8 and 16 samples.</summary>
                public const int PressureOversampling = 0b111 << PressureShift;

                /// <summary>0 is sleep, 1 and 2 are forced, 3 is normal.</summary>
                public const int Mode = 0b11;
            }

            /// <summary>The fields of the register Config.</summary>
            public static class Config
            {
                /// <summary>0 to 5 are 0.5, 62.5, 125, 250, 500 and 1000 ms; 6 and 7 are 10 and 20 ms (BMP280: 2 and 4 s).</summary>
                public const int Standby = 0b111 << StandbyShift;

                /// <summary>0 is off; 1 to 4 are the coefficients 2, 4, 8 and 16.</summary>
                public const int Filter = 0b111 << FilterShift;

                /// <summary>SPI has one data wire.</summary>
                public const int ThreeWireSpi = 1 << 0;
            }
        }
    }
}
