namespace DeviceFramework.Drivers;

public sealed partial class Mpu6050
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register Config.</summary>
            public static class Config
            {
                /// <summary>0 to 6 are 260, 184, 94, 44, 21, 10 and 5 Hz.</summary>
                public const int Filter = 0b111;
            }

            /// <summary>The fields of the register GyroscopeConfig.</summary>
            public static class GyroscopeConfig
            {
                /// <summary>0 to 3 are 250, 500, 1000 and 2000 degrees a second.</summary>
                public const int Range = 0b11 << RangeShift;
            }

            /// <summary>The fields of the register AccelerometerConfig.</summary>
            public static class AccelerometerConfig
            {
                /// <summary>0 to 3 are 2, 4, 8 and 16 g.</summary>
                public const int Range = 0b11 << RangeShift;
            }

            /// <summary>The fields of the register InterruptPinConfig.</summary>
            public static class InterruptPinConfig
            {
                /// <summary>INT stays high until the status is read.</summary>
                public const int Latch = 1 << 5;

                /// <summary>XDA and XCL are joined to the host's bus.</summary>
                public const int AuxiliaryBypass = 1 << 1;
            }

            /// <summary>The fields of the register InterruptEnable.</summary>
            public static class InterruptEnable
            {
                /// <summary>A full FIFO interrupts.</summary>
                public const int FifoOverflow = Mpu6050.FifoOverflow;

                /// <summary>A new sample interrupts.</summary>
                public const int DataReady = Mpu6050.DataReady;
            }

            /// <summary>The fields of the register UserControl.</summary>
            public static class UserControl
            {
                /// <summary>Samples are queued.</summary>
                public const int FifoOn = 1 << 6;

                /// <summary>Empties the FIFO, and clears itself.</summary>
                public const int FifoReset = 1 << 2;
            }

            /// <summary>The fields of the register PowerManagement1.</summary>
            public static class PowerManagement1
            {
                /// <summary>Resets the chip, and clears itself.</summary>
                public const int Reset = 1 << 7;

                /// <summary>Nothing is measured.</summary>
                public const int Sleep = 1 << 6;

                /// <summary>The chip wakes by itself for each sample.</summary>
                public const int Cycle = 1 << 5;

                /// <summary>The thermometer is off.</summary>
                public const int TemperatureOff = 1 << 3;

                /// <summary>0 is the internal oscillator, and 1 the X gyroscope.</summary>
                public const int Clock = 0b111;
            }

            /// <summary>The fields of the register PowerManagement2.</summary>
            public static class PowerManagement2
            {
                /// <summary>0 to 3 are 1.25, 5, 20 and 40 Hz.</summary>
                public const int WakeRate = 0b11 << WakeRateShift;

                /// <summary>A bit each stops X, Y and Z.</summary>
                public const int AccelerometerStandby = 0b111 << 3;

                /// <summary>A bit each stops X, Y and Z.</summary>
                public const int GyroscopeStandby = 0b111;
            }
        }
    }
}
