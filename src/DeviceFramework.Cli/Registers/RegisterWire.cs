namespace DeviceFramework.Cli;

/// <summary>How a driver's registers look on one bus, from its traits.</summary>
internal sealed class RegisterWire(Driver driver, string bus)
{
    public int RegisterBytes => Trait(nameof(RegisterBytes)) as int? ?? 1;

    public int AddressBytes => Trait(nameof(AddressBytes)) as int? ?? 1;

    /// <summary>The value of a register from its bytes, in the order that they moved.</summary>
    public int ValueOf(IEnumerable<byte> bytes) => (Trait("LowByteFirst") is true ? bytes.Reverse() : bytes).Aggregate(0, (value, next) => (value << 8) | next);

    /// <summary>Reads one register in one transfer.</summary>
    public int Read(IExchanging connection, int address)
    {
        int flagged = (address | Flag("ReadFlag") | (RegisterBytes > 1 ? Flag("BurstFlag") : 0)) & ~Flag("WriteFlag");
        byte[] request = [.. Enumerable.Range(0, AddressBytes).Select(index => (byte)(flagged >> (8 * index)))];
        if (Trait("AddressLowByteFirst") is not true)
        {
            Array.Reverse(request);
        }

        byte[] answer = new byte[RegisterBytes];
        connection.WriteRead(request, 0, request.Length, answer, 0, answer.Length);
        return ValueOf(answer);
    }

    private int Flag(string name) => Trait(name) as int? ?? 0;

    private object? Trait(string name) => Driver.Constant(driver.Traits?.GetNestedType(bus), name) ?? Driver.Constant(driver.Traits, name);
}
