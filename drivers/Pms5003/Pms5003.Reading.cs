namespace DeviceFramework.Drivers;

public sealed partial class Pms5003
{
    /// <summary>The values of one frame.</summary>
    public readonly struct Reading
    {
        // Appendix I of the manual: 16-bit words, high byte first.
        internal Reading(byte[] frame)
        {
            Pm1Standard = (frame[4] << 8) | frame[5];
            Pm2_5Standard = (frame[6] << 8) | frame[7];
            Pm10Standard = (frame[8] << 8) | frame[9];
            Pm1 = (frame[10] << 8) | frame[11];
            Pm2_5 = (frame[12] << 8) | frame[13];
            Pm10 = (frame[14] << 8) | frame[15];
            Over0_3umPerDecilitre = (frame[16] << 8) | frame[17];
            Over0_5umPerDecilitre = (frame[18] << 8) | frame[19];
            Over1umPerDecilitre = (frame[20] << 8) | frame[21];
            Over2_5umPerDecilitre = (frame[22] << 8) | frame[23];
            Over5umPerDecilitre = (frame[24] << 8) | frame[25];
            Over10umPerDecilitre = (frame[26] << 8) | frame[27];
        }

        /// <summary>PM1.0 in µg/m³, in ordinary air.</summary>
        public int Pm1 { get; }

        /// <summary>PM2.5 in µg/m³, in ordinary air.</summary>
        public int Pm2_5 { get; }

        /// <summary>PM10 in µg/m³, in ordinary air.</summary>
        public int Pm10 { get; }

        /// <summary>PM1.0 in µg/m³ of standard particles (CF=1), meant for factories.</summary>
        public int Pm1Standard { get; }

        /// <summary>PM2.5 in µg/m³ of standard particles (CF=1), meant for factories.</summary>
        public int Pm2_5Standard { get; }

        /// <summary>PM10 in µg/m³ of standard particles (CF=1), meant for factories.</summary>
        public int Pm10Standard { get; }

        /// <summary>Particles larger than 0.3 µm in 0.1 l of air.</summary>
        public int Over0_3umPerDecilitre { get; }

        /// <summary>Particles larger than 0.5 µm in 0.1 l of air.</summary>
        public int Over0_5umPerDecilitre { get; }

        /// <summary>Particles larger than 1 µm in 0.1 l of air.</summary>
        public int Over1umPerDecilitre { get; }

        /// <summary>Particles larger than 2.5 µm in 0.1 l of air.</summary>
        public int Over2_5umPerDecilitre { get; }

        /// <summary>Particles larger than 5 µm in 0.1 l of air.</summary>
        public int Over5umPerDecilitre { get; }

        /// <summary>Particles larger than 10 µm in 0.1 l of air.</summary>
        public int Over10umPerDecilitre { get; }
    }
}
