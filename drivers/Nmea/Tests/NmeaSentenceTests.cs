using System.Globalization;
using static DeviceFramework.Drivers.Tests.NmeaText;

namespace DeviceFramework.Drivers.Tests;

public sealed class NmeaSentenceTests
{
    // Numbers are read the same in every culture.
    [Theory]
    [InlineData("fr-FR"), InlineData("de-DE"), InlineData("en-US")]
    [Trait("FieldCase", "nmea-culture")]
    public void Culture(string name)
    {
        // Built by hand, so that it holds where .NET has no culture data.
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = name switch { "fr-FR" => (",", " "), "de-DE" => (",", "."), _ => (".", ",") };
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            using NmeaReceiver receiver = Hearing("$GNGGA,101530.00,1234.5678,S,04512.3456,W,1,08,0.9,123.4,M,10.0,M,,*71\r\n");
            Nmea.Reading reading = receiver.Read();

            Assert.Equal(-12.57613, reading.LatitudeDegrees, 1e-9);
            Assert.Equal(-45.20576, reading.LongitudeDegrees, 1e-9);
            Assert.Equal((123.4, 0.9, 8, Nmea.FixQuality.Autonomous), (reading.AltitudeMeters, reading.Hdop, reading.SatellitesUsed, reading.Quality));
            Assert.Equal(new TimeSpan(10, 15, 30), reading.TimeOfDay);
            Assert.False(reading.HasDate);
            Assert.Throws<InvalidOperationException>(() => reading.Utc);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    // 7.038 minutes are exactly 0.1173 degrees, and so on.
    [Theory]
    [InlineData("4807.038,N,01131.002,E", 48.1173, 11.5167)]
    [InlineData("8959.999999994,S,17959.999999994,W", -89.9999999999, -179.9999999999)]
    [InlineData("0000.0006,N,18000,E", 0.00001, 180)]
    [InlineData("4860.000,N,00000.000,W", 49, 0)]
    public void ACoordinateIsTheNearestDouble(string position, double latitude, double longitude)
    {
        Nmea.Sentence s = Parse($"GPGLL,{position},123519,A");

        Assert.Equal((latitude, longitude), (s.LatitudeDegrees, s.LongitudeDegrees));
    }

    [Fact]
    public void Rmc()
    {
        Nmea.Sentence s = Parse("GLRMC,235959.25,A,0030.000,N,17930.000,E,22.4,084.4,290224,003.1,W,D,V");

        Assert.Equal((Nmea.SentenceKind.Rmc, "GL", Nmea.FixQuality.Differential), (s.Kind, s.Talker, s.Quality));
        Assert.Equal((0.5, 179.5, 22.4, 84.4, -3.1), (s.LatitudeDegrees, s.LongitudeDegrees, s.SpeedKnots, s.CourseDegrees, s.MagneticVariationDegrees));
        Assert.Equal((new DateTime(2024, 2, 29, 23, 59, 59, 250), DateTimeKind.Utc), (s.Utc, s.Utc.Kind));
        Assert.Equal((double.NaN, -1), (s.AltitudeMeters, s.SatellitesUsed));
    }

    [Theory]
    [InlineData("GPGLL,4930.00,S,12315.00,W,225444,A,A", true)]
    [InlineData("IIGLL,4930.00,S,12315.00,W,225444,A", true)]
    [InlineData("LCGLL,4930.00,S,12315.00,W", false)]
    public void Gll(string body, bool hasTime)
    {
        Nmea.Sentence s = Parse(body);

        Assert.Equal((-49.5, -123.25, hasTime), (s.LatitudeDegrees, s.LongitudeDegrees, s.HasTimeOfDay));
    }

    [Theory]
    [InlineData("GPGSA,A,3,04,,09,,,,,,,,,12,2.5,1.3,2.1", new[] { 4, 9, 12 })]
    [InlineData("GNGSA,A,3,04,09,,,,,,,,,,,2.5,1.3,2.1,4", new[] { 4, 9 })]
    [InlineData("GNGSA,A,3,1,2,3,4,5,6,7,8,9,10,11,12,13,2.5,1.3,2.1", new[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13 })]
    [InlineData("GNGSA,A,3,04,,,,,,,,,,,,,,,,,,,,,,,,2.5,1.3,2.1,1", new[] { 4 })]
    public void Gsa(string body, int[] ids)
    {
        Nmea.Sentence s = Parse(body);

        Assert.Equal((3, 2.5, 1.3, 2.1), (s.FixDimensions, s.Pdop, s.Hdop, s.Vdop));
        Assert.Equal(ids, Enumerable.Range(0, s.SatelliteCount).Select(i => s.GetSatellite(i).Id));
    }

    [Theory]
    [InlineData("GAGSV,3,2,10,22,-3,067,42,124,14,311,")]
    [InlineData("GAGSV,3,2,10,22,-3,067,42,124,14,311")]
    [InlineData("GAGSV,3,2,10,22,-3,067,42,124,14,311,,7")]
    [InlineData("GAGSV,3,2,10,22,-3,067,42,124,14,311,,,,,,,,,")]
    public void Gsv(string body)
    {
        Nmea.Sentence s = Parse(body);
        Nmea.Satellite first = s.GetSatellite(0);

        Assert.Equal((3, 2, 10, 2), (s.PartCount, s.PartNumber, s.SatellitesInView, s.SatelliteCount));
        Assert.Equal((22, -3, 67, 42), (first.Id, first.ElevationDegrees, first.AzimuthDegrees, first.SnrDecibels));
        Assert.Equal((124, double.NaN), (s.GetSatellite(1).Id, s.GetSatellite(1).SnrDecibels));
        Assert.Throws<ArgumentOutOfRangeException>(() => s.GetSatellite(2));
    }

    [Theory]
    [InlineData("GPVTG,054.7,T,034.4,M,005.5,N,010.2,K,A", 54.7, 34.4, 5.5)]
    [InlineData("GPVTG,054.7,034.4,005.5,010.2", 54.7, 34.4, 5.5)]
    [InlineData("GPVTG,,T,,M,,N,18.52,K", double.NaN, double.NaN, 10)]
    [InlineData("GPVTG,0.0,T,,M,0.0,N,0.0,K,N", double.NaN, double.NaN, double.NaN)]
    public void Vtg(string body, double course, double magnetic, double knots)
    {
        Nmea.Sentence s = Parse(body);

        Assert.Equal((course, magnetic, knots), (s.CourseDegrees, s.MagneticCourseDegrees, Math.Round(s.SpeedKnots, 9)));
    }

    [Theory]
    [InlineData("+05,30", 5.5), InlineData("-03,30", -3.5), InlineData("-00,30", -0.5), InlineData(",", double.NaN)]
    public void Zda(string zone, double hours)
    {
        Nmea.Sentence s = Parse("GPZDA,201530.00,04,07,2002," + zone);

        Assert.Equal((new DateTime(2002, 7, 4, 20, 15, 30), hours), (s.Utc, s.ZoneHours));
    }

    [Theory]
    [InlineData("12", 12), InlineData("012.50", 12.5), InlineData("+12.5", 12.5), InlineData("-12.5", -12.5), InlineData("-0012", -12)]
    [InlineData(".5", 0.5), InlineData("-.5", -0.5), InlineData("5.", 5), InlineData(" 5.1 ", 5.1), InlineData("4807.038", 4807.038)]
    [InlineData("0.100000000000", 0.1)]
    [InlineData("", double.NaN), InlineData(".", double.NaN), InlineData("-", double.NaN), InlineData("1.2.3", double.NaN)]
    [InlineData("1e3", double.NaN), InlineData("1 2", double.NaN), InlineData("nan", double.NaN), InlineData("--1", double.NaN)]
    public void LooseNumbers(string text, double expected) =>
        Assert.Equal(expected, Parse($"GPGGA,101530,1230,N,04530,E,1,8,1,{text},M,,,,").AltitudeMeters);

    [Theory]
    [InlineData("0730.0", 7.5), InlineData("730.0", 7.5), InlineData("30.0", 0.5), InlineData("0730", 7.5), InlineData("0", 0)]
    [InlineData("0730.00000000000000000000", 7.5), InlineData("0760.0000", 8), InlineData("9000.0", 90)]
    public void LooseLatitudes(string text, double expected) =>
        Assert.Equal(expected, Parse($"GPGGA,101530,{text},N,04530,E,1,8,1,0,M,,,,").LatitudeDegrees, 1e-12);

    [Theory]
    [InlineData("091530", "09:15:30"), InlineData("91530.5", "09:15:30.5"), InlineData("091530.123456", "09:15:30.123"), InlineData("000000.", "00:00:00")]
    [InlineData("", null), InlineData("0915", null), InlineData("246000", null), InlineData("096100", null)]
    public void LooseTimes(string text, string? expected)
    {
        Nmea.Sentence s = Parse($"GPGGA,{text},1230,N,04530,E,1,8,1,0,M,,,,");

        Assert.True(s.HasPosition);
        Assert.Equal(expected == null ? null : TimeSpan.Parse(expected, CultureInfo.InvariantCulture), s.HasTimeOfDay ? s.TimeOfDay : (TimeSpan?)null);
    }

    [Theory]
    [InlineData("GPGGA,,,,,,0,,,,,,,,")]
    [InlineData("GPGGA,101530,0000.0000,N,00000.0000,E,0,00,,0.0,M,0.0,M,,")]
    [InlineData("GPGGA,101530,1230.0,,04530.0,,1,08,1.0,0.0,M,0.0,M,,")]
    [InlineData("GPGGA,101530,9030.0,N,04530.0,E,1,08,1.0,0.0,M,0.0,M,,")]
    [InlineData("GPGGA,101530,1275.0,N,04530.0,E,1,08,1.0,0.0,M,0.0,M,,")]
    [InlineData("GPGGA,101530,1230.0,N,18030.0,E,1,08,1.0,0.0,M,0.0,M,,")]
    [InlineData("GPGGA,101530,-1230.0,S,04530.0,E,1,08,1.0,0.0,M,0.0,M,,")]
    [InlineData("GPRMC,101530,V,1230.0,N,04530.0,E,0.0,0.0,010126,,")]
    [InlineData("GPRMC,101530,A,1230.0,N,04530.0,E,0.0,0.0,010126,,,N")]
    [InlineData("GPRMC,101530,A,1230.0,N,04530.0,E,02")]
    [InlineData("GPGLL,1230.0,N,04530.0,E,101530,V,N")]
    [InlineData("PGRMC,101530,A,1230.0,N,04530.0,E,0.0,0.0,010126,,")]
    [InlineData("GPGGA,")]
    public void NoFixIsNoPosition(string body)
    {
        Nmea.Sentence s = Parse(body);

        Assert.Equal((false, double.NaN, double.NaN, double.NaN, double.NaN), (s.HasPosition, s.LatitudeDegrees, s.LongitudeDegrees, s.AltitudeMeters, s.SpeedKnots));
    }

    [Theory]
    [InlineData("010180", 1980), InlineData("311299", 1999), InlineData("010100", 2000), InlineData("311279", 2079)]
    [InlineData("300225", 0), InlineData("000000", 0), InlineData("011326", 0), InlineData("", 0)]
    public void RmcYears(string date, int year)
    {
        Nmea.Sentence s = Parse($"GPRMC,101530,A,1230,N,04530,E,,,{date},,");

        Assert.Equal(year, s.HasDate ? s.Utc.Year : 0);
    }

    [Fact]
    public void OtherSentencesGiveTheirFields()
    {
        Nmea.Sentence s = Parse("PGRME,15.0,M,,hello there");

        Assert.Equal((Nmea.SentenceKind.Other, "P", 5, 15.0), (s.Kind, s.Talker, s.FieldCount, s.GetNumber(1)));
        Assert.Equal(["PGRME", "15.0", "M", "", "hello there", ""], Enumerable.Range(0, 6).Select(s.GetField));
    }
}
