namespace DeviceFramework.Firmware.Tests;

/// <summary>All the GPIO ports. A pin's number is nanoFramework's: 16 times the port, plus the pin.</summary>
internal sealed class GpioPorts(Machine machine, uint start, int count, int pulledUpPin = -1) : Peripheral(machine, start, count * PortBytes)
{
    private const int PortBytes = 0x400;
    private const int Mode = 0x00;
    private const int Pull = 0x0C;
    private const int Input = 0x10;
    private const int Output = 0x14;
    private const int SetAndReset = 0x18;
    private const int Reset = 0x28;
    private const int OutputMode = 1;
    private const int PullUp = 1;

    public bool Level(int pin)
    {
        if (Driven(pin) is bool high)
        {
            return high;
        }

        if (Machine.Wiring.Inputs.TryGetValue(pin, out IInputPin source))
        {
            Machine.CatchUpModels();
            return source.Read();
        }

        return pin == pulledUpPin || Field(this[(pin / 16 * PortBytes) + Pull], 2 * (pin % 16), 2) == PullUp;
    }

    public override uint Read(int offset)
    {
        if (offset % PortBytes != Input)
        {
            return this[offset];
        }

        uint levels = 0;
        for (int bit = 0; bit < 16; bit++)
        {
            levels |= Level((offset / PortBytes * 16) + bit) ? Bit(bit) : 0;
        }

        return levels;
    }

    public override void Write(int offset, uint value, int bytes)
    {
        int output = (offset / PortBytes * PortBytes) + Output;
        switch (offset % PortBytes)
        {
            case SetAndReset:
                this[output] = (this[output] & ~(value >> 16)) | (value & 0xFFFF);
                break;
            case SetAndReset + 2 or Reset:
                this[output] &= ~value;
                break;
            default:
                base.Write(offset, value, bytes);
                break;
        }

        Machine.CatchUpModels();
        foreach (OutputWire wire in Machine.Wiring.Outputs)
        {
            wire.Set(Driven(wire.Pin));
        }
    }

    private bool? Driven(int pin)
    {
        int port = pin / 16 * PortBytes;
        return Field(this[port + Mode], 2 * (pin % 16), 2) == OutputMode ? IsSet(this[port + Output], pin % 16) : null;
    }
}
