namespace DeviceFramework.Firmware.Tests;

/// <summary>Moves bytes between memory and a peripheral's data register, on whichever channel is set up for that register.</summary>
internal sealed class Dma(params DmaController[] controllers)
{
    public bool TryFetch(uint register, out byte value)
    {
        Span<byte> cell = Next(register, toPeripheral: true);
        value = cell.IsEmpty ? default : cell[0];
        return !cell.IsEmpty;
    }

    public bool TryStore(uint register, byte value)
    {
        Span<byte> cell = Next(register, toPeripheral: false);
        cell.Fill(value);
        return !cell.IsEmpty;
    }

    private Span<byte> Next(uint register, bool toPeripheral)
    {
        foreach (DmaController controller in controllers)
        {
            if (controller.Next(register, toPeripheral) is { IsEmpty: false } cell)
            {
                return cell;
            }
        }

        return [];
    }
}

/// <summary>What the two families' DMA controllers have in common. Only transfers of single bytes are modelled.</summary>
internal abstract class DmaController(Machine machine, uint start, int[] irqs, DmaController.Layout layout) : Peripheral(machine, start)
{
    // From a channel's control register.
    private const int Remaining = 4;
    private const int PeripheralAddress = 8;
    private const int MemoryAddress = 12;
    private const int EnableBit = 0;

    private readonly uint[] _moved = new uint[irqs.Length];
    private readonly uint[] _length = new uint[irqs.Length];

    /// <summary>Counts one byte of the transfer for this register, and returns its place in memory. Empty if there is no transfer.</summary>
    public Span<byte> Next(uint register, bool toPeripheral)
    {
        for (int channel = 0; channel < irqs.Length; channel++)
        {
            int at = ControlOf(channel);
            uint control = this[at];
            if (IsSet(control, EnableBit) && this[at + PeripheralAddress] == register && this[at + Remaining] != 0
                && IsSet(control, layout.ToPeripheralBit) == toPeripheral)
            {
                uint address = this[at + MemoryAddress] + (IsSet(control, layout.IncrementBit) ? _moved[channel]++ : 0);
                if (--this[at + Remaining] == 0)
                {
                    Complete(channel);
                }

                return Machine.Memory.At(address, 1);
            }
        }

        return [];
    }

    public override void Write(int offset, uint value, int bytes)
    {
        if (offset < layout.FirstChannel)
        {
            ClearFlags(offset, value);
            return;
        }

        int channel = (offset - layout.FirstChannel) / layout.ChannelBytes;
        if (channel < irqs.Length && offset == ControlOf(channel) && IsSet(value, EnableBit) && !IsSet(this[offset], EnableBit))
        {
            _moved[channel] = 0;
            _length[channel] = this[offset + Remaining];
        }

        base.Write(offset, value, bytes);
    }

    public override long Service()
    {
        for (int channel = 0; channel < irqs.Length; channel++)
        {
            (int register, int bit) = CompletionFlag(channel);
            Machine.Interrupts.SetLine(irqs[channel], IsSet(this[register], bit) && IsSet(this[ControlOf(channel)], layout.InterruptBit));
        }

        return Never;
    }

    protected abstract (int Register, int Bit) CompletionFlag(int channel);

    protected abstract void ClearFlags(int offset, uint value);

    private int ControlOf(int channel) => layout.FirstChannel + (channel * layout.ChannelBytes);

    private void Complete(int channel)
    {
        int at = ControlOf(channel);
        (int register, int bit) = CompletionFlag(channel);
        this[register] |= Bit(bit);
        if (IsSet(this[at], layout.CircularBit))
        {
            this[at + Remaining] = _length[channel];
            _moved[channel] = 0;
        }
        else if (layout.DisablesItself)
        {
            this[at] &= ~Bit(EnableBit);
        }
    }

    public sealed record Layout(
        int FirstChannel, int ChannelBytes, int InterruptBit, int ToPeripheralBit, int CircularBit, int IncrementBit, bool DisablesItself);
}

/// <summary>The F0's controller.</summary>
internal sealed class ChannelDma(Machine machine, uint start, int[] irqs) : DmaController(machine, start, irqs, Registers)
{
    private static readonly Layout Registers = new(0x08, 20, InterruptBit: 1, ToPeripheralBit: 4, CircularBit: 5, IncrementBit: 7, DisablesItself: false);

    protected override (int Register, int Bit) CompletionFlag(int channel) => (0, (4 * channel) + 1);

    // The lowest of a channel's four bits clears them all.
    protected override void ClearFlags(int offset, uint value) => this[0] &= ~(value | ((value & 0x1111_1111) * 15));
}

/// <summary>The F7's controller.</summary>
internal sealed class StreamDma(Machine machine, uint start, int[] irqs) : DmaController(machine, start, irqs, Registers)
{
    private static readonly Layout Registers = new(0x10, 24, InterruptBit: 4, ToPeripheralBit: 6, CircularBit: 8, IncrementBit: 10, DisablesItself: true);
    private static readonly int[] CompletionBits = [5, 11, 21, 27];

    protected override (int Register, int Bit) CompletionFlag(int channel) => (channel & 4, CompletionBits[channel & 3]);

    protected override void ClearFlags(int offset, uint value) => this[offset & 4] &= ~value;
}
