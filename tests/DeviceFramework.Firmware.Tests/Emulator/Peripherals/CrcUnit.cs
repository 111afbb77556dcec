namespace DeviceFramework.Firmware.Tests;

/// <summary>The CRC unit, which the firmware uses for assemblies and for Wire Protocol.</summary>
internal sealed class CrcUnit : Peripheral
{
    private const int Data = 0x00;
    private const int Control = 0x08;
    private const int Initial = 0x10;
    private const int Polynomial = 0x14;

    public CrcUnit(Machine machine)
        : base(machine, 0x4002_3000)
    {
        this[Data] = this[Initial] = uint.MaxValue;
        this[Polynomial] = 0x04C1_1DB7;
    }

    public override uint Read(int offset) => offset == Data && IsSet(this[Control], 7) ? Reverse(this[Data], 32) : this[offset];

    public override void Write(int offset, uint value, int bytes)
    {
        if (offset == Data)
        {
            Add(Field(this[Control], 5, 2) == 0 ? value : Reverse(value, 8 * bytes), 8 * bytes);
            return;
        }

        base.Write(offset, value, bytes);
        if (offset == Initial || (offset == Control && IsSet(value, 0)))
        {
            this[Data] = this[Initial];
            this[Control] &= ~1u;
        }
    }

    private static uint Reverse(uint value, int bits)
    {
        uint reversed = 0;
        for (int i = 0; i < bits; i++)
        {
            reversed = (reversed << 1) | ((value >> i) & 1);
        }

        return reversed;
    }

    private void Add(uint value, int bits)
    {
        uint crc = this[Data] ^ (value << (32 - bits));
        for (int i = 0; i < bits; i++)
        {
            crc = (crc << 1) ^ (IsSet(crc, 31) ? this[Polynomial] : 0);
        }

        this[Data] = crc;
    }
}
