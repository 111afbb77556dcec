using System;

namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    /// <summary>The width of a LoRa signal. The 169 MHz band lacks the two widest.</summary>
    public enum Bandwidth
    {
        /// <summary>7.8 kHz.</summary>
        Kilohertz7_8,

        /// <summary>10.4 kHz.</summary>
        Kilohertz10_4,

        /// <summary>15.6 kHz.</summary>
        Kilohertz15_6,

        /// <summary>20.8 kHz.</summary>
        Kilohertz20_8,

        /// <summary>31.25 kHz.</summary>
        Kilohertz31_25,

        /// <summary>41.7 kHz.</summary>
        Kilohertz41_7,

        /// <summary>62.5 kHz.</summary>
        Kilohertz62_5,

        /// <summary>125 kHz.</summary>
        Kilohertz125,

        /// <summary>250 kHz.</summary>
        Kilohertz250,

        /// <summary>500 kHz.</summary>
        Kilohertz500,
    }

    /// <summary>The LoRa modem's flags, as in RegIrqFlags.</summary>
    [Flags]
    public enum Interrupts
    {
        /// <summary>None.</summary>
        None = 0,

        /// <summary>Channel activity detection found a signal.</summary>
        CadDetected = 0x01,

        /// <summary>It is time to hop.</summary>
        FhssChangeChannel = 0x02,

        /// <summary>Channel activity detection has ended.</summary>
        CadDone = 0x04,

        /// <summary>A packet has gone.</summary>
        TxDone = 0x08,

        /// <summary>A header has arrived.</summary>
        ValidHeader = 0x10,

        /// <summary>A packet's CRC was wrong.</summary>
        PayloadCrcError = 0x20,

        /// <summary>A packet has arrived.</summary>
        RxDone = 0x40,

        /// <summary>A single reception found nothing.</summary>
        RxTimeout = 0x80,
    }

    public sealed partial class LoRaMode
    {
        private const int CrcOn = 0x04;
        private const int LowDataRateOptimize = 0x08;
        internal const int ImplicitHeader = 0x01;

        // The first byte of 175 MHz, where the lowest band ends.
        private const int LowestBandFrfMsb = 0x2B;

        private int SpreadingFactor => _port.ReadRegister(LoRa.ModemConfig2) >> 4;

        private Bandwidth Width => (Bandwidth)(_port.ReadRegister(LoRa.ModemConfig1) >> 4);

        private bool HasCrc => (_port.ReadRegister(LoRa.ModemConfig2) & CrcOn) != 0;

        private bool IsImplicit => chip._implicitBytes != 0;

        private bool IsSlow => SymbolMilliseconds > 16;

        // Every bandwidth is 500 kHz divided by a whole number.
        private double SymbolMilliseconds => (1 << SpreadingFactor) / 500.0 * Width switch
        {
            Bandwidth.Kilohertz7_8 => 64,
            Bandwidth.Kilohertz10_4 => 48,
            Bandwidth.Kilohertz15_6 => 32,
            Bandwidth.Kilohertz20_8 => 24,
            Bandwidth.Kilohertz31_25 => 16,
            Bandwidth.Kilohertz41_7 => 12,
            Bandwidth.Kilohertz62_5 => 8,
            Bandwidth.Kilohertz125 => 4,
            Bandwidth.Kilohertz250 => 2,
            _ => 1,
        };

        /// <summary>Sets the spreading factor, from 6 (the quickest) to 12 (the longest range). The default is 7.</summary>
        /// <remarks>6 works only with <see cref="SetImplicitHeader"/>. The SX1277 stops at 9.</remarks>
        public void SetSpreadingFactor(int factor)
        {
            CheckRange(factor, 6, 12, nameof(factor));
            Set(LoRa.ModemConfig2, 0xF0, factor << 4);
        }

        /// <summary>Sets the signal's width. The default is 125 kHz.</summary>
        public void SetBandwidth(Bandwidth bandwidth)
        {
            CheckRange((int)bandwidth, 0, (int)Bandwidth.Kilohertz500, nameof(bandwidth));
            Set(LoRa.ModemConfig1, 0xF0, (int)bandwidth << 4);
        }

        /// <summary>Sets the coding rate to 4/5 (the default), 4/6, 4/7 or 4/8.</summary>
        public void SetCodingRate(int denominator)
        {
            CheckRange(denominator, 5, 8, nameof(denominator));
            Set(LoRa.ModemConfig1, 0x0E, (denominator - 4) << 1);
        }

        /// <summary>Sets the network's byte: 0x12 (the default) for private ones, 0x34 for LoRaWAN.</summary>
        public void SetSyncWord(int value)
        {
            CheckRange(value, 0, byte.MaxValue, nameof(value));
            Set(LoRa.SyncWord, 0xFF, value);
        }

        /// <summary>Sets the preamble's length, from 6 to 65535 symbols. The default is 8.</summary>
        public void SetPreambleSymbols(int symbols)
        {
            CheckRange(symbols, 6, ushort.MaxValue, nameof(symbols));
            chip.BeginSetting();
            chip.WriteBytes(LoRa.PreambleMsb, symbols, 2);
        }

        /// <summary>Sets whether packets are sent with a CRC, and dropped if they come without. The default is true.</summary>
        public void SetCrc(bool enabled) => Set(LoRa.ModemConfig2, CrcOn, enabled ? CrcOn : 0);

        /// <summary>Leaves the header out of each packet. Both radios must then have the same length, coding rate and CRC setting.</summary>
        /// <param name="payloadBytes">The length of every payload: 1 to 255.</param>
        public void SetImplicitHeader(int payloadBytes)
        {
            CheckRange(payloadBytes, 1, MaxPayloadBytes, nameof(payloadBytes));
            chip.BeginSetting();
            chip._implicitBytes = payloadBytes;
        }

        /// <summary>Starts each packet with a header that gives its length, its coding rate and whether it has a CRC. This is the default.</summary>
        public void SetExplicitHeader()
        {
            chip.BeginSetting();
            chip._implicitBytes = 0;
        }

        /// <summary>Swaps I and Q for sending, receiving or both. LoRaWAN's gateways send inverted, so that nodes do not hear each other.</summary>
        public void SetInvertedIq(bool send, bool receive) => Set(LoRa.InvertIq, 0x41, (receive ? 0x40 : 0) | (send ? 0 : 0x01));

        /// <summary>How long a payload of this length takes to send with the present settings, for keeping to a duty cycle.</summary>
        public double TimeOnAirMilliseconds(int count)
        {
            CheckRange(count, 1, MaxPayloadBytes, nameof(count));

            // Section 4.1.1.7.
            int factor = SpreadingFactor;
            int bits = (8 * count) - (4 * factor) + 28 + (HasCrc ? 16 : 0) - (IsImplicit ? 20 : 0);
            int bitsPerBlock = 4 * (IsSlow ? factor - 2 : factor);
            int blocks = bits <= 0 || bitsPerBlock <= 0 ? 0 : (bits + bitsPerBlock - 1) / bitsPerBlock;
            int symbolsPerBlock = 4 + ((_port.ReadRegister(LoRa.ModemConfig1) >> 1) & 7);
            return (chip.ReadWord(LoRa.PreambleMsb) + 12.25 + (blocks * symbolsPerBlock)) * SymbolMilliseconds;
        }

        private void Set(int address, int mask, int value)
        {
            chip.BeginSetting();
            _port.UpdateRegister(address, mask, value);
        }

        // Registers that follow from the settings are written just before use, so no failure can leave them out of step.
        private void Tune(bool sending)
        {
            int iq = _port.ReadRegister(LoRa.InvertIq);
            _port.UpdateRegister(LoRa.InvertIq2, 0xFF, (sending ? (iq & 0x01) == 0 : (iq & 0x40) != 0) ? 0x19 : 0x1D);
            if (chip._tuned)
            {
                return;
            }

            CheckCombination();
            _port.UpdateRegister(LoRa.ModemConfig1, ImplicitHeader, IsImplicit ? ImplicitHeader : 0);
            if (IsImplicit)
            {
                _port.WriteRegister(LoRa.PayloadLength, chip._implicitBytes);
            }

            _port.UpdateRegister(LoRa.ModemConfig3, LowDataRateOptimize, IsSlow ? LowDataRateOptimize : 0);

            // Errata 2.1 (sensitivity at 500 kHz) and 2.3 (spurious reception), with the values of Semtech's driver.
            // Below 62.5 kHz the second would also move the carrier, so those widths keep the automatic IF.
            Bandwidth width = Width;
            bool widest = width == Bandwidth.Kilohertz500;
            bool automaticIf = widest || width < Bandwidth.Kilohertz62_5;
            _port.WriteRegister(LoRa.HighBwOptimize1, widest ? 0x02 : 0x03);
            if (widest)
            {
                _port.WriteRegister(LoRa.HighBwOptimize2, chip.OnLowPort ? 0x7F : 0x64);
            }

            // Section 4.1.1.2: factor 6 has detection settings of its own.
            bool quickest = SpreadingFactor == 6;
            _port.WriteRegister(LoRa.DetectOptimize, (automaticIf ? 0xC0 : 0x40) | (quickest ? 0x05 : 0x03));
            _port.WriteRegister(LoRa.DetectionThreshold, quickest ? 0x0C : 0x0A);
            if (!automaticIf)
            {
                chip.WriteBytes(LoRa.IfFreq1, 0x4000, 2);
            }

            chip._tuned = true;
        }

        // Sections 4.1.1.2 and 4.1.1.4. Checked at use, so that settings can be made in any order.
        private void CheckCombination()
        {
            string? conflict = SpreadingFactor == 6 && !IsImplicit ? "spreading factor 6 needs SetImplicitHeader."
                : Width >= Bandwidth.Kilohertz250 && _port.ReadRegister(FrfMsb) <= LowestBandFrfMsb ? "up to 175 MHz the widest bandwidth is 125 kHz."
                : null;
            if (conflict != null)
            {
                chip.CheckConfigured();
                throw new InvalidOperationException("SX127x: " + conflict);
            }
        }

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>The modem changes only in sleep.</summary>
            public const string Via = nameof(SleepMode);

            /// <summary>Settings whose addresses mean something else to the FSK modem.</summary>
            public static class Cached
            {
                /// <summary>Bandwidth, coding rate and header.</summary>
                public const int ModemConfig1 = LoRa.ModemConfig1;

                /// <summary>Spreading factor and CRC.</summary>
                public const int ModemConfig2 = LoRa.ModemConfig2;

                /// <summary>The preamble's high byte.</summary>
                public const int PreambleMsb = LoRa.PreambleMsb;

                /// <summary>The preamble's low byte.</summary>
                public const int PreambleLsb = LoRa.PreambleMsb + 1;

                /// <summary>The setting for long symbols.</summary>
                public const int ModemConfig3 = LoRa.ModemConfig3;

                /// <summary>Which directions are inverted.</summary>
                public const int InvertIq = LoRa.InvertIq;

                /// <summary>The network's byte.</summary>
                public const int SyncWord = LoRa.SyncWord;

                /// <summary>Whether the present direction is inverted.</summary>
                public const int InvertIq2 = LoRa.InvertIq2;
            }
        }
    }

    // The LoRa modem's own registers.
    private static class LoRa
    {
        public const int FifoAddrPtr = 0x0D;
        public const int FifoRxCurrentAddr = 0x10;
        public const int IrqFlags = 0x12;
        public const int RxNbBytes = 0x13;
        public const int PktSnrValue = 0x19;
        public const int PktRssiValue = 0x1A;
        public const int RssiValue = 0x1B;
        public const int HopChannel = 0x1C;
        public const int ModemConfig1 = 0x1D;
        public const int ModemConfig2 = 0x1E;
        public const int PreambleMsb = 0x20;
        public const int PayloadLength = 0x22;
        public const int ModemConfig3 = 0x26;
        public const int IfFreq1 = 0x2F;
        public const int DetectOptimize = 0x31;
        public const int InvertIq = 0x33;
        public const int HighBwOptimize1 = 0x36;
        public const int DetectionThreshold = 0x37;
        public const int SyncWord = 0x39;
        public const int HighBwOptimize2 = 0x3A;
        public const int InvertIq2 = 0x3B;

        public static byte[] Defaults() =>
        [
            0x0E, 2, 0x00, 0x00, // Both directions may use the whole FIFO.
            0x11, 1, 0x00, // No flag is masked.
            PreambleMsb, 5, 0x00, 0x08, 0x01, 0xFF, 0x00, // 8 symbols, any length, no hopping.
            SyncWord, 1, 0x12,
            InvertIq2, 1, 0x1D,
        ];

        public static byte[] FirstSettings() =>
        [
            ModemConfig1, 2, 0x72, 0x74, // 125 kHz, 4/5, factor 7, CRC.
            ModemConfig3, 2, 0x04, 0x00, // Automatic gain; no correction of the data rate.
            InvertIq, 1, 0x27,
        ];
    }
}
