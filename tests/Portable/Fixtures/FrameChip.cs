using DeviceFramework.Simulation;

namespace DeviceFramework.Portable;

/// <summary>An SPI chip that notes what it sees, with each chip select in brackets. It answers a byte with its inverse.</summary>
internal sealed class FrameChip() : ChipModel(null), ISpiTarget
{
    public string Seen { get; private set; } = "";

    public bool AcceptsSpiClock(int clockMode, int hertz) => true;

    public void SpiSelect() => Seen += "[";

    public byte SpiTransfer(byte value)
    {
        Seen += $"{value:X2}";
        return (byte)~value;
    }

    public void SpiDeselect() => Seen += "]";

    protected override void Reset() => Seen = "";
}
