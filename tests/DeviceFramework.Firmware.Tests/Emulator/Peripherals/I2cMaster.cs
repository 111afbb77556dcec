namespace DeviceFramework.Firmware.Tests;

/// <summary>I2C1 as a master that is served by DMA, at the speed that its timing register gives.</summary>
internal sealed class I2cMaster(Machine machine, int hertz, int irq) : Peripheral(machine, 0x4000_5400)
{
    private const int Control1 = 0x00;
    private const int Control2 = 0x04;
    private const int Timing = 0x10;
    private const int Status = 0x18;
    private const int ClearFlags = 0x1C;
    private const int ReceiveData = 0x24;
    private const int TransmitData = 0x28;

    private const int ReadBit = 10;
    private const int StartBit = 13;
    private const int StopBit = 14;
    private const int ReloadBit = 24;

    private const uint Refused = 0x10;
    private const uint Stopped = 0x20;
    private const uint Complete = 0x40;
    private const uint NeedsReload = 0x80;
    private const uint Busy = 0x8000;

    private readonly I2cWires _wires = machine.Wiring.I2c;
    private long _byteEnds = Never;
    private bool _isAddressing;
    private int _bytesLeft;

    private long ByteNanoseconds
    {
        get
        {
            // The low and high periods, and at least two clocks to see each edge.
            uint timing = this[Timing];
            long clocks = ((Field(timing, 28, 4) + 1) * (Field(timing, 0, 8) + 1 + Field(timing, 8, 8) + 1)) + 4;
            return 9 * clocks * 1_000_000_000L / hertz;
        }
    }

    public override void Write(int offset, uint value, int bytes)
    {
        base.Write(offset, value, bytes);
        if (offset == ClearFlags)
        {
            this[Status] &= ~(value & (Refused | Stopped));
        }
        else if (offset == Control1 && !IsSet(value, 0))
        {
            Stop();
            this[Status] = 0;
        }
        else if (offset == Control2)
        {
            Command(value);
            this[Control2] &= ~(Bit(StartBit) | Bit(StopBit));
        }
    }

    public override long Service()
    {
        while (Now >= _byteEnds)
        {
            Machine.CatchUpModels();
            MoveByte();
        }

        uint control = this[Control1];
        bool done = (this[Status] & (Complete | NeedsReload)) != 0 && (control & Complete) != 0;
        Machine.Interrupts.SetLine(irq, done || (this[Status] & control & (Refused | Stopped)) != 0);
        return _byteEnds;
    }

    private void Command(uint control)
    {
        int count = Field(control, 16, 8);
        if (IsSet(control, StopBit) && !IsSet(control, StartBit))
        {
            Stop();
        }
        else if (IsSet(control, StartBit) || ((this[Status] & NeedsReload) != 0 && count != 0))
        {
            _isAddressing = IsSet(control, StartBit);
            _bytesLeft = count;
            _byteEnds = Now + ByteNanoseconds;
            this[Status] = (this[Status] & ~(Complete | NeedsReload)) | Busy;
        }
    }

    private void MoveByte()
    {
        bool reads = IsSet(this[Control2], ReadBit);
        bool acknowledged = true;
        if (_isAddressing)
        {
            _isAddressing = false;
            acknowledged = _wires.Start(Field(this[Control2], 1, 7), reads);
        }
        else if (reads && Machine.Dma.TryStore(Start + ReceiveData, _wires.Read()))
        {
            _bytesLeft--;
        }
        else if (!reads && Machine.Dma.TryFetch(Start + TransmitData, out byte value))
        {
            _bytesLeft--;
            acknowledged = _wires.Write(value);
        }
        else
        {
            // With no DMA the master holds the clock low, until the firmware times out.
            _byteEnds = Never;
            return;
        }

        if (!acknowledged)
        {
            // The hardware ends a refused transfer by itself.
            this[Status] |= Refused;
            Stop();
        }
        else if (_bytesLeft == 0)
        {
            this[Status] |= IsSet(this[Control2], ReloadBit) ? NeedsReload : Complete;
            _byteEnds = Never;
        }
        else
        {
            // A model stretches the clock by moving its time ahead.
            _byteEnds = Math.Max(_byteEnds, 1000 * Machine.Wiring.Clock.Microseconds) + ByteNanoseconds;
        }
    }

    private void Stop()
    {
        Machine.CatchUpModels();
        _wires.Stop();
        _byteEnds = Never;
        this[Status] = (this[Status] & ~(Busy | Complete | NeedsReload)) | Stopped;
    }
}
