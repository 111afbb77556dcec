namespace DeviceFramework.Cli.Tests;

public class CatalogueTests
{
    public static TheoryData<string> Families => new(Directory.GetDirectories(Repository.PathOf("drivers"))
        .Where(folder => Directory.EnumerateFiles(folder, "*.csproj").Any()).Select(folder => Path.GetFileName(folder).ToLowerInvariant()));

    [Theory]
    [MemberData(nameof(Families))]
    public async Task Every_family_is_listed_and_described(string name)
    {
        Assert.Contains((await Devfw.Run("list")).Succeeded().Lines, line => line.StartsWith(name + " ", StringComparison.Ordinal) && line.EndsWith('.'));
        string description = (await Devfw.Run("describe", name)).Succeeded().Out;
        Assert.All(["Buses", "Operations"], heading => Assert.Contains(heading, description));
    }

    [Fact]
    public async Task A_description_has_buses_modes_operations_and_traits()
    {
        string description = (await Devfw.Run("describe", "bmp280")).Succeeded().Out;
        Assert.All(
            ["I2c +Address=0x76", "Spi +ReadFlag=0x80", @"forced \(initial\)", @"void SetFilter\(Filter filter\)\s+Sets", @"filter +off \| x2", @"standby +0\.5ms \| 10ms", "Id=0xD0", "```mermaid"],
            pattern => Assert.Matches(pattern, description));
        Assert.DoesNotContain("Initialize", description);
    }

    [Fact]
    public async Task The_diagram_shows_that_modems_change_through_sleep_and_the_manual_has_it()
    {
        string[] lines = (await Devfw.Run("describe", "sx127x", "--diagram")).Succeeded().Lines;
        Assert.Equal(["stateDiagram-v2", "[*] --> LoRa", "Sleep --> Fsk", "Sleep --> LoRa", "Fsk --> Sleep", "LoRa --> Sleep"], lines.Select(line => line.Trim()));
        Assert.Contains(string.Join('\n', lines), File.ReadAllText(Repository.PathOf("docs/tool.md")));
    }

    [Fact]
    public async Task A_misspelt_driver_gets_a_suggestion() => (await Devfw.Run("describe", "sx1276")).Failed(2, "Did you mean 'sx127x'?");

    [Fact]
    public async Task A_scan_names_likely_chips_even_those_that_refuse_a_read()
    {
        string found = (await Devfw.Run("scan", "--sim")).Succeeded().Out;
        Assert.All(["0x44 +sht3x", "0x62 +scd4x", "0x68 +ds3231, mpu6050", "0x76 +bme280"], pattern => Assert.Matches(pattern, found));
    }

    [Fact]
    public void A_scan_leaves_out_the_addresses_where_a_probe_is_a_command()
    {
        using StringWriter output = new();
        List<int> probed = [];
        ScanCommand.Scan(new Terminal(output, TextWriter.Null), Probe, TestContext.Current.CancellationToken);

        Assert.Equal((0x08, 0x77), (probed.Min(), probed.Max()));
        Assert.DoesNotContain(probed, address => address is >= 0x30 and <= 0x37);
        Assert.Equal(2, probed.Count(address => address == 0x50));
        Assert.Matches(@"0x0B +unknown\s+0x50 +at24c\s+0x77 +bme280, tca9548a.*kernel", output.ToString());

        ProbeResult Probe(int address)
        {
            probed.Add(address);
            return address switch { 0x0B or 0x50 => ProbeResult.Present, 0x77 => ProbeResult.UsedByKernel, _ => ProbeResult.Absent };
        }
    }

    [Fact]
    public async Task A_scan_needs_a_bus_that_exists()
    {
        (await Devfw.Run("scan")).Failed(2, "--i2c BUS");
        (await Devfw.Run("scan", "--i2c", "/dev/i2c-999")).Failed(1, OperatingSystem.IsLinux() ? "/dev/i2c-999 does not exist" : "needs Linux");
    }
}
