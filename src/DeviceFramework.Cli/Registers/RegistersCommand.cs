using System.CommandLine;
using DeviceFramework.Captures;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed class RegistersCommand : Command
{
    private const int PowerUpMilliseconds = 2000;

    private readonly Argument<string> _device = new("DEVICE") { Description = "A chip with registers that 'devfw list' shows, such as bme280." };
    private readonly Option<string> _capture = SourceOptions.Text("--capture", "FILE", "Decode an i2cdump table; - is standard input.");
    private readonly Option<string> _i2c = SourceOptions.Text("--i2c", "BUS[:ADDRESS]", "Read over I2C: 1 or 1:0x77.");
    private readonly Option<string> _spi = SourceOptions.Text("--spi", "BUS.CS", "Read over SPI: 0.0.");
    private readonly Option<bool> _sim = new("--sim") { Description = "Read a sensor's model, as it is after power-up." };

    public RegistersCommand(Terminal terminal)
        : base("registers", "Show a chip's registers, decoded by field. Nothing is written to the chip.")
    {
        Add(_device);
        foreach (Option source in Sources)
        {
            Add(source);
        }

        SetAction((parsed, _) =>
        {
            Run(parsed, terminal);
            return Task.CompletedTask;
        });
    }

    private Option[] Sources => [_capture, _i2c, _spi, _sim];

    private static IEnumerable<string[]> Rows(NamedRegister register, int value, int bytes, Summaries summaries) =>
    [
        [register.Name, $"0x{register.Address:X2}", "0x" + value.ToString($"X{2 * bytes}", null), ""],
        .. register.Fields.Select(field => new[] { "  " + field.Name, $"[{field.Bits}]", $"{field.In(value)}", Meaning(field, summaries) }),
    ];

    private static string Meaning(RegisterField field, Summaries summaries) => (field.IsFlag ? "If 1: " : "") + summaries.Of(field.Constant);

    private static void Require(Driver driver, string bus, Option option)
    {
        if (!driver.Has(bus) || driver.Logic.GetNestedType(bus + "Dialect") != null)
        {
            throw new UsageException($"The registers of {driver.Name} cannot be read with {option.Name}.");
        }
    }

    private static Dictionary<int, int> FromModel(Driver driver, string name, NamedRegister[] registers)
    {
        Device device = Device.For(driver) ?? throw new UsageException($"--sim is for sensors, and {driver.Name} is not one.");
        var clock = new VirtualClock();
        using var connection = new SimulatedI2cConnection((II2cTarget)device.CreateModel(device.Names.First(own => Words.Match(own, name)), clock));
        clock.Wait(PowerUpMilliseconds);
        return RegisterValues.FromChip(connection, new RegisterWire(driver, "I2c"), registers);
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        Driver driver = Driver.Named(parsed.GetRequiredValue(_device));
        NamedRegister[] registers = NamedRegister.AllOf(driver);
        if (registers.Length == 0)
        {
            throw new UsageException($"{driver.Name} has no named registers.");
        }

        Dictionary<int, int> values = Read(parsed, terminal, driver, registers);
        if (Device.For(driver)?.PageRegister is { } page && values.GetValueOrDefault(page) != 0)
        {
            throw new InvalidDataException($"The chip shows page {values[page]}, and only the registers of page 0 have names.");
        }

        var summaries = new Summaries(driver);
        int bytes = new RegisterWire(driver, "I2c").RegisterBytes;
        string[][] rows = [.. registers.Where(register => values.ContainsKey(register.Address)).SelectMany(register => Rows(register, values[register.Address], bytes, summaries))];
        if (rows.Length == 0)
        {
            throw new InvalidDataException($"The table has none of the registers of {driver.Name}.");
        }

        terminal.CreateConsole().WriteColumns([["Register", "Place", "Value", "Meaning"], .. rows], isHeading: row => row[1] == "Place");
        if (registers.Where(register => !values.ContainsKey(register.Address)).Select(register => register.Name).ToArray() is [_, ..] missing)
        {
            terminal.Note($"{(parsed.GetValue(_capture) == null ? "Not read" : "Not in the table")}: {string.Join(", ", missing)}.");
        }
    }

    private Dictionary<int, int> Read(ParseResult parsed, Terminal terminal, Driver driver, NamedRegister[] registers)
    {
        SourceOptions.OneOf(parsed, Sources);
        if (parsed.GetValue(_capture) is { } path)
        {
            using Capture capture = SourceOptions.OpenCapture(path != "" ? path : throw new UsageException("--capture needs FILE."), terminal);
            return RegisterValues.FromDump(capture, new RegisterWire(driver, "I2c"));
        }

        if (parsed.GetValue(_i2c) is { } i2c)
        {
            Require(driver, "I2c", _i2c);
            (int bus, int? address) = OptionValues.I2c(i2c);
            using var connection = new I2cConnection(bus, address ?? -1);
            connection.UseDefaults(driver.BusTrait("I2c", "Address") ?? -1);
            return RegisterValues.FromChip(connection, new RegisterWire(driver, "I2c"), registers);
        }

        if (parsed.GetValue(_spi) is { } spi)
        {
            Require(driver, "Spi", _spi);
            (int bus, int chipSelect) = OptionValues.Spi(spi);
            using var connection = new SpiConnection(bus, chipSelect);
            connection.UseDefaults(driver.BusTrait("Spi", "ClockMode") ?? 0, driver.BusTrait("Spi", "MaxHertz") ?? 1_000_000);
            return RegisterValues.FromChip(connection, new RegisterWire(driver, "Spi"), registers);
        }

        terminal.Note($"Reading a simulated {driver.Name}.");
        return FromModel(driver, parsed.GetRequiredValue(_device), registers);
    }
}
