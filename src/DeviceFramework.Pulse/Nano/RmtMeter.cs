#nullable enable

using System;
using System.Threading;
using nanoFramework.Hardware.Esp32.Rmt;

namespace DeviceFramework;

/// <summary>An RMT channel that measures. The firmware hands over a train once the line has been quiet.</summary>
internal sealed class RmtMeter : IDisposable
{
    private const int MaxTicks = 0x7FFF;

    // In pairs of widths. One train may take only half of the firmware's ring buffer, and a channel holds 64 pairs.
    private const int BufferPairs = 256;

    private readonly ReceiverChannel _channel;
    private readonly SteadyWallClock _clock = new();
    private readonly bool _idleHigh;
    private readonly int _quietMicroseconds;
    private readonly int _microsecondsPerTick;

    public RmtMeter(int channel, int pin, bool idleHigh, int quietMicroseconds)
    {
        _idleHigh = idleHigh;
        _quietMicroseconds = quietMicroseconds;
        _microsecondsPerTick = (quietMicroseconds + MaxTicks - 1) / MaxTicks;
        _channel = new ReceiverChannel(new ReceiverChannelSettings(channel, pin)
        {
            ClockDivider = (byte)(RmtChannel.SourceClockFrequency / 1_000_000 * _microsecondsPerTick),
            IdleThreshold = (ushort)(quietMicroseconds / _microsecondsPerTick),
            BufferSize = BufferPairs,

            // The package's default removes a 38 kHz carrier, and with it a DHT22's short widths.
            EnableDemodulation = false,

            // The firmware would run no thread while it waited.
            ReceiveTimeout = TimeSpan.Zero,
        });
    }

    /// <summary>Drops any train that is waiting, and listens.</summary>
    public void Start() => _channel.Start(true);

    public void Stop() => _channel.Stop();

    /// <summary>Waits for a train that has a pulse in it. Returns how many widths were kept, or 0.</summary>
    public int Take(int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        long deadline = _clock.Milliseconds + timeoutMilliseconds + (_quietMicroseconds / 1000) + 1;
        while (true)
        {
            // The clock is read first, so a thread that was held up looks once more before it gives up.
            bool isLate = _clock.Milliseconds > deadline;
            RmtCommand[]? pairs = _channel.GetAllItems();
            int kept = pairs == null ? 0 : Decode(pairs, microseconds, offset, count);
            if (kept > 0 || isLate)
            {
                return kept;
            }

            if (pairs == null)
            {
                Thread.Sleep(1);
            }
        }
    }

    public void Dispose() => _channel.Dispose();

    private int Decode(RmtCommand[] pairs, int[] microseconds, int offset, int count)
    {
        // On one pin the train starts with the idle time after our trigger.
        int first = pairs.Length > 0 && pairs[0].Level0 == _idleHigh ? 1 : 0;
        int kept = 0;
        for (int i = first; i < 2 * pairs.Length && kept < count; i++)
        {
            int ticks = i % 2 == 0 ? pairs[i / 2].Duration0 : pairs[i / 2].Duration1;
            if (ticks == 0)
            {
                // This is the level that ended the train.
                break;
            }

            microseconds[offset + kept++] = ticks * _microsecondsPerTick;
        }

        return kept;
    }
}
