namespace DeviceFramework.Drivers;

public sealed partial class Ds3231
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register Control.</summary>
            public static class Control
            {
                /// <summary>The oscillator stops while on the battery.</summary>
                public const int StopOnBattery = 1 << 7;

                /// <summary>The pin works while on the battery.</summary>
                public const int WaveOnBattery = 1 << 6;

                /// <summary>Starts a temperature conversion, and clears itself.</summary>
                public const int Convert = 1 << 5;

                /// <summary>0 to 3 are a square wave of 1, 1024, 4096 and 8192 Hz.</summary>
                public const int Rate = 0b11 << RateShift;

                /// <summary>The pin signals alarms, and carries no wave.</summary>
                public const int PinSignalsAlarms = 1 << 2;

                /// <summary>Bit 0 is alarm 1, and bit 1 alarm 2.</summary>
                public const int AlarmsEnabled = 0b11;
            }

            /// <summary>The fields of the register Status.</summary>
            public static class Status
            {
                /// <summary>The time has been lost.</summary>
                public const int OscillatorStopped = 1 << 7;

                /// <summary>The 32 kHz pin is on.</summary>
                public const int Output32Kilohertz = 1 << 3;

                /// <summary>A temperature conversion is running.</summary>
                public const int Busy = 1 << 2;

                /// <summary>The alarms that have fired: bit 0 is alarm 1.</summary>
                public const int AlarmFlags = 0b11;
            }
        }
    }
}
