using System.Text;
using CsCheck;
using DeviceFramework.Models;
using DeviceFramework.Simulation;
using static DeviceFramework.Drivers.Tests.NmeaText;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class NmeaStreamTests
{
    private static readonly string Gga = Line("GPGGA,000001,1230.0,N,04530.0,E,1,08,0.9,12.5,M,10.0,M,,").TrimEnd();
    private static readonly string Rmc = Line("GPRMC,235959,A,1230.0,N,04530.0,E,1.5,20.5,311225,,,A").TrimEnd();

    [Theory, InlineData("\r\n"), InlineData("\n"), InlineData("\r"), InlineData(" \r\r\n\r\n"), InlineData("")]
    public void AnyLineEndingWillDoAndTheLastLineNeedsNone(string ending) =>
        Assert.Equal([Rmc, Gga], Sentences(Rmc + ending + Gga).Select(s => s.ToString()));

    [Fact]
    public void AChecksumMayBeInLowerCase() => Assert.Single(Sentences("$GPTXT,i*0a\r\n"));

    [Fact]
    public void LinesWithNoChecksumAreTakenOnlyOnRequest()
    {
        string text = $"{Gga[..^3]}\r\n{Rmc[..^2]}00\r\n{Rmc}\r\n";

        Assert.Equal([Rmc], Sentences(text).Select(s => s.ToString()));
        Assert.Equal([Gga[..^3], Rmc], Sentences(text, requireChecksum: false).Select(s => s.ToString()));
        Assert.Equal(12.5, Sentences(text, split: 1, requireChecksum: false)[0].AltitudeMeters);
    }

    [Fact]
    public void TheDateIsCarriedOverMidnightButNotForLong()
    {
        List<Nmea.Sentence> sentences = Sentences(Rmc + Gga + Line("GPGLL,1230.0,N,04530.0,E,120000,A"));

        Assert.Equal(new DateTime(2026, 1, 1, 0, 0, 1), sentences[1].Utc);
        Assert.False(sentences[2].HasDate);
    }

    [Fact]
    public void ReadsTheModelWithoutWritingOrAllocating()
    {
        var model = new NmeaModel { LatitudeDegrees = -33.8568, LongitudeDegrees = 151.2153, SpeedKnots = 12.25 };
        var line = new SimulatedSerialConnection(model);
        using var receiver = new NmeaReceiver(line);
        Assert.Equal(0, line.Transfers);

        Nmea.Reading reading = receiver.Read();
        Assert.Equal((-33.8568, 151.2153, 12.25), (Math.Round(reading.LatitudeDegrees, 7), Math.Round(reading.LongitudeDegrees, 7), reading.SpeedKnots));
        Assert.Equal(new DateTime(2026, 1, 1, 12, 0, 1), reading.Utc);

        // One read takes the whole of the first second's sentences.
        Assert.Equal((1, 0, 446), (line.Transfers, line.BytesWritten, line.BytesRead));

        var sentence = new Nmea.Sentence();
        Assert.Equal(0, Allocations.Of(() => receiver.Read()));
        Assert.Equal(0, Allocations.Of(() => receiver.ReadSentence(sentence)));
    }

    [Fact]
    public void GarbageAllocatesNothing()
    {
        var line = new SimulatedSerialConnection();
        using var receiver = new NmeaReceiver(line);
        line.FeedForever(Encoding.Latin1.GetBytes("\u00B5b\u0001$$GP*\r\n$GPGGA,1*00" + Gga));

        Assert.Equal(0, Allocations.Of(() => receiver.Read()));
    }

    [Fact]
    public void NoFixAndSilenceAreToldApart()
    {
        var model = new NmeaModel { HasFix = false };
        using var receiver = new NmeaReceiver(new SimulatedSerialConnection(model));
        using var wrongRate = new NmeaReceiver(new SimulatedSerialConnection(new NmeaModel(), 4800));

        Assert.EndsWith("the receiver has no fix.", Assert.Throws<TimeoutException>(() => receiver.Read(3000)).Message);
        Assert.InRange(model.Clock.Milliseconds, 3000, 3010);
        Assert.EndsWith("the baud rate.", Assert.Throws<TimeoutException>(() => wrongRate.Read()).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => receiver.Read(-1));
    }

    [Fact]
    public void DiscardBacklogSkipsStalePositions()
    {
        var model = new NmeaModel();
        using var receiver = new NmeaReceiver(new SimulatedSerialConnection(model));
        model.Clock.Wait(3_600_900);
        model.LatitudeDegrees = 10;

        receiver.DiscardBacklog();

        Assert.Equal(10, receiver.Read().LatitudeDegrees);
    }

    [Fact]
    public void NeedsOnlyAConnectionThatReads()
    {
        using var receiver = new FromReader(new Reader(Encoding.ASCII.GetBytes(Gga)));

        Assert.Equal(12.5, receiver.Read().LatitudeDegrees);
    }

    [Fact]
    public void FindsEverySentenceAmongGarbageHoweverItIsSplit()
    {
        Gen<string> garbage = Gen.OneOf(
            Gen.Char['\0', '\u00FF'].Array[0, 300].Select(characters => new string(characters)),
            Gen.Char["$*,\r\n 0A"].Array[0, 40].Select(characters => new string(characters).Replace("*", "*-", StringComparison.Ordinal)),
            Gen.Int[0, Rmc.Length - 1].Select(length => Rmc[..length]),
            Gen.Int[0, 300].Select(length => "$" + new string('9', length)));
        Gen.Select(garbage.Array[1, 8], Gen.Int[1, 300]).Holds(500, sample =>
        {
            var (pieces, split) = sample;
            Assert.Equal(pieces.Select(_ => Gga), Sentences(string.Concat(pieces.Select(piece => piece + Gga)), split).Select(s => s.ToString()));
        });
    }

    [Fact]
    public void NoFlippedBitGetsThrough()
    {
        for (int bit = 0; bit < 8 * Rmc.Length; bit++)
        {
            char[] damaged = Rmc.ToCharArray();
            damaged[bit / 8] ^= (char)(1 << (bit % 8));

            // A checksum's letter may change its case.
            Assert.All(Sentences(new string(damaged) + "\r\n"), s => Assert.Equal(Rmc, s.ToString(), ignoreCase: true));
        }
    }

    [Fact]
    public void AnyFieldsAtAllAreDecodedWithoutAFault()
    {
        Gen<string> field = Gen.OneOf(
            Gen.OneOf<string>("", "A", "N", "S", "E", "W", "M", "1", "4807.038", "235960", "290223", "99999999999999999999", "-1"),
            Gen.Char["0123456789.-+ "].Array[0, 8].Select(characters => new string(characters)));
        Gen.Select(Gen.OneOf<string>("GGA", "RMC", "GLL", "GSA", "GSV", "VTG", "ZDA", "XYZ"), field.Array[0, 80]).Holds(3000, sample =>
        {
            var (type, fields) = sample;
            string body = string.Join(',', ["GP" + type, .. fields]);
            Nmea.Sentence s = Parse(body[..Math.Min(body.Length, 236)]);
            foreach (var property in typeof(Nmea.Sentence).GetProperties().Where(p => (p.Name != "Utc" || s.HasDate) && (p.Name != "TimeOfDay" || s.HasTimeOfDay)))
            {
                property.GetValue(s);
            }

            Assert.All(Enumerable.Range(0, s.SatelliteCount), i => Assert.True(s.GetSatellite(i).Id > 0));
            Assert.Equal(s.HasPosition, Math.Abs(s.LatitudeDegrees) <= 90 && Math.Abs(s.LongitudeDegrees) <= 180);
        });
    }

    [Theory, InlineData("$"), InlineData("\n"), InlineData("$GPGGA,"), InlineData("\u00FF")]
    public void EndlessGarbageEndsInATimeout(string pattern)
    {
        var line = new SimulatedSerialConnection();
        using var receiver = new NmeaReceiver(line);
        line.FeedForever(Encoding.Latin1.GetBytes(pattern));

        Assert.Throws<TimeoutException>(() => receiver.Read());
        Assert.InRange(line.Clock.Milliseconds, 5000, 5100);
    }

    private sealed class Reader(byte[] bytes)
    {
        private int _at;

        public int Read(byte[] buffer, int offset, int count)
        {
            count = Math.Min(count, bytes.Length - _at);
            Array.Copy(bytes, _at, buffer, offset, count);
            _at += count;
            return count;
        }
    }

    [Aggregate(typeof(Reader), typeof(Nmea))]
    private sealed partial class FromReader;
}
