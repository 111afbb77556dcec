namespace DeviceFramework.Drivers;

public sealed partial class Mpu6050
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>The mode in which all the sensors work.</summary>
        public const string InitialMode = nameof(NormalMode);

        /// <summary>Reading changes nothing, but for the status and the FIFO.</summary>
        public const bool RepeatableReads = true;

        /// <summary>A second write of a setting changes nothing.</summary>
        public const bool RepeatableWrites = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With AD0 low; 0x69 with it high.</summary>
            public const int Address = 0x68;
        }

        /// <summary>Registers whose settings only the driver changes.</summary>
        public static class Cached
        {
            /// <summary>SMPLRT_DIV.</summary>
            public const int SampleRateDivider = Mpu6050.SampleRateDivider;

            /// <summary>CONFIG: the filter.</summary>
            public const int Config = Mpu6050.Config;

            /// <summary>GYRO_CONFIG.</summary>
            public const int GyroscopeConfig = Mpu6050.GyroscopeConfig;

            /// <summary>ACCEL_CONFIG.</summary>
            public const int AccelerometerConfig = Mpu6050.AccelerometerConfig;

            /// <summary>INT_PIN_CFG.</summary>
            public const int InterruptPinConfig = Mpu6050.InterruptPinConfig;

            /// <summary>USER_CTRL: whether the FIFO fills.</summary>
            public const int UserControl = Mpu6050.UserControl;

            /// <summary>PWR_MGMT_2: the wake rate, and the sensors on standby.</summary>
            public const int PowerManagement2 = Mpu6050.PowerManagement2;
        }

        /// <summary>Registers that change the chip when read.</summary>
        public static class ReadOnce
        {
            /// <summary>INT_STATUS: reading clears it.</summary>
            public const int InterruptStatus = Mpu6050.InterruptStatus;
        }

        /// <summary>Registers that a burst stays on.</summary>
        public static class Fifo
        {
            /// <summary>FIFO_R_W.</summary>
            public const int FifoData = Mpu6050.FifoData;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>FIFO_EN.</summary>
            public const int FifoEnable = Mpu6050.FifoEnable;

            /// <summary>INT_ENABLE.</summary>
            public const int InterruptEnable = Mpu6050.InterruptEnable;

            /// <summary>PWR_MGMT_1.</summary>
            public const int PowerManagement1 = Mpu6050.PowerManagement1;

            /// <summary>FIFO_COUNT_H.</summary>
            public const int FifoCount = Mpu6050.FifoCount;

            /// <summary>WHO_AM_I.</summary>
            public const int WhoAmI = Mpu6050.WhoAmI;
        }
    }
}
