using System.CommandLine;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal enum ProbeResult
{
    Absent,
    Present,
    UsedByKernel,
}

/// <summary>Finds the chips on an I2C bus. A probe is an address and a stop: no register is named, read or written.</summary>
internal sealed class ScanCommand : Command
{
    private const int PowerUpMilliseconds = 2000;

    private readonly Option<string> _bus = new("--i2c") { HelpName = "BUS", Description = "The bus to scan: 1 or /dev/i2c-1." };
    private readonly Option<bool> _simulated = new("--sim") { Description = "Scan a simulated bus with the sensors' models on it." };

    public ScanCommand(Terminal terminal)
        : base("scan", "Find the addresses that answer on an I2C bus, and name likely chips.")
    {
        Add(_bus);
        Add(_simulated);
        SetAction((parsed, cancellation) =>
        {
            Run(terminal, parsed.GetValue(_bus), parsed.GetValue(_simulated), cancellation);
            return Task.CompletedTask;
        });
    }

    public static void Scan(Terminal terminal, Func<int, ProbeResult> probe, CancellationToken cancellation)
    {
        List<string[]> rows = [];

        // I2C reserves the lowest and highest eight. Memory modules take a bare address from 0x30 to 0x37 as a command.
        foreach (int address in Enumerable.Range(0x08, 0x70).Where(address => address is < 0x30 or > 0x37))
        {
            cancellation.ThrowIfCancellationRequested();
            ProbeResult result = probe(address);
            if (result == ProbeResult.Present && address >> 4 == 0x5)
            {
                // One probe can lead an AT24RF08 to corrupt itself. A second prevents that, as Linux 2.6's i2c-core found.
                probe(address);
            }

            if (result != ProbeResult.Absent)
            {
                rows.Add([$"0x{address:X2}", LikelyAt(address) + (result == ProbeResult.UsedByKernel ? " (in use by a kernel driver; not probed)" : "")]);
            }
        }

        terminal.Note("0x30 to 0x37 were not probed: a probe there can change a memory module's EEPROM.");
        terminal.CreateConsole().WriteColumns(
            rows.Count > 0 ? [["Address", "Likely chips"], .. rows] : throw new IOException("No chip answered. Check the bus number, the wiring, the pull-up resistors and the power."),
            isHeading: row => row[0] == "Address");
    }

    private static void Run(Terminal terminal, string? bus, bool isSimulated, CancellationToken cancellation)
    {
        if (isSimulated == (bus != null))
        {
            throw new UsageException("Give either --i2c BUS, such as --i2c 1, or --sim.");
        }

        if (bus != null)
        {
            using var adapter = new LinuxI2cAdapter($"/dev/i2c-{OptionValues.I2cBus(bus)}");
            Scan(terminal, adapter.Probe, cancellation);
            return;
        }

        var clock = new VirtualClock();
        II2cTarget[] models = [.. Device.All.Select(device => device.CreateModel(device.Names[0], clock)).OfType<II2cTarget>()];
        clock.Wait(PowerUpMilliseconds);
        terminal.Note("Scanning a simulated bus.");
        Scan(terminal, address => models.Any(model => Answers(model, address)) ? ProbeResult.Present : ProbeResult.Absent, cancellation);
    }

    // Not through a connection, which makes an empty write into a read, as System.Device.I2c must.
    private static bool Answers(II2cTarget model, int address)
    {
        model.CatchUp();
        bool isAcknowledged = model.I2cStart(address, read: false);
        if (isAcknowledged)
        {
            model.I2cStop();
        }

        return isAcknowledged;
    }

    private static string LikelyAt(int address)
    {
        IEnumerable<Driver> byDefault = Driver.All.Where(driver => driver.BusTrait("I2c", "Address") == address);
        IEnumerable<Driver> byWiring = Device.All.Where(device => device.I2cAddresses.Contains(address)).Select(device => device.Driver);
        IEnumerable<Driver> others = I2cWiring.All.Where(wiring => wiring.Allows(address)).Select(wiring => wiring.Driver);
        return string.Join(", ", byDefault.Union(byWiring).Union(others).Select(driver => driver.Name).DefaultIfEmpty("unknown"));
    }
}
