namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register OpMode.</summary>
            public static class OpMode
            {
                /// <summary>The modem is LoRa, not FSK.</summary>
                public const int LoRaModem = 1 << 7;

                /// <summary>The registers of the bands below 525 MHz are in use.</summary>
                public const int LowFrequencyPort = 1 << 3;

                /// <summary>0 is sleep, 1 standby, 3 transmit, 5 receive, and 7 channel detection.</summary>
                public const int Activity = 0b111;
            }

            /// <summary>The fields of the register PaConfig.</summary>
            public static class PaConfig
            {
                /// <summary>The output is PA_BOOST, not RFO.</summary>
                public const int Boost = 1 << 7;

                /// <summary>RFO's highest power: 10.8 dBm, and 0.6 dB a step.</summary>
                public const int MaxPower = 0b111 << 4;

                /// <summary>15 is the highest power, and each step down is 1 dB less.</summary>
                public const int OutputPower = 0b1111;
            }
        }
    }
}
