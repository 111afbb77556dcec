using System;

namespace DeviceFramework.Drivers;

public sealed partial class Nmea
{
    /// <summary>The sentences that the driver decodes, from any talker.</summary>
    public enum SentenceKind
    {
        /// <summary>Any other. Its fields can be read as text or numbers.</summary>
        Other,

        /// <summary>Position, altitude and the quality of the fix.</summary>
        Gga,

        /// <summary>Position, speed, course and date.</summary>
        Rmc,

        /// <summary>Position.</summary>
        Gll,

        /// <summary>The satellites in use, and dilution of precision.</summary>
        Gsa,

        /// <summary>Up to four of the satellites in view.</summary>
        Gsv,

        /// <summary>Speed and course.</summary>
        Vtg,

        /// <summary>Date, time and time zone.</summary>
        Zda,
    }

    /// <summary>How a position was found. The numbers are GGA's; other sentences give a letter.</summary>
    public enum FixQuality
    {
        /// <summary>There is no fix, or the sentence does not say.</summary>
        None,

        /// <summary>From satellites alone.</summary>
        Autonomous,

        /// <summary>With differential corrections.</summary>
        Differential,

        /// <summary>With the precise positioning service.</summary>
        Precise,

        /// <summary>Real-time kinematic, with whole cycles fixed.</summary>
        RtkFixed,

        /// <summary>Real-time kinematic, with whole cycles not yet fixed.</summary>
        RtkFloat,

        /// <summary>By dead reckoning.</summary>
        Estimated,

        /// <summary>Typed in.</summary>
        Manual,

        /// <summary>From a simulator.</summary>
        Simulated,
    }

    /// <summary>A position, and what came with it in the same sentence. What that sentence lacks is NaN or -1.</summary>
    public readonly struct Reading
    {
        private readonly long _timeOfDayTicks;
        private readonly long _utcTicks;

        /// <summary>Takes the values of a sentence, which may then be used again.</summary>
        public Reading(Sentence sentence)
        {
            Kind = (sentence ?? throw new ArgumentNullException(nameof(sentence))).Kind;
            LatitudeDegrees = sentence.LatitudeDegrees;
            LongitudeDegrees = sentence.LongitudeDegrees;
            AltitudeMeters = sentence.AltitudeMeters;
            SpeedKnots = sentence.SpeedKnots;
            CourseDegrees = sentence.CourseDegrees;
            Hdop = sentence.Hdop;
            SatellitesUsed = sentence.SatellitesUsed;
            Quality = sentence.Quality;
            _timeOfDayTicks = sentence.TimeOfDayTicks;
            _utcTicks = sentence.UtcTicks;
        }

        /// <summary>The sentence that it came from.</summary>
        public SentenceKind Kind { get; }

        /// <inheritdoc cref="Sentence.LatitudeDegrees"/>
        public double LatitudeDegrees { get; }

        /// <inheritdoc cref="Sentence.LongitudeDegrees"/>
        public double LongitudeDegrees { get; }

        /// <inheritdoc cref="Sentence.AltitudeMeters"/>
        public double AltitudeMeters { get; }

        /// <inheritdoc cref="Sentence.SpeedKnots"/>
        public double SpeedKnots { get; }

        /// <inheritdoc cref="Sentence.CourseDegrees"/>
        public double CourseDegrees { get; }

        /// <inheritdoc cref="Sentence.Hdop"/>
        public double Hdop { get; }

        /// <inheritdoc cref="Sentence.SatellitesUsed"/>
        public int SatellitesUsed { get; }

        /// <inheritdoc cref="Sentence.Quality"/>
        public FixQuality Quality { get; }

        /// <inheritdoc cref="Sentence.HasTimeOfDay"/>
        public bool HasTimeOfDay => _timeOfDayTicks >= 0;

        /// <inheritdoc cref="Sentence.TimeOfDay"/>
        public TimeSpan TimeOfDay => ToTimeOfDay(_timeOfDayTicks);

        /// <inheritdoc cref="Sentence.HasDate"/>
        public bool HasDate => _utcTicks != 0;

        /// <inheritdoc cref="Sentence.Utc"/>
        public DateTime Utc => ToUtc(_utcTicks);
    }

    /// <summary>One satellite of a GSV or GSA sentence. GSA gives only its id.</summary>
    public readonly struct Satellite
    {
        internal Satellite(int id, double elevationDegrees, double azimuthDegrees, double snrDecibels)
        {
            Id = id;
            ElevationDegrees = elevationDegrees;
            AzimuthDegrees = azimuthDegrees;
            SnrDecibels = snrDecibels;
        }

        /// <summary>Its number, in the talker's own scheme.</summary>
        public int Id { get; }

        /// <summary>Its angle above the horizon.</summary>
        public double ElevationDegrees { get; }

        /// <summary>Its bearing from true north.</summary>
        public double AzimuthDegrees { get; }

        /// <summary>The strength of its signal; NaN if it is not tracked.</summary>
        public double SnrDecibels { get; }
    }

    private static TimeSpan ToTimeOfDay(long ticks) =>
        ticks >= 0 ? new TimeSpan(ticks) : throw new InvalidOperationException("NMEA: the sentence has no time. Ask HasTimeOfDay first.");

    private static DateTime ToUtc(long ticks) =>
        ticks != 0 ? new DateTime(ticks, DateTimeKind.Utc) : throw new InvalidOperationException("NMEA: the date is not known. Ask HasDate first.");
}
