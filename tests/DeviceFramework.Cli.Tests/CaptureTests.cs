using System.Text.Json;
using System.Text.Json.Nodes;

namespace DeviceFramework.Cli.Tests;

/// <summary>Captures through the real drivers. The small ones are made of datasheets' worked examples.</summary>
public class CaptureTests
{
    internal const string PmsFrame = "42 4D 00 1C 00 00 00 08 00 08 00 00 00 08 00 08 00 D2 00 46 00 2D 00 1E 00 00 00 00 97 00 02 C5";
    internal const string Position = "$GNGGA,101530.00,1234.5678,S,04512.3456,W,1,08,0.9,123.4,M,10.0,M,,*71\r\n";

    private const string Calibration = "70 6B 43 67 18 FC 7D 8E 43 D6 D0 0B 27 0B 8C 00 F9 FF 8C 3C F8 C6 70 17 00 4B";
    private const string HumidityCalibration = "66 01 00 FE E9 FC 1E";
    private const string Bme280Data = "65 5A C0 7E ED 00 1A 00";
    private const string Bme280Reading = "{celsius:25.082,pascals:100653.26,humidityPercent:45.999}";
    private const string NoFix = "$GPGLL,,,,,,V,N*64\r\n";

    private static readonly string Bme280Dump = Sample.Dump("00", $"88: {Calibration}", "D0: 60", $"E1: {HumidityCalibration}", $"F7: {Bme280Data}");

    public static TheoryData<string, string, string> Cases => new()
    {
        { "bme280", Bme280Dump, Bme280Reading },
        { "bme280 --mode normal --set oversampling=x16", Bme280Dump, Bme280Reading },
        { "bme280", Sample.Spi(SpiRead("88", Calibration), SpiRead("E1", HumidityCalibration), "74 25/FF FF", SpiRead("F7", Bme280Data)), Bme280Reading },
        { "bme280", Bme280Dump.Replace("d0: 60", "d0: 58"), "{celsius:25.082,humidityPercent:null}" },
        { "bme280", Bme280Dump.Replace("66 01", "XX 01"), "{pascals:100653.26,humidityPercent:null}" },
        { "bme280", Bme280Dump.Replace("65 5a c0", "80 00 00").Replace("1a 00", "80 00"), "{celsius:25.082,pascals:null,humidityPercent:null}" },
        { "bme280", Bme280Dump.Replace("70 6b", "70 6c") + Bme280Dump, "{celsius:23.80},{celsius:25.082}" },
        { "bmp280", Sample.I2c("77 W 88", $"77 R {Calibration}", "77 W F7", "77 R 80 00 00 80 00 00", "77 W F7", "77 R 65 5A C0 7E ED 00"), "{pascals:100653.26,humidityPercent:null}" },
        { "sht3x", Sample.I2c("44 W 2C 06", "44 R BE EF 92 BE EF 92", "44 W E0 00", "44 R BE EF 92"), "{celsius:85.523,humidityPercent:74.585},{celsius:85.523,humidityPercent:null}" },
        { "sht3x --mode periodic", "BE EF 92 BE EF 92", "{celsius:85.523}" },
        { "sht3x --address 0x4A", Sample.I2c("4A W 24 00", "4A R BE EF 92 BE EF 92"), "{celsius:85.523}" },
        { "scd4x", Sample.I2c("62 W E4 B8", "62 R 80 06 04", "62 W EC 05", "62 R 01 F4 33 66 67 A2 5E B9 3C"), "{co2Ppm:500,celsius:25.003,humidityPercent:37.002}" },
        { "adxl345", Sample.I2c("53 W 36", "53 R 00 01", "53 W 31 03", "53 W 36", "53 R 00 01", "53 W 31 0B", "53 W 36", "53 R 00 01"), "{x:null,z:1},{z:8},{z:1}" },
        { "adxl345 --set range=16g,off", Sample.Spi("F6 00 00/E5 00 01"), "{z:8}" },
        { "pms5003", $"{PmsFrame}\n42 4D 00 04 E1 00 01 74\n{PmsFrame}", "{pm2_5:8},{pm2_5:8}" },
        { "pms5003 --mode passive", Sample.Uart("TX 42 4D E2 00 00 01 71", $"RX {PmsFrame}"), "{over0_3umPerDecilitre:210}" },
        { "pms5003-listener --count 1", $"{PmsFrame}\n{PmsFrame}", "{pm10:8}" },
        { "mhz19b", "FF 01 86 00 00 00 00 00 79 FF FF 86 02 7C 42 00 00 00 BA", "{co2Ppm:636}" },
        { "nmea", NoFix + Position + NoFix, "{latitudeDegrees:-12.57613,longitudeDegrees:-45.20576,altitudeMeters:123.4,time:null,timeOfDay:'10:15:30Z'}" },
        { "nmea --set require-checksum=off", "$GPZDA,101529,07,09,2020,,\n$GPGLL,1230,N,04530,E,101530.5,A", "{latitudeDegrees:12.5,time:'2020-09-07T10:15:30.5Z'}" },
        { "ds3231", Sample.Dump("XX", "00: 59 59 23 03 31 12 25", "0F: 8C XX E6 C0"), "{time:'2025-12-31T23:59:59',celsius:-25.25,oscillatorStopped:true}" },
        { "ds3231", Sample.I2c("68 W 11", "68 R 19 40"), "{time:null,celsius:25.25,oscillatorStopped:false}" },
        { "ina219 --set shunt-ohms=0.002", Sample.I2c("40 W 01", "40 R 07 D0", "40 W 02", "40 R 5D 98"), "{busVolts:11.98,amperes:10,watts:119.8,overflow:false}" },
        { "ina219", "00: 9f01 a00f 985d\n", "{busVolts:11.98,amperes:null,overflow:true}" },
        { "ina219", Sample.I2c("41 W 01", "41 R FF F6"), "{shuntVolts:-0.0001,busVolts:null,watts:null}" },
        { "ads1115", Sample.I2c("48 W 00", "48 R 80 00", "48 W 01 D3 83", "48 W 00", "48 R 11 80"), "{volts:-2.048,input:null},{volts:0.56,input:'ain1'}" },
        { "mpu6050", Sample.I2c("68 W 3F", "68 R 40 00", "68 W 1B 18 18", "68 W 3F", "68 R 40 00 00 00 00 A4"), "{accelerationZG:1,celsius:null},{accelerationZG:8,celsius:36.53,rotationXDegreesPerSecond:10}" },
        { "bno055", Sample.I2c("28 W 1A", "28 R A0 05 58 FF 24 00"), "{headingDegrees:90,rollDegrees:-10.5,pitchDegrees:2.25,quaternionW:null,celsius:null}" },
        { "bno055", Sample.Dump("00", "00: A0", "34: 19"), "{headingDegrees:null,celsius:25}" },
    };

    public static TheoryData<string, string, string> Failures => new()
    {
        { "bme280", Bme280Dump.Replace("d0: 60", "d0: 55"), "expected chip id 0x60" },
        { "bme280", Sample.I2c("76 W F7", $"76 R {Bme280Data}"), "lacks the calibration in registers 0x88 to 0x8D" },
        { "bme280", Bme280Dump.Replace("7e ed", "XX ed"), "lacks register 0xFA" },
        { "bme280", Bme280Dump.Replace("65 5a c0 7e ed 00 1a", "80 00 00 80 00 00 80"), "had not measured yet" },
        { "bme280", Sample.Dump("XX"), "no chip answered" },
        { "bme280", PmsFrame, "plain bytes" },
        { "sht3x", Sample.I2c("44 W 24 00", "44 R BE EF 93 BE EF 92"), "checksum" },
        { "sht3x", Sample.I2c("44 W!"), "no chip acknowledged" },
        { "scd4x", "01 F4 7B 66 67 A2 5E B9 3C", "checksum" },
        { "pms5003", PmsFrame.Replace("C5", "C6"), "checksum" },
        { "pms5003", "", "empty" },
        { "mhz19b", PmsFrame, "another chip's" },
        { "nmea", NoFix, "no fix" },
        { "nmea", Position.Replace("*71", "*72"), "checksum" },
        { "mpu6050", Sample.Dump("00", "75: 68"), "had not measured yet" },
        { "bno055", PmsFrame, "plain bytes" },
        { "bno055", Sample.Dump("00", "00: A0", "3B: 01"), "UNIT_SEL is 0x01" },
        { "pms5003", $"42 4D 00 1C \u001B[2J\n", "\\x1B" },
    };

    [Theory]
    [InlineData("bme280", "bme280.i2cdump")]
    [InlineData("sht3x", "sht31.json")]
    [InlineData("sht3x", "sht31.sr")]
    [InlineData("adxl345", "adxl345.json")]
    [InlineData("adxl345", "adxl345.sr")]
    [InlineData("pms5003", "pms5003.hex")]
    [InlineData("mhz19b", "mhz19b.hex")]
    [InlineData("ds3231", "ds3231.json")]
    [InlineData("ds3231", "ds3231.sr")]
    public async Task A_real_chips_capture_gives_the_expected_readings(string device, string file)
    {
        string path = ThirdPartyCaptures.PathOf(file);
        if (Path.GetExtension(file) == ".sr")
        {
            ExternalTool.Require("sigrok-cli", "sigrok-cli");
        }

        JsonNode expected = JsonNode.Parse(File.ReadAllText(ThirdPartyCaptures.PathOf("expected.json")))[Path.GetFileNameWithoutExtension(file)];
        AssertReadings(expected.AsArray(), await Devfw.Run("read", device, "--capture", path, "--format", "json"));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_small_capture_gives_its_readings(string command, string capture, string expected)
    {
        string json = System.Text.RegularExpressions.Regex.Replace(expected, @"(?<=[{,])\w+(?=:)", "\"$0\"").Replace('\'', '"');
        AssertReadings(JsonNode.Parse($"[{json}]").AsArray(), await Devfw.ReadCapture(command.Split(' ')[0], capture, command.Split(' ')[1..]));
    }

    [Theory]
    [MemberData(nameof(Failures))]
    public async Task A_bad_capture_gives_its_cause_and_no_reading(string device, string capture, string cause) =>
        (await Devfw.ReadCapture(device, capture)).Failed(1, cause);

    [Fact]
    public async Task Garbage_between_messages_is_a_warning()
    {
        Outcome outcome = (await Devfw.ReadCapture("pms5003", $"{PmsFrame}\n00 42\n{PmsFrame}")).Succeeded();
        Assert.Equal(2, outcome.Lines.Length);
        Assert.Matches(@"^warning: .*line 3: skipped 2 bytes", outcome.Error);
    }

    [Fact]
    public async Task Line_ends_and_sentences_with_no_position_are_not_garbage() =>
        Assert.Empty((await Devfw.ReadCapture("nmea", NoFix + Position + "\r\n\r\n")).Succeeded().Error);

    [Fact]
    public async Task A_failed_measurement_does_not_lose_the_others()
    {
        Outcome outcome = await Devfw.ReadCapture("sht3x", "BE EF 92 BE EF 92\nBE EF 00 BE EF 92\nBE EF 92 BE EF 92\n");
        Assert.Equal((1, 2), (outcome.ExitCode, outcome.Lines.Length));
        Assert.Matches("line 2: SHT3x: expected checksum 0x92", outcome.Error);
    }

    [Fact]
    public async Task A_fault_in_every_line_is_counted_and_not_listed()
    {
        Outcome outcome = await Devfw.ReadCapture("sht3x", string.Concat(Enumerable.Repeat("BE EF 00 BE EF 92\n", 500)));
        outcome.Failed(1, "500 warnings and errors in all");
        Assert.Equal(CappedNotes.Most + 1, outcome.Error.Count(character => character == '\n'));
    }

    [Fact]
    public async Task An_option_that_a_format_has_no_use_for_is_reported() =>
        Assert.Contains("--address has no effect", (await Devfw.ReadCapture("bme280", Bme280Dump, "--address", "0x77")).Succeeded().Error);

    [Fact]
    public async Task A_devices_text_reaches_no_output()
    {
        using var folder = new TemporaryFolder();
        const string Body = "GPGLL,1230,N,04530,E,101530,A,=1+1</text>&[red]";
        string capture = folder.Write("log", $"\u001B[2J\n${Body}*{Body.Aggregate(0, (sum, character) => sum ^ character):X2}\r\n{Position}");
        Outcome outcome = (await Devfw.Run("read", "nmea", "--capture", capture, "--format", "csv", "--trace", "--plot", folder.PathOf("a.svg"))).Succeeded();

        string all = outcome.Out + outcome.Error + System.Xml.Linq.XDocument.Load(folder.PathOf("a.svg")).Root.Value;
        Assert.Contains("GLL,,10:15:30Z,12.5,45.5", all);
        Assert.DoesNotMatch(@"\x1B|=1\+1|</text>", all);
    }

    [Fact]
    public async Task A_missing_file_is_named() => (await Devfw.Run("read", "bme280", "--capture", "absent.txt")).Failed(1, "absent.txt: no such file");

    private static string SpiRead(string address, string bytes) => $"{address}{string.Concat(bytes.Split(' ').Select(_ => " 00"))}/FF {bytes}";

    /// <summary>A number must agree to within one in its last given decimal.</summary>
    private static void AssertReadings(JsonArray expected, Outcome outcome)
    {
        JsonObject[] actual = outcome.Succeeded().Readings;
        Assert.Equal(expected.Count, actual.Length);
        foreach ((JsonNode wanted, JsonObject reading) in expected.Zip(actual))
        {
            foreach ((string key, JsonNode value) in wanted.AsObject())
            {
                Assert.Contains(key, reading.Select(field => field.Key));
                if (value?.GetValueKind() == JsonValueKind.Number)
                {
                    int decimals = ((decimal)value).Scale;
                    Assert.Equal((double)value, (double)reading[key], decimals == 0 ? 1e-9 : Math.Pow(10, -decimals));
                }
                else
                {
                    Assert.Equal(value?.ToJsonString(), reading[key]?.ToJsonString());
                }
            }
        }
    }
}
