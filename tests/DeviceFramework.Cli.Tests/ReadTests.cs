using System.Globalization;
using System.Xml.Linq;

namespace DeviceFramework.Cli.Tests;

/// <summary>The options of devfw read, on the models.</summary>
public sealed class ReadTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> Names => new(Device.All.SelectMany(device => device.Names));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_driver_with_a_reading_can_be_read() =>
        Assert.All(Driver.All.Where(driver => driver.Logic.GetNestedType("Reading") != null), driver => Assert.NotNull(Device.For(driver)));

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_device_reads_in_every_mode_that_it_offers(string name)
    {
        IEnumerable<string[]> modes = Device.All.Single(device => device.IsNamed(name)).Driver.Modes
            .Where(mode => mode.Type.GetMethods().Any(method => method.Name == "Read")).Select(mode => new[] { "--mode", mode.TypedName });
        foreach (string[] mode in modes.Prepend([]))
        {
            Outcome outcome = (await Devfw.Run(["read", name, "--sim", "--count", "3", "--format", "json", .. mode])).Succeeded();
            Assert.Equal(3, outcome.Readings.Count(reading => reading.Count(field => field.Value != null) > 1));
            Assert.Equal($"Reading a simulated {name}.", outcome.Error.Trim());
        }
    }

    [Theory]
    [InlineData("bme820 --sim", "Did you mean 'bme280'?")]
    [InlineData("ssd1306 --sim", "not a sensor")]
    [InlineData("bme280", "exactly one of")]
    [InlineData("bme280 --sim --i2c 1", "exactly one of")]
    [InlineData("bme280 --sim --mode nromal", "Did you mean 'normal'?")]
    [InlineData("bme280 --sim --mode sleep", "no readings in mode sleep")]
    [InlineData("bme280 --sim --set fliter=x2", "Did you mean 'filter'?")]
    [InlineData("bme280 --sim --set filter=x3", "off, x2, x4")]
    [InlineData("bme280 --sim --set filter", "--set filter=VALUE")]
    [InlineData("bme280 --sim --set oversampling=x1,x2", "TEMPERATURE,PRESSURE,HUMIDITY")]
    [InlineData("ads1115 --sim --set rate=7", "data rate must be one of")]
    [InlineData("bme280 --sim --set standby=10min", "Choose from: 0.5ms, 10ms")]
    [InlineData("ina219 --sim --set shunt-ohms=0", "above 0")]
    [InlineData("ina219 --sim --set shunt-ohms=0,1", "a number")]
    [InlineData("mpu6050 --sim --set wake-rate=5", "--mode cycle")]
    [InlineData("mpu6050 --capture x --mode fifo", "cannot be read in mode fifo")]
    [InlineData("bme280 --sim --count 0", "at least 1")]
    [InlineData("bme280 --sim --count many", "many")]
    [InlineData("bme280 --sim --format jsno", "Did you mean 'json'?")]
    [InlineData("bme280 --sim --interval soon", "100ms")]
    [InlineData("bme280 --sim --plot a.jpg", ".svg or .png")]
    [InlineData("bme280 --capture a.svg --plot a.svg", "would overwrite")]
    [InlineData("bme280 --sim --decoder i2c", "does not go with --sim")]
    [InlineData("bme280 --sim --cuont 1", "Did you mean '--count'?")]
    [InlineData("bme280 --serial x", "It has I2C, SPI")]
    [InlineData("bme280 --i2c 999:76", "Write 0x76 if it is hex")]
    [InlineData("bme280 --i2c 999:0xEC", "7-bit")]
    [InlineData("bme280 --spi 0", "BUS.CS")]
    [InlineData("pms5003 --tcp localhost", "HOST:PORT")]
    public async Task Wrong_usage_says_what_to_type(string command, string advice)
    {
        Outcome outcome = await Devfw.Run(["read", .. command.Split(' ')]);
        outcome.Failed(2, advice);
    }

    // The bytes are the datasheets'.
    [Theory]
    [InlineData("bme280 --set filter=16 --set standby=1000ms", "W F5 B0")]
    [InlineData("BME280 --set Oversampling=X2,x16,skipped --mode Normal", "W F4 57")]
    [InlineData("sht3x --set heater=on", "W 30 6D")]
    [InlineData("sht3x --set rate=hertz10 --mode periodic", "W 27 37")]
    [InlineData("sht3x --set rate=10 --mode periodic", "W 27 37")]
    [InlineData("adxl345 --set rate=12.50hz", "W 2C 07")]
    [InlineData("adxl345 --set interrupts=single-tap+free-fall,none", "W 2E 44")]
    [InlineData("ds3231 --set time=2025-12-31T23:59:00Z", "W 00 00 59 23 03 31 12 25")]
    [InlineData("mpu6050 --mode cycle --set wake-rate=40", "W 6C C7")]
    public async Task A_setting_reaches_the_chip_and_the_trace_shows_it(string command, string transfer) =>
        Assert.Contains(transfer, (await Devfw.Run(["read", .. command.Split(' '), "--sim", "--count", "1", "--trace"])).Succeeded().Error);

    [Fact]
    public async Task Csv_is_the_same_in_any_culture_and_leaves_an_absent_value_empty()
    {
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        string[] lines = (await Devfw.Run("read", "bmp280", "--sim", "--count", "1", "--format", "csv")).Succeeded().Lines;
        Assert.Equal("timestamp,celsius,pascals,humidityPercent", lines[0]);
        Assert.Matches(@"^\d{4}-\d\d-\d\dT[\d:.]+Z,21\.\d+,1013\d\d\.\d+,$", Assert.Single(lines[1..]));
    }

    // Scripts depend on the keys, which follow the drivers' names.
    [Fact]
    public async Task The_keys_are_those_in_the_manual()
    {
        string[] manual = File.ReadAllLines(Repository.PathOf("docs/tool.md"));
        foreach (string name in Device.All.Select(device => device.Driver.Name))
        {
            Outcome outcome = (await Devfw.Run("read", name, "--sim", "--count", "1", "--format", "json")).Succeeded();
            string row = manual.Single(line => line.StartsWith('|') && line.Split('|')[1].Contains($"`{name}`", StringComparison.Ordinal));
            Assert.Equal(row.Split('|')[2].Trim(), string.Join(' ', outcome.Readings[0].Skip(1).Select(field => $"`{field.Key}`")));
        }
    }

    [Fact]
    public void Every_choice_that_describe_shows_means_itself() => Assert.All(
        Device.All.SelectMany(device => Setting.AllOf(device.Driver)).SelectMany(setting => setting.Parameters).Select(parameter => parameter.ParameterType).Where(type => type.IsEnum),
        type => Assert.All(Choice.AllOf(type), choice => Assert.Equal(choice.Value, Choice.Parse(type, "", choice.Spelling))));

    [Theory]
    [InlineData("bme280", "250ms", 500)]
    [InlineData("mpu6050 --mode fifo", "0.2", 400)]
    public async Task Readings_come_at_the_interval(string command, string interval, int milliseconds)
    {
        Outcome outcome = await Devfw.Run(["read", .. command.Split(' '), "--sim", "--count", "4", "--interval", interval, "--format", "json"]);
        DateTime[] times = [.. outcome.Succeeded().Readings.Select(reading => (DateTime)reading["timestamp"])];
        Assert.Equal(milliseconds, (times[3] - times[1]).TotalMilliseconds, tolerance: 15);
    }

    [Theory]
    [InlineData("bme280")]
    [InlineData("pms5003")]
    [InlineData("nmea")]
    public async Task A_recording_replays_and_exports(string device)
    {
        string path = _folder.PathOf("recording");
        Outcome live = (await Devfw.Run("read", device, "--sim", "--count", "3", "--format", "csv", "--record", path)).Succeeded();
        Outcome replayed = (await Devfw.Run("read", device, "--replay", path, "--format", "csv")).Succeeded();

        Assert.Equal(live.Lines.Select(line => line.Split(',', 2)[1]), replayed.Lines[..4]);
        Assert.Contains("$enddefinitions", (await Devfw.Run("vcd", path)).Succeeded().Out);
        (await Devfw.Run("read", "sht3x", "--replay", path)).Failed(1, path);
    }

    [Fact]
    public async Task A_plot_has_every_number_in_it()
    {
        (await Devfw.Run("read", "bme280", "--sim", "--count", "5", "--plot", _folder.PathOf("a.svg"))).Succeeded();
        (await Devfw.Run("read", "bme280", "--sim", "--count", "1", "--plot", _folder.PathOf("a.PNG"))).Succeeded();

        string text = XDocument.Load(_folder.PathOf("a.svg")).Root.Value;
        Assert.All(["bme280", "celsius", "pascals", "humidityPercent", "seconds"], label => Assert.Contains(label, text));
        Assert.Equal("89 50 4E 47", Hex.Text(File.ReadAllBytes(_folder.PathOf("a.PNG")).AsSpan(0, 4)));
    }

    [Fact]
    public void A_long_series_is_thinned_but_keeps_its_spikes()
    {
        var series = new Series();
        for (int i = 0; i < 100_000; i++)
        {
            series.Add(i, i == 777 ? 9 : i == 90_001 ? -9 : i % 2);
        }

        Assert.InRange(series.Points.Count(), Series.MostPoints / 2, Series.MostPoints + 2);
        Assert.Equal([(777.0, 9.0), (90_001.0, -9.0)], series.Points.Where(point => Math.Abs(point.Y) > 1));
        Assert.Equal(series.Points.Order(), series.Points);
    }
}
