namespace DeviceFramework.Firmware.Tests;

/// <summary>A block of registers. As it is, it holds what is written to it, which is all that most blocks need to do.</summary>
internal class Peripheral(Machine machine, uint start, int bytes = 0x400)
{
    public const long Never = long.MaxValue;

    private readonly uint[] _registers = new uint[bytes / 4];

    public uint Start => start;

    public int Bytes => bytes;

    protected Machine Machine => machine;

    /// <summary>The machine's time, in nanoseconds.</summary>
    protected long Now => machine.Now;

    public uint this[int offset]
    {
        get => _registers[offset / 4];
        set => _registers[offset / 4] = value;
    }

    /// <summary>Reads a whole word.</summary>
    public virtual uint Read(int offset) => this[offset];

    public virtual void Write(int offset, uint value, int bytes)
    {
        int shift = 8 * (offset & 3);
        uint mask = (uint)((1UL << (8 * bytes)) - 1) << shift;
        this[offset] = (this[offset] & ~mask) | ((value << shift) & mask);
    }

    /// <summary>Does what is due, sets its interrupt lines, and returns when it next has something to do.</summary>
    public virtual long Service() => Never;

    protected static uint Bit(int number) => 1u << number;

    protected static bool IsSet(uint value, int bit) => (value & Bit(bit)) != 0;

    protected static int Field(uint value, int lowestBit, int width) => (int)((value >> lowestBit) & (Bit(width) - 1));
}
