namespace DeviceFramework.Drivers;

public sealed partial class Ds3231
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>Reading changes nothing.</summary>
        public const bool RepeatableReads = true;

        /// <summary>A second write of a setting changes nothing. The time is not a setting, and is never written twice.</summary>
        public const bool RepeatableWrites = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>The chip has no other.</summary>
            public const int Address = 0x68;
        }

        /// <summary>Registers whose settings only the driver changes.</summary>
        public static class Cached
        {
            /// <summary>Alarm one's second.</summary>
            public const int Alarm1Seconds = Alarm1;

            /// <summary>Alarm one's minute.</summary>
            public const int Alarm1Minutes = Alarm1 + 1;

            /// <summary>Alarm one's hour.</summary>
            public const int Alarm1Hours = Alarm1 + 2;

            /// <summary>Alarm one's day.</summary>
            public const int Alarm1Day = Alarm1 + 3;

            /// <summary>Alarm two's minute.</summary>
            public const int Alarm2Minutes = Alarm2;

            /// <summary>Alarm two's hour.</summary>
            public const int Alarm2Hours = Alarm2 + 1;

            /// <summary>Alarm two's day.</summary>
            public const int Alarm2Day = Alarm2 + 2;

            /// <summary>The oscillator's trim.</summary>
            public const int AgingOffset = Ds3231.AgingOffset;

            /// <summary>Last, so that an alarm is whole before it is enabled.</summary>
            public const int Control = Ds3231.Control;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>The first of seven.</summary>
            public const int Time = Seconds;

            /// <summary>The day of the week.</summary>
            public const int Day = Ds3231.Day;

            /// <summary>The flags, and the 32kHz pin's switch.</summary>
            public const int Status = Ds3231.Status;

            /// <summary>The first of two.</summary>
            public const int Temperature = Ds3231.Temperature;
        }
    }
}
