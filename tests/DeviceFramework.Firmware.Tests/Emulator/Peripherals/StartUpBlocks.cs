namespace DeviceFramework.Firmware.Tests;

/// <summary>RCC. Each oscillator is ready as soon as it is switched on, and a clock switch takes effect at once.</summary>
internal sealed class ClockControl(Machine machine, uint start, int configuration, int backup, int status, int moreOscillators = -1)
    : Peripheral(machine, start)
{
    public override uint Read(int offset)
    {
        uint value = this[offset];
        if (offset == configuration)
        {
            return (value & ~0b1100u) | ((value & 0b11) << 2);
        }

        // Each ready flag is the bit above its switch. The internal oscillator is always on.
        uint switches = offset == 0 ? (value & 0x1501_0000) | 1
            : offset == backup || offset == status ? value & 1
            : offset == moreOscillators ? value & 0x1_0001
            : 0;
        return value | (switches << 1);
    }
}

/// <summary>A block in which the firmware waits for some bits that are always set.</summary>
internal sealed class FixedBits(Machine machine, uint start, int offset, uint bits) : Peripheral(machine, start)
{
    private readonly int _register = offset;

    public override uint Read(int offset) => this[offset] | (offset == _register ? bits : 0);
}

/// <summary>RNG, with the same numbers in each run.</summary>
internal sealed class RandomNumbers(Machine machine, uint start) : Peripheral(machine, start)
{
    private const int Status = 0x04;
    private const int Data = 0x08;

    private readonly Random _random = new(1);

    public override uint Read(int offset) => offset switch
    {
        Status => 1,
        Data => (uint)_random.NextInt64(),
        _ => this[offset],
    };
}
