using DeviceFramework.Captures;

namespace DeviceFramework.Cli;

/// <summary>Gets the values of a chip's registers, by address, without starting its driver.</summary>
internal static class RegisterValues
{
    /// <summary>Reads those that are safe to read, and writes none.</summary>
    public static Dictionary<int, int> FromChip(IExchanging connection, RegisterWire wire, IEnumerable<NamedRegister> registers) =>
        registers.Where(register => register.IsSafeToRead).ToDictionary(register => register.Address, register => wire.Read(connection, register.Address));

    /// <summary>Takes the last i2cdump table of a capture.</summary>
    public static Dictionary<int, int> FromDump(Capture capture, RegisterWire wire)
    {
        RegisterDump dump = (capture.Format == CaptureFormat.I2cDump ? capture.ReadTransfers().OfType<RegisterDump>().LastOrDefault() : null)
            ?? throw new InvalidDataException($"{capture.Name}: this is not an i2cdump table. Make one with: i2cdump -y BUS ADDRESS {(wire.RegisterBytes == 1 ? "b" : "w")}");
        if (wire.RegisterBytes > (dump.HasWords ? 2 : 1))
        {
            throw new InvalidDataException(
                $"{capture.Name}: the table's cells are narrower than this chip's registers, of {8 * wire.RegisterBytes} bits. Dump it in word mode: i2cdump -y BUS ADDRESS w");
        }

        // A word's low byte came first on the bus.
        return dump.Cells.Index().Where(cell => cell.Item != null)
            .ToDictionary(cell => cell.Index, cell => wire.ValueOf(new[] { (byte)cell.Item!.Value, (byte)(cell.Item.Value >> 8) }.Take(wire.RegisterBytes)));
    }
}
