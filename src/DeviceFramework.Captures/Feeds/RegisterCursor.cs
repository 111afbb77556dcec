namespace DeviceFramework.Captures;

/// <summary>One byte of one register. Its slot is the address times the register's width, plus the byte's place in it.</summary>
internal readonly record struct RegisterByte(int Slot, byte Value);

/// <summary>Follows a chip's address pointer through transfers, to tell which register each byte belongs to.</summary>
internal sealed class RegisterCursor(RegisterMap map)
{
    public const int Nowhere = -1;

    private int _address = Nowhere;
    private bool _isBurst;
    private int _page;

    public bool IsSpiRead(byte first) => (first & map.SpiReadFlag) != 0;

    /// <summary>Takes an address and any data after it.</summary>
    public List<RegisterByte> Write(ReadOnlySpan<byte> data, bool isSpi)
    {
        var written = new List<RegisterByte>();
        if (data.IsEmpty)
        {
            return written;
        }

        _address = isSpi ? map.SpiRegister!(data[0]) & 0xFF : data[0];
        _isBurst = !isSpi || (data[0] & map.SpiBurstFlag) == map.SpiBurstFlag;
        for (int i = 1; i < data.Length; i++)
        {
            _page = _address == map.PageRegister ? data[i] : _page;
            Add(written, SlotOf(i - 1), data[i]);
        }

        return written;
    }

    public List<RegisterByte> Read(ReadOnlySpan<byte> data)
    {
        var read = new List<RegisterByte>();
        for (int i = 0; i < data.Length; i++)
        {
            Add(read, SlotOf(i), data[i]);
        }

        return read;
    }

    /// <summary>The slot of a transfer's next data byte, which is its <paramref name="index"/>th.</summary>
    public int SlotOf(int index)
    {
        int address = _address;
        if (address is Nowhere or > 0xFF)
        {
            return Nowhere;
        }

        if (map.RegisterBytes > 1)
        {
            return index < map.RegisterBytes && _page == 0 ? (address * map.RegisterBytes) + index : Nowhere;
        }

        _address += _isBurst && !map.Fifo.Contains(address) ? 1 : 0;
        return _page == 0 ? address : Nowhere;
    }

    private static void Add(List<RegisterByte> bytes, int slot, byte value)
    {
        if (slot != Nowhere)
        {
            bytes.Add(new RegisterByte(slot, value));
        }
    }
}
