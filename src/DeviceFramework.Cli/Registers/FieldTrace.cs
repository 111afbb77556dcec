namespace DeviceFramework.Cli;

/// <summary>A policy that names the fields that each write changed, from the values that it has seen move.</summary>
internal sealed class FieldTrace(Driver driver, Action<string>? note)
{
    private readonly Dictionary<int, NamedRegister> _registers = note == null ? [] : NamedRegister.AllOf(driver).ToDictionary(register => register.Address);
    private readonly RegisterWire _wire = new(driver, "I2c");
    private readonly int? _pageRegister = Device.For(driver)?.PageRegister;
    private readonly Dictionary<int, int> _seen = [];
    private int? _address;

    public void BeforeRegisterAccess(int address, string? name) => _address = address;

    public void AfterTransfer(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        if (note == null || _address is not { } first)
        {
            return;
        }

        _address = null;

        // A dialect's frame starts with something other than the address.
        if (write == null || writeCount < _wire.AddressBytes || (write[writeOffset + _wire.AddressBytes - 1] & 0x3F) != (first & 0x3F))
        {
            return;
        }

        if (_registers.GetValueOrDefault(first) is { IsFifo: true })
        {
            return;
        }

        IEnumerable<byte> data = read?.Skip(readOffset).Take(readCount) ?? write.Skip(writeOffset).Take(writeCount).Skip(_wire.AddressBytes);
        foreach ((int index, byte[] bytes) in data.Chunk(_wire.RegisterBytes).Index())
        {
            See(first + index, _wire.ValueOf(bytes), isWrite: read == null);
        }
    }

    private void See(int address, int value, bool isWrite)
    {
        if (_pageRegister is { } page && address != page && _seen.GetValueOrDefault(page) != 0)
        {
            return;
        }

        int? old = _seen.TryGetValue(address, out int known) ? known : null;
        _seen[address] = value;
        if (!isWrite || !_registers.TryGetValue(address, out NamedRegister? register))
        {
            return;
        }

        string[] changes =
        [
            .. register.Fields.Where(field => old == null || field.In(old.Value) != field.In(value))
                .Select(field => old == null ? $"{field.Name} = {field.In(value)}" : $"{field.Name} {field.In(old.Value)} -> {field.In(value)}"),
        ];
        if (changes.Length > 0)
        {
            note!($"    {register.Name}: {string.Join(", ", changes)}");
        }
    }
}
