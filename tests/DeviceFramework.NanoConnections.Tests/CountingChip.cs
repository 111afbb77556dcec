using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections.Tests;

/// <summary>Keeps the bytes of each chip select, and answers each byte with its place.</summary>
internal sealed class CountingChip(VirtualClock clock) : ChipModel(clock), ISpiTarget
{
    private readonly List<List<byte>> _frames = [];

    /// <summary>The chip selects in which a byte moved.</summary>
    public byte[][] Frames => [.. _frames.Where(frame => frame.Count > 0).Select(frame => frame.ToArray())];

    public (int Mode, int Hertz) LastClock { get; private set; }

    public bool AcceptsSpiClock(int clockMode, int hertz)
    {
        LastClock = (clockMode, hertz);
        return true;
    }

    public void SpiSelect() => _frames.Add([]);

    public byte SpiTransfer(byte value)
    {
        _frames[^1].Add(value);
        return (byte)(_frames[^1].Count - 1);
    }

    public void SpiDeselect()
    {
    }

    protected override void Reset() => _frames.Clear();
}
