using System;

namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    public sealed partial class FskMode
    {
        private const int MaxHalfWidthHertz = 250_000;
        private const int MaxSyncBytes = 8;

        // RegSyncConfig: look for the sync word, and listen again after each packet.
        private const int SyncOnAndRestart = 0x50;

        // RegPacketConfig1.
        internal const int LengthByteAndCrc = 0x90;
        private const int CodingMask = 0x60;
        internal const int Whitening = 0x40;
        private const int KeepDamaged = 0x08;

        /// <summary>Sets the bit rate and deviation; the receiver's width follows. The defaults are 4800 and 5000.</summary>
        /// <param name="bitsPerSecond">1200 to 300,000.</param>
        /// <param name="deviationHertz">600 to 200,000, and at most 250,000 less half the bit rate.</param>
        public void SetModulation(int bitsPerSecond, int deviationHertz)
        {
            CheckRange(bitsPerSecond, 1200, 300_000, nameof(bitsPerSecond));
            int widest = MaxHalfWidthHertz - (bitsPerSecond / 2);
            CheckRange(deviationHertz, 600, widest < 200_000 ? widest : 200_000, nameof(deviationHertz));
            chip.BeginSetting();
            chip.WriteBytes(Fsk.BitrateMsb, (((CrystalHertz + (bitsPerSecond / 2)) / bitsPerSecond) << 16) | Steps(deviationHertz), 4);
        }

        /// <summary>Sets the 1 to 8 bytes that start a packet, none of them 0. The default is C1 94 C1.</summary>
        public void SetSyncWord(byte[] bytes)
        {
            int count = LengthOf(bytes);
            CheckRange(count, 1, MaxSyncBytes, nameof(bytes));

            // Section 4.2.10.1.
            if (Array.IndexOf(bytes, (byte)0) >= 0)
            {
                throw new ArgumentOutOfRangeException(nameof(bytes), "SX127x: no byte of a sync word may be 0.");
            }

            chip.BeginSetting();
            chip._buffer[0] = (byte)(SyncOnAndRestart | (count - 1));
            Array.Copy(bytes, 0, chip._buffer, 1, count);
            _port.WriteRegisters(Fsk.SyncConfig, chip._buffer, 0, 1 + count);
        }

        /// <summary>Sets the longest payload to receive, from 1 to 255 bytes; longer ones are ignored. The default is 63.</summary>
        /// <remarks>A payload of over 63 bytes outgrows the chip's FIFO, so it is lost unless it comes while <see cref="TryReceive"/> waits.</remarks>
        public void SetReceiveLimit(int payloadBytes)
        {
            CheckRange(payloadBytes, 1, MaxPayloadBytes, nameof(payloadBytes));
            chip.BeginSetting();
            chip._receiveLimit = payloadBytes;
        }

        /// <summary>Sets the preamble's length, from 3 to 65535 bytes. The default is 5.</summary>
        /// <remarks>The chip would send fewer, but its receiver needs two to detect a preamble, and more to set its gain and frequency.</remarks>
        public void SetPreambleBytes(int count)
        {
            CheckRange(count, 3, ushort.MaxValue, nameof(count));
            chip.BeginSetting();
            chip.WriteBytes(Fsk.PreambleMsb, count, 2);
        }

        /// <summary>Sets whether the payload is scrambled, so that it has no long run of equal bits. The default is true.</summary>
        public void SetWhitening(bool enabled)
        {
            chip.BeginSetting();
            _port.UpdateRegister(Fsk.PacketConfig1, CodingMask, enabled ? Whitening : 0);
        }

        /// <summary>How long a payload of this length takes to send with the present settings, for keeping to a duty cycle.</summary>
        public double TimeOnAirMilliseconds(int count)
        {
            CheckRange(count, 1, MaxPayloadBytes, nameof(count));
            return chip.FskMilliseconds(count + CrcBytes);
        }

        // The filters follow from the modulation, and are written just before use so that they cannot be out of step.
        // The one for finding the carrier also allows for two crystals that are 20 ppm apart at 1 GHz.
        private void Tune()
        {
            const int CarrierErrorHertz = 20_000;
            if (!chip._tuned)
            {
                int period = chip.ReadWord(Fsk.BitrateMsb);
                int halfWidth = (chip.ReadWord(Fsk.BitrateMsb + 2) * (CrystalHertz >> 19)) + (period == 0 ? 0 : CrystalHertz / 2 / period);
                chip.WriteBytes(Fsk.RxBw, (FilterFor(halfWidth) << 8) | FilterFor(halfWidth + CarrierErrorHertz), 2);
                _port.WriteRegister(Fsk.PayloadLength, chip._receiveLimit);

                // Were the chip to drop a damaged packet of which a part had been taken, the next would pass for its rest.
                _port.UpdateRegister(Fsk.PacketConfig1, KeepDamaged, chip._receiveLimit > FifoPayloadBytes ? KeepDamaged : 0);
                chip._tuned = true;
            }
        }

        // The narrowest that passes this much on each side. Its width is the crystal's frequency over (16, 20 or 24) × 2^(exponent + 2).
        private static int FilterFor(int hertz)
        {
            for (int exponent = 7; exponent >= 1; exponent--)
            {
                for (int mantissa = 2; mantissa >= 0; mantissa--)
                {
                    if (CrystalHertz / ((16 + (4 * mantissa)) << (exponent + 2)) >= hertz)
                    {
                        return (mantissa << 3) | exponent;
                    }
                }
            }

            return 1;
        }

        /// <summary>Facts about the mode, read at compile time.</summary>
        public static class Traits
        {
            /// <summary>The modem changes only in sleep.</summary>
            public const string Via = nameof(SleepMode);

            /// <summary>Settings whose addresses mean something else, or nothing, to the LoRa modem.</summary>
            public static class Cached
            {
                /// <summary>The bit rate's high byte.</summary>
                public const int BitrateMsb = Fsk.BitrateMsb;

                /// <summary>The bit rate's low byte.</summary>
                public const int BitrateLsb = Fsk.BitrateMsb + 1;

                /// <summary>The deviation's high byte.</summary>
                public const int FdevMsb = Fsk.BitrateMsb + 2;

                /// <summary>The deviation's low byte.</summary>
                public const int FdevLsb = Fsk.BitrateMsb + 3;

                /// <summary>The preamble's high byte.</summary>
                public const int PreambleMsb = Fsk.PreambleMsb;

                /// <summary>The preamble's low byte.</summary>
                public const int PreambleLsb = Fsk.PreambleMsb + 1;

                /// <summary>The sync word's length.</summary>
                public const int SyncConfig = Fsk.SyncConfig;

                /// <summary>Byte 1 of the sync word.</summary>
                public const int SyncValue1 = Fsk.SyncConfig + 1;

                /// <summary>Byte 2 of the sync word.</summary>
                public const int SyncValue2 = Fsk.SyncConfig + 2;

                /// <summary>Byte 3 of the sync word.</summary>
                public const int SyncValue3 = Fsk.SyncConfig + 3;

                /// <summary>Byte 4 of the sync word.</summary>
                public const int SyncValue4 = Fsk.SyncConfig + 4;

                /// <summary>Byte 5 of the sync word.</summary>
                public const int SyncValue5 = Fsk.SyncConfig + 5;

                /// <summary>Byte 6 of the sync word.</summary>
                public const int SyncValue6 = Fsk.SyncConfig + 6;

                /// <summary>Byte 7 of the sync word.</summary>
                public const int SyncValue7 = Fsk.SyncConfig + 7;

                /// <summary>Byte 8 of the sync word.</summary>
                public const int SyncValue8 = Fsk.SyncConfig + 8;

                /// <summary>Whitening and CRC.</summary>
                public const int PacketConfig1 = Fsk.PacketConfig1;
            }
        }
    }

    // The FSK modem's own registers.
    private static class Fsk
    {
        public const int BitrateMsb = 0x02;
        public const int RssiValue = 0x11;
        public const int RxBw = 0x12;
        public const int PreambleMsb = 0x25;
        public const int SyncConfig = 0x27;
        public const int PacketConfig1 = 0x30;
        public const int PayloadLength = 0x32;
        public const int ImageCal = 0x3B;
        public const int IrqFlags2 = 0x3F;

        // The receiver's settings and the sync word are those that Semtech's driver starts with.
        public static byte[] Defaults() =>
        [
            BitrateMsb, 4, 0x1A, 0x0B, 0x00, 0x52, // 4800 bits a second, 5 kHz.
            0x0A, 1, 0x09, // No shaping.
            0x0C, 5, 0x23, 0x1E, 0x02, 0x0A, 0xFF, // LNA boost; a preamble starts the control of gain and frequency.
            0x14, 1, 0x28, // The bit synchronizer, which packets need.
            0x1A, 1, 0x01, // Find the carrier anew for each packet.
            0x1F, 8, 0xAA, 0, 0, 0, 0, 0x07, 0x00, 0x05, // Detect 2 bytes of preamble; no time-outs; no clock output; send 5.
            SyncConfig, 9, 0x52, 0xC1, 0x94, 0xC1, 0x01, 0x01, 0x01, 0x01, 0x01,
            0x31, 6, 0x40, FifoPayloadBytes, 0, 0, 0x80 | FifoThreshold, 0x40, // Packets; no addresses; send at once; no sequencer.
            0x5D, 1, 0x00, // No fraction of the bit rate.
        ];
    }
}
