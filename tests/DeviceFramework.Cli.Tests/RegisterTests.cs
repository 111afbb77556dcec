using System.Text.RegularExpressions;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli.Tests;

public sealed class RegisterTests : IDisposable
{
    private const string ByteHeading = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\n";

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> Chips => [.. Driver.All.Where(driver => NamedRegister.AllOf(driver).Length > 0).Select(driver => driver.Name)];

    public void Dispose() => _folder.Dispose();

    // Tables 20 to 28 of the datasheet: humidity x16, temperature x2, pressure x8, normal mode, 1000 ms, filter 16.
    [Fact]
    public async Task A_dump_is_decoded_by_field()
    {
        string dump = _folder.Write("dump", ByteHeading + "f0: 00 00 05 00 53 b0 00 80 00 00 80 00 00 80 00 00\n");

        Outcome outcome = (await Devfw.Run("registers", "bme280", "--capture", dump)).Succeeded();

        AssertRows(
            outcome,
            "HumidityOversampling [2:0] 5", "CtrlMeas 0xF4 0x53", "TemperatureOversampling [7:5] 2", "PressureOversampling [4:2] 4", "Mode [1:0] 3", "Standby [7:5] 5", "Filter [4:2] 4");
        Assert.Contains("Not in the table: Calib00, Id", outcome.Error);
    }

    [Fact]
    public void A_register_in_two_lists_has_each_field_once() => Assert.Equal(
        ["TemperatureOversampling", "PressureOversampling", "Mode"],
        NamedRegister.AllOf(Driver.Named("bme280")).Single(register => register.Name == "CtrlMeas").Fields.Select(field => field.Name));

    // The configuration after a reset is 0x399F, and i2cdump swaps a word's bytes.
    [Fact]
    public async Task A_dump_of_words_is_put_in_the_chips_byte_order()
    {
        string dump = _folder.Write("dump", "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: 9f39 0000 0000 0000 0000 0000 0000 0000\n");

        AssertRows((await Devfw.Run("registers", "ina219", "--capture", dump)).Succeeded(), "Configuration 0x00 0x399F", "Gain [12:11] 3", "BusSampling [10:7] 3", "Mode [2:0] 7");
    }

    [Fact]
    public async Task A_live_chip_is_shown_as_it_is()
    {
        Outcome outcome = (await Devfw.Run("registers", "mpu6050", "--sim")).Succeeded();

        AssertRows(outcome, "PowerManagement1 0x6B 0x40", "Sleep [6] 1");
        Assert.Matches("Not read: .*InterruptStatus.*FifoData", outcome.Error);
    }

    // Reading the result would release a latched alert.
    [Fact]
    public void A_live_chip_is_not_written_and_its_result_is_not_read()
    {
        Driver driver = Driver.Named("ads1115");
        var bus = new SimulatedI2cConnection(new Ads1115Model());
        TransferLog log = bus.StartLog();

        RegisterValues.FromChip(bus, new RegisterWire(driver, "I2c"), NamedRegister.AllOf(driver));

        Assert.Equal(["W 01 R 85 83"], log.ToLines());
    }

    [Fact]
    public void On_SPI_the_address_has_the_read_flag()
    {
        Driver driver = Driver.Named("adxl345");
        var bus = new SimulatedSpiConnection(new Adxl345Model());
        bus.UseDefaults(clockMode: 3);

        Assert.Equal(0xE5, new RegisterWire(driver, "Spi").Read(bus, 0x00));
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void Every_chip_with_registers_has_fields(string chip) => Assert.Contains(NamedRegister.AllOf(Driver.Named(chip)), register => register.Fields.Length > 0);

    [Theory]
    [InlineData("ina219", ByteHeading + "00: 39 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n", "word mode")]
    [InlineData("bme280", ByteHeading + "00: 39 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n", "none of the registers")]
    [InlineData("bno055", ByteHeading + "00: 00 00 00 00 00 00 00 01 00 00 00 00 00 00 00 00\n", "page 1")]
    [InlineData("bme280", "42 4d 00 1c\n", "not an i2cdump table")]
    public async Task An_unfit_dump_is_refused(string chip, string text, string cause) =>
        (await Devfw.Run("registers", chip, "--capture", _folder.Write("dump", text))).Failed(1, cause);

    [Theory]
    [InlineData("bme280", "exactly one of")]
    [InlineData("bme280 --sim --i2c 1", "exactly one of")]
    [InlineData("bme28 --sim", "Did you mean 'bme280'?")]
    [InlineData("sht3x --sim", "no named registers")]
    [InlineData("ina219 --spi 0.0", "cannot be read with --spi")]
    [InlineData("mcp23017 --spi 0.0", "cannot be read with --spi")]
    public async Task Wrong_usage_is_explained(string arguments, string cause) => (await Devfw.Run(["registers", .. arguments.Split(' ')])).Failed(2, cause);

    [Fact]
    public async Task A_trace_names_the_fields_that_a_write_changed()
    {
        string trace = (await Devfw.Run("read", "ina219", "--sim", "--count", "1", "--mode", "continuous", "--trace")).Succeeded().Error;

        Assert.Contains("Configuration: BusRange32Volts = 1, Gain = 3,", trace);
        Assert.Matches(@"W 00 39 9F\r?\n +Configuration: Mode 3 -> 7\r?\n", trace);
    }

    private static void AssertRows(Outcome outcome, params string[] rows) =>
        Assert.All(rows, row => Assert.Contains(outcome.Lines, line => Regex.Replace(line + " ", " +", " ").TrimStart().StartsWith(row + " ", StringComparison.Ordinal)));
}
