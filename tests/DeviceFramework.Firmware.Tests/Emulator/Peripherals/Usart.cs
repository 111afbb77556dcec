namespace DeviceFramework.Firmware.Tests;

/// <summary>What is at the other end of a UART. Times are the machine's, in nanoseconds.</summary>
internal interface IUartPeer
{
    /// <summary>A byte from the board, as its stop bit ends.</summary>
    void Receive(byte value, UartFormat format, long now);

    /// <summary>When the next byte for the board will have arrived; <see cref="Peripheral.Never"/> if none is on its way.</summary>
    long NextArrival(UartFormat format, long now);

    byte Take(UartFormat format, long now);
}

/// <summary>The board's line settings.</summary>
internal readonly record struct UartFormat(int BaudRate, int DataBits, char Parity, int StopBits)
{
    public long ByteNanoseconds => (1 + DataBits + (Parity == 'N' ? 0 : 1) + StopBits) * 1_000_000_000L / BaudRate;

    /// <summary>A byte as it arrives when the other end runs at this rate. Beyond a few per cent, none survives.</summary>
    public byte Across(byte value, int otherBaudRate) =>
        Math.Abs(BaudRate - otherBaudRate) <= otherBaudRate * 0.03 ? value : (byte)((value * 7) | 0x80);
}

/// <summary>A USART with a holding register and a shift register, served by interrupts or DMA.</summary>
internal sealed class Usart(Machine machine, uint start, int hertz, int irq, IUartPeer peer) : Peripheral(machine, start)
{
    private const int Control1 = 0x00;
    private const int Control2 = 0x04;
    private const int Control3 = 0x08;
    private const int Divider = 0x0C;
    private const int Status = 0x1C;
    private const int ClearFlags = 0x20;
    private const int ReceiveData = 0x24;
    private const int TransmitData = 0x28;

    // Each has its interrupt's switch at the same place in Control1.
    private const uint Received = 0x20;
    private const uint TransmissionComplete = 0x40;
    private const uint TransmitEmpty = 0x80;
    private const uint EnablesAcknowledged = 0x60_0000;

    private readonly Queue<(byte Value, long End)> _leaving = [];
    private long _busyUntil;

    private UartFormat Format
    {
        get
        {
            uint control = this[Control1];
            int frameBits = IsSet(control, 28) ? 7 : IsSet(control, 12) ? 9 : 8;
            char parity = !IsSet(control, 10) ? 'N' : IsSet(control, 9) ? 'O' : 'E';
            int baudRate = (int)(hertz / Math.Max(1, this[Divider]));
            return new UartFormat(baudRate, parity == 'N' ? frameBits : frameBits - 1, parity, IsSet(this[Control2], 13) ? 2 : 1);
        }
    }

    private uint Flags => this[Status] | (_leaving.Count < 2 ? TransmitEmpty : 0) | EnablesAcknowledged;

    public override uint Read(int offset)
    {
        if (offset == ReceiveData)
        {
            this[Status] &= ~Received;
            Machine.ServiceSoon();
        }

        return offset == Status ? Flags : this[offset];
    }

    public override void Write(int offset, uint value, int bytes)
    {
        if (offset == TransmitData)
        {
            Transmit((byte)value);
        }
        else if (offset == ClearFlags)
        {
            this[Status] &= ~(value & TransmissionComplete);
        }
        else
        {
            base.Write(offset, value, bytes);
        }
    }

    public override long Service()
    {
        UartFormat format = Format;
        if (!IsSet(this[Control1], 0))
        {
            // What comes while the receiver is off is lost.
            while (peer.NextArrival(format, Now) <= Now)
            {
                peer.Take(format, Now);
            }

            return Never;
        }

        long next = Math.Min(ServiceTransmitter(format), ServiceReceiver(format));
        Machine.Interrupts.SetLine(irq, (Flags & this[Control1] & (Received | TransmissionComplete | TransmitEmpty)) != 0);
        return next;
    }

    private long ServiceTransmitter(UartFormat format)
    {
        while (_leaving.Count > 0 && _leaving.Peek().End <= Now)
        {
            (byte value, long end) = _leaving.Dequeue();
            peer.Receive(value, format, end);
            this[Status] |= _leaving.Count == 0 ? TransmissionComplete : 0;
        }

        while (_leaving.Count < 2 && IsSet(this[Control3], 7) && Machine.Dma.TryFetch(Start + TransmitData, out byte value))
        {
            Transmit(value);
        }

        return _leaving.Count == 0 ? Never : _leaving.Peek().End;
    }

    // A byte waits until the one before it has been read, so this receiver never overruns.
    private long ServiceReceiver(UartFormat format)
    {
        if ((this[Status] & Received) == 0 && peer.NextArrival(format, Now) <= Now)
        {
            this[ReceiveData] = peer.Take(format, Now);
            this[Status] |= Received;
        }

        if ((this[Status] & Received) != 0 && IsSet(this[Control3], 6) && Machine.Dma.TryStore(Start + ReceiveData, (byte)this[ReceiveData]))
        {
            this[Status] &= ~Received;
        }

        return (this[Status] & Received) != 0 ? Never : Math.Max(peer.NextArrival(format, Now), Now + (format.ByteNanoseconds / 2));
    }

    private void Transmit(byte value)
    {
        _busyUntil = Math.Max(_busyUntil, Now) + Format.ByteNanoseconds;
        _leaving.Enqueue((value, _busyUntil));
        this[Status] &= ~TransmissionComplete;
    }
}
