using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class NmeaDevice() : Device(typeof(Nmea))
{
    public override string WhyEmpty => "no sentence has a position, so the receiver has no fix";

    public override bool SpreadsValuesOverMessages => true;

    public override IChipModel CreateModel(string name, VirtualClock clock) => new NmeaModel(clock);

    public override bool SetsThePace(DriverMode? mode) => true;

    // Every sentence goes to the driver, since one without a position may have the date.
    public override Playback Play(Capture capture, SensorPlan plan, IReadOnlyList<int> addresses)
    {
        bool requireChecksum = plan.Settings.LastOrDefault(given => given.Setting.Name == "require-checksum")?.Values[0] is not false;
        var feed = new MessageFeed(capture, new MessageMap { Frame = new Nmea(null!, requireChecksum).Frame, MaxMessageBytes = Nmea.Traits.MaxMessageBytes, AreLines = true });
        return new Playback(feed, feed.Listen(), Read) { WhyEmpty = () => WhyEmpty };
    }

    // By the sentence, since the driver's Read() gives up on a receiver that takes minutes to find its satellites.
    public override Field[] Read(Sensor sensor)
    {
        if (sensor.Call(nameof(Nmea.ReadSentence)) is not Nmea.Sentence { HasPosition: true } sentence)
        {
            return [];
        }

        var fix = new Nmea.Reading(sentence);
        return
        [
            new("sentence", fix.Kind.ToString().ToUpperInvariant()),
            new("time", fix.HasDate ? Field.Iso(fix.Utc) + "Z" : null) { Width = "2026-01-31T18:30:00.25Z".Length },
            new("timeOfDay", fix.HasTimeOfDay ? Field.Iso(new DateTime(fix.TimeOfDay.Ticks)).Split('T')[1] + "Z" : null) { Width = "18:30:00.25Z".Length },
            Field.Of("latitudeDegrees", fix.LatitudeDegrees),
            Field.Of("longitudeDegrees", fix.LongitudeDegrees),
            Field.Of("altitudeMeters", fix.AltitudeMeters),
            Field.Of("speedKnots", fix.SpeedKnots),
            Field.Of("courseDegrees", fix.CourseDegrees),
            Field.Of("hdop", fix.Hdop) with { Width = "99.99".Length },
            Field.Of("satellitesUsed", fix.SatellitesUsed < 0 ? null : fix.SatellitesUsed),
            Field.Of("quality", fix.Quality),
        ];
    }

    [Aggregate(typeof(IStreamConnection), typeof(Nmea), typeof(Bench))]
    private sealed partial class NmeaStream;
}
