using System;

namespace DeviceFramework.Drivers;

public sealed partial class Nmea
{
    /// <summary>
    /// One sentence. A value that it lacks, or whose field is empty or malformed, is NaN or -1. Values other than
    /// position and time are decoded when asked for. Field numbers are those of gpsd's "NMEA Revealed".
    /// </summary>
    public sealed partial class Sentence
    {
        private const double KilometersPerNauticalMile = 1.852;
        private const int GsaFirstId = 3;
        private const int GsaStandardDop = 15;
        private const int GsvFirstId = 4;
        private const int GsvFieldsPerSatellite = 4;

        /// <summary>Creates an empty sentence, for <see cref="ReadSentence(Sentence, int)"/> to fill.</summary>
        public Sentence() => Clear();

        /// <summary>Which sentence it is.</summary>
        public SentenceKind Kind { get; private set; }

        /// <summary>Who sent it: "GP" for GPS, "GN" for several systems, "P" for a maker's own sentence, and so on.</summary>
        public string Talker => _end == _start ? string.Empty : Text(_start + 1, _start + (Bytes[_start + 1] == 'P' ? 2 : 3));

        /// <summary>Whether it has a position that the receiver calls valid.</summary>
        public bool HasPosition { get; private set; }

        /// <summary>North is positive.</summary>
        public double LatitudeDegrees { get; private set; }

        /// <summary>East is positive.</summary>
        public double LongitudeDegrees { get; private set; }

        /// <summary>How the position was found (GGA, RMC, GLL).</summary>
        public FixQuality Quality { get; private set; }

        /// <summary>Whether the sentence has a time.</summary>
        public bool HasTimeOfDay => TimeOfDayTicks >= 0;

        /// <summary>The time in UTC (GGA, RMC, GLL, ZDA).</summary>
        public TimeSpan TimeOfDay => ToTimeOfDay(TimeOfDayTicks);

        /// <summary>Whether the date is known too: from the sentence itself, or an RMC or ZDA up to ten minutes before.</summary>
        public bool HasDate => UtcTicks != 0;

        /// <summary>The date and time. RMC's years run from 1980 to 2079.</summary>
        public DateTime Utc => ToUtc(UtcTicks);

        /// <summary>The height above mean sea level (GGA).</summary>
        public double AltitudeMeters => Kind == SentenceKind.Gga && HasPosition ? Meters(9) : double.NaN;

        /// <summary>The height of mean sea level above the WGS 84 ellipsoid (GGA).</summary>
        public double GeoidSeparationMeters => Kind == SentenceKind.Gga ? Meters(11) : double.NaN;

        /// <summary>The speed over the ground (RMC, VTG).</summary>
        public double SpeedKnots => Kind == SentenceKind.Vtg ? VtgKnots() : Kind == SentenceKind.Rmc && HasPosition ? GetNumber(7) : double.NaN;

        /// <summary>The direction of travel, from true north (RMC, VTG).</summary>
        public double CourseDegrees => Kind == SentenceKind.Vtg ? VtgNumber(1, 1) : Kind == SentenceKind.Rmc && HasPosition ? GetNumber(8) : double.NaN;

        /// <summary>The direction of travel, from magnetic north (VTG).</summary>
        public double MagneticCourseDegrees => Kind == SentenceKind.Vtg ? VtgNumber(3, 2) : double.NaN;

        /// <summary>The magnetic variation; east is positive (RMC).</summary>
        public double MagneticVariationDegrees => Kind == SentenceKind.Rmc ? Signed(GetNumber(10), 11, 'E', 'W') : double.NaN;

        /// <summary>Horizontal dilution of precision (GGA, GSA).</summary>
        public double Hdop => Kind == SentenceKind.Gga ? GetNumber(8) : Dop(1);

        /// <summary>Position dilution of precision (GSA).</summary>
        public double Pdop => Dop(0);

        /// <summary>Vertical dilution of precision (GSA).</summary>
        public double Vdop => Dop(2);

        /// <summary>2 or 3 for a fix in that many dimensions, 0 for none (GSA).</summary>
        public int FixDimensions => Kind != SentenceKind.Gsa ? -1 : Whole(2) switch { 1 => 0, 2 => 2, 3 => 3, _ => -1 };

        /// <summary>How many satellites the fix uses (GGA).</summary>
        public int SatellitesUsed => Kind == SentenceKind.Gga ? Whole(7) : -1;

        /// <summary>How many satellites the whole group of sentences lists (GSV).</summary>
        public int SatellitesInView => Kind == SentenceKind.Gsv ? Whole(3) : -1;

        /// <summary>This sentence's place in its group, from 1 (GSV).</summary>
        public int PartNumber => Kind == SentenceKind.Gsv ? Whole(2) : -1;

        /// <summary>How many sentences the group has (GSV).</summary>
        public int PartCount => Kind == SentenceKind.Gsv ? Whole(1) : -1;

        /// <summary>The local time zone, as the receiver gives it (ZDA).</summary>
        public double ZoneHours
        {
            get
            {
                double hours = Kind == SentenceKind.Zda ? GetNumber(5) : double.NaN;
                int minutes = double.IsNaN(hours) ? 0 : Whole(6);
                return minutes <= 0 ? hours : Letter(5) == '-' ? hours - (minutes / 60.0) : hours + (minutes / 60.0);
            }
        }

        /// <summary>How many satellites this sentence lists (GSA, GSV).</summary>
        public int SatelliteCount => FindSatellite(-1);

        internal long TimeOfDayTicks { get; private set; }

        internal long UtcTicks { get; set; }

        // Some receivers have more than twelve places for ids. The three dilutions follow them, and then perhaps a
        // system's id, so in a long sentence the first dilution is known by its decimal point.
        private int GsaFirstDop
        {
            get
            {
                int index = GsaStandardDop;
                while (index < FieldCount && !HasPoint(index))
                {
                    index++;
                }

                return index + 2 < FieldCount ? index : GsaStandardDop;
            }
        }

        /// <summary>One of the <see cref="SatelliteCount"/> satellites.</summary>
        public Satellite GetSatellite(int index)
        {
            if (index < 0 || index >= SatelliteCount)
            {
                throw new ArgumentOutOfRangeException(nameof(index));
            }

            int field = FindSatellite(index);
            return Kind == SentenceKind.Gsv
                ? new Satellite(Whole(field), GetNumber(field + 1), GetNumber(field + 2), GetNumber(field + 3))
                : new Satellite(Whole(field), double.NaN, double.NaN, double.NaN);
        }

        internal void Clear()
        {
            _start = _end = _fieldCount = 0;
            Kind = SentenceKind.Other;
            Quality = FixQuality.None;
            HasPosition = false;
            LatitudeDegrees = LongitudeDegrees = double.NaN;
            TimeOfDayTicks = -1;
            UtcTicks = 0;
        }

        internal void Load(int length)
        {
            _start = Array.IndexOf(Bytes, Dollar, 0, length);
            _end = length;
            Kind = Identify();
            switch (Kind)
            {
                case SentenceKind.Gga:
                    TimeOfDayTicks = Time(1);
                    int quality = Whole(6);
                    Locate(2, quality > 0 ? (FixQuality)quality : FixQuality.None);
                    break;
                case SentenceKind.Rmc:
                    TimeOfDayTicks = Time(1);
                    Locate(3, Letter(2) == 'A' && FieldCount > 9 ? QualityOf(Letter(12)) : FixQuality.None);

                    // Before its first fix, a receiver's calendar may stand at its default.
                    int date = HasPosition ? Whole(9) : -1;
                    SetDate((date % 100) + (date % 100 < 80 ? 2000 : 1900), date / 100 % 100, date / 10000);
                    break;
                case SentenceKind.Gll:
                    // The oldest form ends after the longitude.
                    TimeOfDayTicks = Time(5);
                    Locate(1, Letter(6) == 'A' || FieldCount == 5 ? QualityOf(Letter(7)) : FixQuality.None);
                    break;
                case SentenceKind.Zda:
                    TimeOfDayTicks = Time(1);
                    SetDate(Whole(4), Whole(3), Whole(2));
                    break;
            }
        }

        private SentenceKind Identify()
        {
            byte[] bytes = Bytes;
            int at = _start;
            return _end - at < 7 || bytes[at + 6] != ',' || bytes[at + 1] == 'P'
                ? SentenceKind.Other
                : ((bytes[at + 3] << 16) | (bytes[at + 4] << 8) | bytes[at + 5]) switch
                {
                    ('G' << 16) | ('G' << 8) | 'A' => SentenceKind.Gga,
                    ('R' << 16) | ('M' << 8) | 'C' => SentenceKind.Rmc,
                    ('G' << 16) | ('L' << 8) | 'L' => SentenceKind.Gll,
                    ('G' << 16) | ('S' << 8) | 'A' => SentenceKind.Gsa,
                    ('G' << 16) | ('S' << 8) | 'V' => SentenceKind.Gsv,
                    ('V' << 16) | ('T' << 8) | 'G' => SentenceKind.Vtg,
                    ('Z' << 16) | ('D' << 8) | 'A' => SentenceKind.Zda,
                    _ => SentenceKind.Other,
                };
        }

        // Without a fix, many receivers send their last position, or zeros.
        private void Locate(int field, FixQuality quality)
        {
            if (quality == FixQuality.None)
            {
                return;
            }

            double latitude = Signed(Angle(field, 90), field + 1, 'N', 'S');
            double longitude = Signed(Angle(field + 2, 180), field + 3, 'E', 'W');
            if (!double.IsNaN(latitude) && !double.IsNaN(longitude))
            {
                HasPosition = true;
                LatitudeDegrees = latitude;
                LongitudeDegrees = longitude;
                Quality = quality;
            }
        }

        private void SetDate(int year, int month, int day)
        {
            if (TimeOfDayTicks >= 0 && year is >= 1980 and <= 2999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month))
            {
                UtcTicks = new DateTime(year, month, day).Ticks + TimeOfDayTicks;
            }
        }

        // Sentences before NMEA 2.3 have no letter.
        private static FixQuality QualityOf(int letter) => letter switch
        {
            'N' => FixQuality.None,
            'D' => FixQuality.Differential,
            'P' => FixQuality.Precise,
            'R' => FixQuality.RtkFixed,
            'F' => FixQuality.RtkFloat,
            'E' => FixQuality.Estimated,
            'M' => FixQuality.Manual,
            'S' => FixQuality.Simulated,
            _ => FixQuality.Autonomous,
        };

        private double Meters(int field) => field + 1 < FieldCount && Letter(field + 1) is 'M' or 0 ? GetNumber(field) : double.NaN;

        private double Dop(int index) => Kind == SentenceKind.Gsa ? GetNumber(GsaFirstDop + index) : double.NaN;

        // The old form of VTG has four numbers and no letters between them.
        private double VtgNumber(int field, int oldField) =>
            FieldCount <= 5 ? GetNumber(oldField) : Letter(9) == 'N' ? double.NaN : GetNumber(field);

        private double VtgKnots()
        {
            double knots = VtgNumber(5, 3);
            return double.IsNaN(knots) ? VtgNumber(7, 4) / KilometersPerNauticalMile : knots;
        }

        // The field of the satellite at index, or for -1 how many there are. Places may be empty anywhere, and
        // GSV may end with a signal's id, which is told from a satellite's by standing alone.
        private int FindSatellite(int index)
        {
            bool inView = Kind == SentenceKind.Gsv;
            int end = inView ? FieldCount - 1 : Kind == SentenceKind.Gsa ? GsaFirstDop : 0;
            int count = 0;
            for (int field = inView ? GsvFirstId : GsaFirstId; field < end; field += inView ? GsvFieldsPerSatellite : 1)
            {
                if (Whole(field) > 0 && count++ == index)
                {
                    return field;
                }
            }

            return count;
        }
    }
}
