namespace DeviceFramework.Firmware.Tests;

/// <summary>TIM2, which ChibiOS runs freely as its clock, with one compare channel as its alarm.</summary>
internal sealed class SystemTimer(Machine machine, int hertz, int irq) : Peripheral(machine, 0x4000_0000)
{
    private const int InterruptEnable = 0x0C;
    private const int Status = 0x10;
    private const int Events = 0x14;
    private const int Count = 0x24;
    private const int Prescaler = 0x28;
    private const int Compare = 0x34;
    private const uint Matched = 0b10;

    private long _started;
    private long _alarm = Never;

    private long TickNanoseconds => (this[Prescaler] + 1) * 1_000_000_000L / hertz;

    private long Ticks => (Now - _started) / TickNanoseconds;

    public override uint Read(int offset) => offset == Count ? (uint)Ticks : this[offset];

    public override void Write(int offset, uint value, int bytes)
    {
        // A flag is cleared by writing 0 to it.
        base.Write(offset, offset == Status ? this[Status] & value : value, bytes);
        if (offset == Events)
        {
            _started = Now;
        }

        if (offset is Events or Compare)
        {
            uint ahead = this[Compare] - (uint)Ticks;
            _alarm = ahead == 0 ? Never : _started + ((Ticks + ahead) * TickNanoseconds);
        }
    }

    public override long Service()
    {
        if (Now >= _alarm)
        {
            this[Status] |= Matched;
            _alarm = Never;
        }

        Machine.Interrupts.SetLine(irq, (this[Status] & this[InterruptEnable] & Matched) != 0);
        return _alarm;
    }
}
