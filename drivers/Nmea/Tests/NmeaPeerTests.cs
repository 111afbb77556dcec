using System.Text;
using System.Text.Json;
using CliWrap;
using CliWrap.Buffered;
using DeviceFramework.Models;
using DeviceFramework.Simulation;
using Iot.Device.Nmea0183;
using Iot.Device.Nmea0183.Sentences;

namespace DeviceFramework.Drivers.Tests;

/// <summary>The driver and other programs read the same log.</summary>
public sealed class NmeaPeerTests
{
    [Fact]
    public async Task PositionsAgreeWithGpsdecode()
    {
        Command gpsdecode = ExternalTool.Require("gpsdecode", "gpsd-clients");
        byte[] log = Journey(seconds: 200);

        BufferedCommandResult result = await (log | gpsdecode).ExecuteBufferedAsync(TestContext.Current.CancellationToken);

        // gpsd merges the sentences of each second into one report, and needs the first seconds to learn which comes last.
        JsonElement[] theirs = [.. result.StandardOutput.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line))
            .Where(report => report.TryGetProperty("altMSL", out _) && report.TryGetProperty("time", out _))];
        ILookup<DateTime, Nmea.Sentence> ours = Encoding.ASCII.GetString(log).Split('\n').Chunk(8)
            .SelectMany(second => NmeaText.Sentences(string.Concat(second))).Where(s => s.HasPosition).ToLookup(s => s.Utc);

        Assert.InRange(theirs.DistinctBy(report => report.GetProperty("time").GetString()).Count(), 195, 200);
        Assert.All(theirs, report =>
        {
            Nmea.Sentence[] second = [.. ours[report.GetProperty("time").GetDateTime()]];
            Assert.Equal([Nmea.SentenceKind.Rmc, Nmea.SentenceKind.Gga, Nmea.SentenceKind.Gll], second.Select(s => s.Kind));
            Assert.All(second, s => Assert.Equal(report.GetProperty("lat").GetDouble(), s.LatitudeDegrees, 1e-8));
            Assert.All(second, s => Assert.Equal(report.GetProperty("lon").GetDouble(), s.LongitudeDegrees, 1e-8));
            Assert.Equal(report.GetProperty("altMSL").GetDouble(), second[1].AltitudeMeters, 1e-3);
            Assert.Equal(report.GetProperty("speed").GetDouble(), second[0].SpeedKnots * 1852 / 3600, 1e-3);
            Assert.Equal(report.GetProperty("track").GetDouble(), second[0].CourseDegrees, 1e-3);
        });
    }

    [Fact]
    public void IotBindingReadsTheSamePositions()
    {
        string[] lines = Encoding.ASCII.GetString(Journey(seconds: 20)).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        string[] fixes = [.. lines.Where(line => line[3..6] is "GGA" or "RMC")];
        DateTimeOffset time = default;

        Assert.Equal(40, fixes.Length);
        Assert.All(fixes, line =>
        {
            Nmea.Sentence ours = NmeaText.Sentences(line).Single();
            var theirs = TalkerSentence.FromSentenceString(line, out _).TryGetTypedValue(ref time);
            var position = theirs is RecommendedMinimumNavigationInformation rmc ? rmc.Position : ((GlobalPositioningSystemFixData)theirs).Position;

            Assert.Equal(position.Latitude, ours.LatitudeDegrees, 1e-8);
            Assert.Equal(position.Longitude, ours.LongitudeDegrees, 1e-8);
            Assert.Equal(theirs.DateTime.TimeOfDay, ours.TimeOfDay);
        });
    }

    // A new place in any hemisphere each second, over the end of a year.
    private static byte[] Journey(int seconds)
    {
        var random = new Random(183);
        var model = new NmeaModel { StartUtc = new DateTime(2025, 12, 31, 23, 58, 30), Talker = "GP" };
        using var line = new SimulatedStreamConnection(model);
        TransferLog log = line.StartLog();
        for (int second = 0; second < seconds; second++)
        {
            model.LatitudeDegrees = (random.NextDouble() * 180) - 90;
            model.LongitudeDegrees = (random.NextDouble() * 360) - 180;
            model.AltitudeMeters = random.Next(-4000, 90_000) / 10.0;
            model.SpeedKnots = random.NextDouble() * 100;
            model.CourseDegrees = random.NextDouble() * 359;
            line.Read(new byte[1000], 0, 1000, 2000);
        }

        return [.. Enumerable.Range(0, log.Count).SelectMany(i => log[i].Read)];
    }
}
