namespace DeviceFramework.Firmware.Tests;

/// <summary>Unlocks and erases flash. Programming needs no help: the firmware's stores go straight to the memory.</summary>
internal abstract class FlashController : Peripheral
{
    protected const int Control = 0x10;

    private const int Key = 0x04;
    private const int Status = 0x0C;
    private const uint SecondKey = 0xCDEF_89AB;
    private const int EraseBit = 1;

    private readonly int _lockBit;
    private readonly int _startBit;
    private readonly uint _status;

    protected FlashController(Machine machine, uint start, int lockBit, int startBit, uint status)
        : base(machine, start)
    {
        (_lockBit, _startBit, _status) = (lockBit, startBit, status);
        this[Control] = Bit(lockBit);
    }

    public override uint Read(int offset) => offset == Status ? _status : this[offset];

    public override void Write(int offset, uint value, int bytes)
    {
        base.Write(offset, value, bytes);
        if (offset == Key && value == SecondKey)
        {
            this[Control] &= ~Bit(_lockBit);
        }
        else if (offset == Control && IsSet(value, EraseBit) && IsSet(value, _startBit))
        {
            // The CPU stalls for as long as the erase takes.
            (int start, int count, int milliseconds) = Selected();
            Machine.Memory.Flash.Slice(start, count).Fill(0xFF);
            Machine.Now += milliseconds * 1_000_000L;
            Machine.Wiring.Erases++;
            this[Control] &= ~Bit(_startBit);
        }
    }

    protected abstract (int Offset, int Bytes, int Milliseconds) Selected();
}

/// <summary>The F0's flash, in pages of 2 KiB.</summary>
internal sealed class PageFlash(Machine machine) : FlashController(machine, 0x4002_2000, lockBit: 7, startBit: 6, status: 0x20)
{
    private const int Address = 0x14;

    protected override (int Offset, int Bytes, int Milliseconds) Selected() => ((int)(this[Address] & 0x3_F800), 0x800, 30);
}

/// <summary>The F7's flash as one bank: four sectors of 32 KiB, one of 128 and seven of 256.</summary>
internal sealed class SectorFlash : FlashController
{
    private const int Options = 0x14;

    public SectorFlash(Machine machine)
        : base(machine, 0x4002_3C00, lockBit: 31, startBit: 16, status: 0) => this[Options] = 0xFFFF_AAFD;

    protected override (int Offset, int Bytes, int Milliseconds) Selected() => Field(this[Control], 3, 5) switch
    {
        < 4 and int sector => (sector * 0x8000, 0x8000, 300),
        4 => (0x2_0000, 0x2_0000, 1100),
        int sector => ((sector - 4) * 0x4_0000, 0x4_0000, 1500),
    };
}
