namespace DeviceFramework.Firmware.Tests;

/// <summary>An SPI master with frames of eight bits, served by DMA.</summary>
internal sealed class SpiMaster(Machine machine, uint start, int hertz) : Peripheral(machine, start)
{
    private const int Control1 = 0x00;
    private const int Control2 = 0x04;
    private const int Status = 0x08;
    private const int Data = 0x0C;
    private const int EnableBit = 6;
    private const int TransmitDmaBit = 1;
    private const uint TransmitEmpty = 0b10;

    private long _byteEnds = Never;
    private byte _leaving;

    private int ClockHertz => hertz / (2 << Field(this[Control1], 3, 3));

    public override uint Read(int offset) => offset == Status ? TransmitEmpty : this[offset];

    public override long Service()
    {
        if (_byteEnds == Never)
        {
            StartByte(Now);
        }

        while (Now >= _byteEnds)
        {
            Machine.CatchUpModels();
            byte received = Machine.Wiring.Spi.Exchange(_leaving, clockMode: Field(this[Control1], 0, 2), ClockHertz);
            Machine.Dma.TryStore(Start + Data, received);
            StartByte(_byteEnds);
        }

        return _byteEnds;
    }

    private void StartByte(long time)
    {
        bool starts = IsSet(this[Control1], EnableBit) && IsSet(this[Control2], TransmitDmaBit) && Machine.Dma.TryFetch(Start + Data, out _leaving);
        _byteEnds = starts ? time + (8_000_000_000L / ClockHertz) : Never;
    }
}
