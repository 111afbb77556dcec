using System;

namespace DeviceFramework.Simulation;

/// <summary>The wire from a chip to the host. Bytes cross it in order, ten bit times each.</summary>
/// <remarks>Like a serial port, the host's end holds 4,096 unread bytes, or 1,024 under a board's profile, and loses those that come after them.</remarks>
public sealed class SerialOutput
{
    internal const int DefaultHostBufferBytes = 4096;

    private readonly VirtualClock _clock;
    private byte[] _bytes = new byte[128];
    private long[] _arrivals = new long[128];
    private int _head;
    private long _busyUntil;
    private int _baudRate;

    /// <summary>Makes an idle wire.</summary>
    public SerialOutput(VirtualClock clock, int baudRate = 9600)
    {
        _clock = clock;
        BaudRate = baudRate;
    }

    /// <summary>The chip's baud rate. A host at another one gets garbage, and is not understood.</summary>
    public int BaudRate
    {
        get => _baudRate;
        set
        {
            ByteMicroseconds = MicrosecondsPerByte(value);
            _baudRate = value;
        }
    }

    /// <summary>How long one byte takes.</summary>
    public int ByteMicroseconds { get; private set; }

    internal int HostBufferBytes { get; set; } = DefaultHostBufferBytes;

    internal int Count { get; private set; }

    internal long NextArrival => Count == 0 ? long.MaxValue : _arrivals[_head];

    /// <summary>Starts to send now, or when the wire is free. The bytes are copied.</summary>
    public void Send(byte[] buffer, int offset, int count) => SendAt(_clock.Microseconds, buffer, offset, count);

    /// <summary>Starts to send at a moment, or when the wire is free: a past one when catching up, a later one for a slow reply.</summary>
    public void SendAt(long microseconds, byte[] buffer, int offset, int count)
    {
        lock (_clock.SyncRoot)
        {
            long time = microseconds > _busyUntil ? microseconds : _busyUntil;
            for (int i = 0; i < count; i++)
            {
                time += ByteMicroseconds;
                if (Count < HostBufferBytes || _arrivals[Slot(HostBufferBytes - 1)] > _clock.Now)
                {
                    Add(buffer[offset + i], time);
                }
            }

            _busyUntil = time;
        }
    }

    /// <summary>Forgets the bytes that have not yet reached the host, as a chip does that resets.</summary>
    public void DropUnsent()
    {
        lock (_clock.SyncRoot)
        {
            while (Count > 0 && _arrivals[Slot(Count - 1)] > _clock.Now)
            {
                Count--;
            }

            if (_busyUntil > _clock.Now)
            {
                _busyUntil = _clock.Now;
            }
        }
    }

    internal static int MicrosecondsPerByte(int baudRate) => baudRate is > 0 and <= 10_000_000
        ? (10_000_000 + (baudRate / 2)) / baudRate
        : throw new ArgumentOutOfRangeException(nameof(baudRate), "A baud rate is from 1 to 10,000,000.");

    // Leaves the wire idle for a byte's time first, so that a waiting read ends before these bytes.
    internal void SendApart(long microseconds, byte[] buffer)
    {
        long afterGap = Count == 0 ? 0 : _busyUntil + ByteMicroseconds;
        SendAt(microseconds > afterGap ? microseconds : afterGap, buffer, 0, buffer.Length);
    }

    internal byte Take()
    {
        byte value = _bytes[_head];
        if (Count > HostBufferBytes && HostBufferBytes != DefaultHostBufferBytes)
        {
            DropOverflow();
        }

        _head = Slot(1);
        Count--;
        return value;
    }

    // Under a board's profile, bytes that were sent ahead of time find out only on arrival that the host's end is full.
    private void DropOverflow()
    {
        int lost = 0;
        while (HostBufferBytes + lost < Count && _arrivals[Slot(HostBufferBytes + lost)] <= _clock.Now)
        {
            lost++;
        }

        for (int i = HostBufferBytes; lost > 0 && i + lost < Count; i++)
        {
            _bytes[Slot(i)] = _bytes[Slot(i + lost)];
            _arrivals[Slot(i)] = _arrivals[Slot(i + lost)];
        }

        Count -= lost;
    }

    private int Slot(int index) => (_head + index) % _bytes.Length;

    private void Add(byte value, long arrival)
    {
        if (Count == _bytes.Length)
        {
            byte[] bytes = new byte[Count * 2];
            long[] arrivals = new long[Count * 2];
            for (int i = 0; i < Count; i++)
            {
                bytes[i] = _bytes[Slot(i)];
                arrivals[i] = _arrivals[Slot(i)];
            }

            _bytes = bytes;
            _arrivals = arrivals;
            _head = 0;
        }

        int slot = Slot(Count++);
        _bytes[slot] = value;
        _arrivals[slot] = arrival;
    }
}
