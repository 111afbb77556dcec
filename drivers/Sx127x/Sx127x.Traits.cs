namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>Ready to send or receive LoRa.</summary>
        public const string InitialMode = nameof(LoRaMode);

        /// <summary>Flags are cleared by writing, so only the FIFO changes by being read.</summary>
        public const bool RepeatableReads = true;

        /// <summary>No cached register starts anything.</summary>
        public const bool RepeatableWrites = true;

        /// <summary>On SPI.</summary>
        public static class Spi
        {
            /// <summary>Bit 7 of the address marks a write.</summary>
            public const int WriteFlag = 0x80;

            /// <summary>The clock idles low.</summary>
            public const int ClockMode = 0;

            /// <summary>The fastest clock.</summary>
            public const int MaxHertz = 10_000_000;
        }

        /// <summary>Settings that both modems share.</summary>
        public static class Cached
        {
            /// <summary>The carrier's high byte.</summary>
            public const int FrfMsb = Sx127x.FrfMsb;

            /// <summary>The carrier's middle byte.</summary>
            public const int FrfMid = Sx127x.FrfMsb + 1;

            /// <summary>The carrier's low byte.</summary>
            public const int FrfLsb = Sx127x.FrfMsb + 2;

            /// <summary>The amplifier's current limit.</summary>
            public const int Ocp = Sx127x.Ocp;

            /// <summary>The output pin and power.</summary>
            public const int PaConfig = Sx127x.PaConfig;

            /// <summary>The last 3 dB.</summary>
            public const int PaDac = Sx127x.PaDac;

            /// <summary>What DIO0 signals.</summary>
            public const int DioMapping1 = Sx127x.DioMapping1;
        }

        /// <summary>Addresses at which a burst stays.</summary>
        public static class Fifo
        {
            /// <summary>A packet's bytes.</summary>
            public const int Data = Sx127x.Fifo;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>The modem, and what it does.</summary>
            public const int OpMode = Sx127x.OpMode;

            /// <summary>Read to tell whether the chip was reset.</summary>
            public const int DioMapping2 = Sx127x.DioMapping2;

            /// <summary>Always 0x12.</summary>
            public const int Version = Sx127x.Version;

            /// <summary>The clock source.</summary>
            public const int Tcxo = Sx127x.Tcxo;
        }
    }
}
