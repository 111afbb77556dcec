namespace DeviceFramework.Drivers;

public sealed partial class Bno055
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>Absolute orientation from all three sensors.</summary>
        public const string InitialMode = nameof(NdofMode);

        /// <summary>No register that the driver uses changes by being read.</summary>
        public const bool RepeatableReads = true;

        /// <summary>Selecting a page or a power mode twice does no harm.</summary>
        public const bool RepeatableWrites = true;

        /// <summary>The longest UART reply: two bytes of header and 128 of data.</summary>
        public const int MaxMessageBytes = 130;

        /// <summary>On I2C. The chip stretches the clock.</summary>
        public static class I2c
        {
            /// <summary>With COM3 low.</summary>
            public const int Address = 0x28;
        }

        /// <summary>On a UART, with PS1 high.</summary>
        public static class Serial
        {
            /// <summary>The only rate.</summary>
            public const int BaudRate = 115200;
        }

        /// <summary>Registers that only the driver changes. Page 1 has nothing else at their addresses.</summary>
        public static class Cached
        {
            /// <summary>Which page the other addresses mean.</summary>
            public const int PageId = Bno055.PageId;

            /// <summary>Normal or suspend.</summary>
            public const int PowerMode = Bno055.PowerMode;
        }

        /// <summary>Names for traces, on page 0.</summary>
        public static class Registers
        {
            /// <summary>Always 0xA0.</summary>
            public const int ChipId = Bno055.ChipId;

            /// <summary>The first of the results.</summary>
            public const int AccelerationData = Bno055.AccelerationData;

            /// <summary>Heading, roll and pitch.</summary>
            public const int EulerData = Bno055.EulerData;

            /// <summary>Which parts passed the self-test.</summary>
            public const int SelfTestResult = Bno055.SelfTestResult;

            /// <summary>The units of the results.</summary>
            public const int UnitSelection = Bno055.UnitSelection;

            /// <summary>The operating mode.</summary>
            public const int OperationMode = Bno055.OperationMode;

            /// <summary>Clock source, reset and self-test.</summary>
            public const int SystemTrigger = Bno055.SystemTrigger;

            /// <summary>Which axis is which.</summary>
            public const int AxisMapConfig = Bno055.AxisMapConfig;

            /// <summary>The start of the calibration profile.</summary>
            public const int AccelerometerOffset = Bno055.AccelerometerOffset;
        }
    }
}
