namespace DeviceFramework.Drivers;

public sealed partial class Adxl345
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>The mode that draws least current.</summary>
        public const string InitialMode = nameof(StandbyMode);

        /// <summary>Only the registers in <see cref="ReadOnce"/> change when read.</summary>
        public const bool RepeatableReads = true;

        /// <summary>Writing a setting twice is the same as writing it once.</summary>
        public const bool RepeatableWrites = true;

        /// <summary>On I2C, with CS tied high.</summary>
        public static class I2c
        {
            /// <summary>With SDO tied to ground; 0x1D with it high.</summary>
            public const int Address = 0x53;
        }

        /// <summary>On four-wire SPI.</summary>
        public static class Spi
        {
            /// <summary>Set in the address to read.</summary>
            public const int ReadFlag = 0x80;

            /// <summary>Set in the address to move on to the next register with each byte.</summary>
            public const int BurstFlag = 0x40;

            /// <summary>The clock idles high.</summary>
            public const int ClockMode = 3;

            /// <summary>The fastest clock.</summary>
            public const int MaxHertz = 5_000_000;
        }

        /// <summary>Every setting. Interrupts and measuring come last, so that they start with the rest in place.</summary>
        public static class Cached
        {
            /// <summary>Tap threshold.</summary>
            public const int ThreshTap = 0x1D;

            /// <summary>X offset.</summary>
            public const int OfsX = 0x1E;

            /// <summary>Y offset.</summary>
            public const int OfsY = 0x1F;

            /// <summary>Z offset.</summary>
            public const int OfsZ = 0x20;

            /// <summary>Longest tap.</summary>
            public const int Dur = 0x21;

            /// <summary>Pause before a second tap.</summary>
            public const int Latent = 0x22;

            /// <summary>Time for a second tap.</summary>
            public const int Window = 0x23;

            /// <summary>Activity threshold.</summary>
            public const int ThreshAct = 0x24;

            /// <summary>Inactivity threshold.</summary>
            public const int ThreshInact = 0x25;

            /// <summary>Inactivity time.</summary>
            public const int TimeInact = 0x26;

            /// <summary>Axes and coupling for activity and inactivity.</summary>
            public const int ActInactCtl = 0x27;

            /// <summary>Free-fall threshold.</summary>
            public const int ThreshFf = 0x28;

            /// <summary>Free-fall time.</summary>
            public const int TimeFf = 0x29;

            /// <summary>Axes for taps.</summary>
            public const int TapAxes = 0x2A;

            /// <summary>Data rate.</summary>
            public const int BwRate = 0x2C;

            /// <summary>Range, resolution, self-test and interrupt polarity.</summary>
            public const int DataFormat = 0x31;

            /// <summary>FIFO mode.</summary>
            public const int FifoCtl = 0x38;

            /// <summary>Which pin each event drives.</summary>
            public const int IntMap = 0x2F;

            /// <summary>Which events are on.</summary>
            public const int IntEnable = 0x2E;

            /// <summary>Standby and sleep.</summary>
            public const int PowerCtl = 0x2D;
        }

        /// <summary>Registers that change when read.</summary>
        public static class ReadOnce
        {
            /// <summary>Reading clears the events.</summary>
            public const int IntSource = 0x30;

            /// <summary>Reading any of the six bytes takes a sample from the FIFO.</summary>
            public const int Data = 0x32;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>Which chip it is.</summary>
            public const int DevId = 0x00;

            /// <summary>The axes of the last events.</summary>
            public const int ActTapStatus = 0x2B;

            /// <summary>How full the FIFO is.</summary>
            public const int FifoStatus = 0x39;
        }
    }
}
