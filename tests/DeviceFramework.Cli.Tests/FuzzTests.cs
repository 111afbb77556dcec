using System.Text;

namespace DeviceFramework.Cli.Tests;

/// <summary>Whatever is typed or given as a file, the tool reads it or says what is wrong. Every case is seeded.</summary>
public class FuzzTests
{
    private static readonly string[] Values = ["0", "1", "-1", "7", "0.5", "400", "2000", "1e30", "2147483647", "-2147483648", "on", "now", "1999-01-01T00:00:00", ""];

    public static TheoryData<string> Sensors => new(Device.All.Where(device => Setting.AllOf(device.Driver).Any()).Select(device => device.Driver.Name));

    [Theory]
    [InlineData("/dev/i2c-1:0x76")]
    [InlineData("118")]
    [InlineData("/dev/spidev0.1")]
    [InlineData("[::1]:5000")]
    [InlineData("12.5 min")]
    [InlineData("rate=12.5Hz,on")]
    [InlineData("interrupts=single-tap+free-fall,none")]
    [InlineData("offsets=0.5,-1,1e-2")]
    public void An_options_value_is_parsed_or_refused(string clean)
    {
        Driver driver = Driver.All.Single(driver => driver.Name == "adxl345");
        Func<string, object>[] parsers =
        [
            text => OptionValues.I2c(text), text => OptionValues.I2cBus(text), text => OptionValues.Address(text), text => OptionValues.Spi(text),
            text => OptionValues.Network("--tcp", text), text => OptionValues.Interval(text), text => Setting.Parse(driver, null, text),
        ];
        var random = new Random(1);
        Exception[] failures = [.. Enumerable.Range(0, 100).Select(_ => Mutated(clean, random)).SelectMany(text => parsers.Select(parse => Record.Exception(() => parse(text))))];

        Assert.Contains(null, failures);
        Assert.All(failures.OfType<Exception>(), failure => Assert.IsType<UsageException>(failure));
    }

    [Theory]
    [MemberData(nameof(Sensors))]
    public async Task A_setting_is_applied_or_refused_in_words(string name)
    {
        var random = new Random(2);
        foreach (Setting setting in Setting.AllOf(Driver.All.Single(driver => driver.Name == name)).SelectMany(setting => Enumerable.Repeat(setting, 6)))
        {
            IEnumerable<string> values = setting.Parameters.Select(parameter => parameter.ParameterType).Select(type =>
                random.GetItems(type.IsEnum ? [.. Choice.AllOf(type).Select(choice => choice.Spelling)] : type == typeof(bool) ? ["on", "off"] : Values, 1)[0]);
            string typed = $"{setting.Name}={string.Join(',', values)}";
            string[] mode = setting.Mode == null ? [] : ["--mode", setting.Mode.TypedName];
            Outcome outcome = await Devfw.Run(["read", name, "--sim", "--count", "1", "--set", typed, .. mode]);

            Assert.True(outcome.ExitCode is 0 or 2, $"{typed}: {outcome.Error}");
            Assert.DoesNotMatch("Exception|Parameter|Specified argument", outcome.Error);
        }
    }

    [Fact]
    public async Task A_damaged_capture_is_read_or_refused_in_words()
    {
        var random = new Random(3);
        HashSet<int> exitCodes = [];
        foreach ((string command, string capture, _) in CaptureTests.Cases.SelectMany(row => Enumerable.Repeat(row.Data, 10)))
        {
            Outcome outcome = await Devfw.ReadCapture(command.Split(' ')[0], Mutated(capture, random), command.Split(' ')[1..]);
            Assert.DoesNotContain("Exception", outcome.Error);
            Assert.True(outcome.ExitCode == 0 ? outcome.Readings.Length > 0 : outcome.Error.Contains("error: ", StringComparison.Ordinal), $"{command}: {outcome}");
            exitCodes.Add(outcome.ExitCode);
        }

        Assert.Equal([0, 1], exitCodes.Order());
    }

    private static string Mutated(string clean, Random random) => Encoding.Latin1.GetString(Sample.Mutate(Encoding.Latin1.GetBytes(clean), random));
}
