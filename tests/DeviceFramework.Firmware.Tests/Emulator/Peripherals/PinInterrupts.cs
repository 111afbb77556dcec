namespace DeviceFramework.Firmware.Tests;

/// <summary>EXTI. Models tell nobody of a change, so the pins that have an interrupt are looked at every 50 µs.</summary>
/// <param name="machine">The machine.</param>
/// <param name="start">The block's address.</param>
/// <param name="ports">The pins.</param>
/// <param name="selection">The address of the registers that say which port has each of the 16 lines.</param>
/// <param name="irqOfLine">Which interrupt a line raises.</param>
internal sealed class PinInterrupts(Machine machine, uint start, GpioPorts ports, uint selection, Func<int, int> irqOfLine)
    : Peripheral(machine, start)
{
    private const int Enabled = 0x00;
    private const int OnRising = 0x08;
    private const int OnFalling = 0x0C;
    private const int Pending = 0x14;
    private const int Lines = 16;
    private const long SampleNanoseconds = 50_000;

    private readonly bool?[] _levels = new bool?[Lines];

    // A flag is cleared by writing 1 to it.
    public override void Write(int offset, uint value, int bytes) => base.Write(offset, offset == Pending ? this[Pending] & ~value : value, bytes);

    public override long Service()
    {
        if (Field(this[Enabled], 0, Lines) == 0)
        {
            Array.Clear(_levels);
            return Never;
        }

        for (int line = 0; line < Lines; line++)
        {
            bool? before = _levels[line];
            _levels[line] = IsSet(this[Enabled], line) ? ports.Level((16 * PortOf(line)) + line) : null;
            if (_levels[line] is bool high)
            {
                this[Pending] |= before == !high ? this[high ? OnRising : OnFalling] & Bit(line) : 0;
                Machine.Interrupts.SetLine(irqOfLine(line), IsSet(this[Pending], line));
            }
        }

        return Now + SampleNanoseconds;
    }

    private int PortOf(int line) => Field(Machine.Read(selection + (uint)(line / 4 * 4), 4), 4 * (line % 4), 4);
}
