using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class NmeaDevice() : Device(typeof(Nmea))
{
    public override IChipModel CreateModel(string name, VirtualClock clock) => new NmeaModel(clock);

    public override bool SetsThePace(DriverMode? mode) => true;

    // Every sentence goes to the driver, since one without a position may have the date.
    public override Playback Play(Capture capture, SensorPlan plan, IReadOnlyList<int> addresses)
    {
        bool requireChecksum = plan.Settings.LastOrDefault(given => given.Setting.Name == "require-checksum")?.Values[0] is not false;
        var feed = new MessageFeed(capture, new MessageMap { Frame = new Nmea(null!, requireChecksum).Frame, MaxMessageBytes = Nmea.Traits.MaxMessageBytes, AreLines = true });
        return new Playback(feed, feed.Listen(), Read) { WhyEmpty = () => "no sentence has a position; the receiver had no fix", MayBeEmpty = true };

        Field[] Read(Sensor sensor) => sensor.Call(nameof(Nmea.ReadSentence)) is Nmea.Sentence { HasPosition: true } sentence ? [.. FieldsOf(new Nmea.Reading(sentence))] : [];
    }

    public override IEnumerable<Field> FieldsOf(object reading)
    {
        var fix = (Nmea.Reading)reading;
        return Field.AllOf(new
        {
            Sentence = fix.Kind.ToString().ToUpperInvariant(),
            Time = fix.HasDate ? Field.Iso(fix.Utc) + "Z" : null,
            TimeOfDay = fix.HasTimeOfDay ? Field.Iso(new DateTime(fix.TimeOfDay.Ticks)).Split('T')[1] + "Z" : null,
            fix.LatitudeDegrees,
            fix.LongitudeDegrees,
            fix.AltitudeMeters,
            fix.SpeedKnots,
            fix.CourseDegrees,
            fix.Hdop,
            SatellitesUsed = fix.SatellitesUsed < 0 ? double.NaN : fix.SatellitesUsed,
            fix.Quality,
        });
    }

    [Aggregate(typeof(IStreamConnection), typeof(Nmea), typeof(Bench))]
    private sealed partial class NmeaStream;
}
