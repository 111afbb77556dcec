#nullable enable

using System;
using nanoFramework.Hardware.Esp32.Rmt;

namespace DeviceFramework;

/// <summary>An RMT channel that sends. Each width is two bytes, lowest first: 15 bits of ticks, and the level in the top bit.</summary>
internal sealed class RmtSender : IDisposable
{
    private const int MaxTicks = 0x7FFF;
    private const int High = 0x8000;
    private const int BitDivider = 2;
    private const int BytesPerBit = 4;
    private const int BytesPerNibble = 4 * BytesPerBit;

    private readonly TransmitterChannel _channel;
    private readonly int _megahertz = RmtChannel.SourceClockFrequency / 1_000_000;
    private readonly int _pulseLevel;
    private readonly int _idleLevel;

    // The widths of each of the 16 nibbles, kept for as long as the timing stays the same.
    private byte[]? _nibbles;
    private int _zeroNanoseconds;
    private int _oneNanoseconds;
    private int _periodNanoseconds;

    public RmtSender(int pin, bool idleHigh, int carrierHertz)
    {
        _pulseLevel = idleHigh ? 0 : High;
        _idleLevel = idleHigh ? High : 0;

        // The package's default is a 38 kHz carrier.
        var settings = new TransmitChannelSettings(pin) { IdleLevel = idleHigh, EnableCarrierWave = carrierHertz != 0 };
        if (carrierHertz != 0)
        {
            settings.CarrierWaveFrequency = carrierHertz;
        }

        _channel = new TransmitterChannel(settings);
    }

    public void SendTrain(int[] microseconds, int offset, int count)
    {
        // A long width is sent as several at one level.
        int parts = 0;
        for (int i = 0; i < count; i++)
        {
            parts += (microseconds[offset + i] + MaxTicks - 1) / MaxTicks;
        }

        // The firmware takes pairs. A spare part has no ticks, which ends the train.
        byte[] data = new byte[(parts + 1) / 2 * 4];
        int at = 0;
        for (int i = 0; i < count; i++)
        {
            for (int left = microseconds[offset + i]; left > 0; left -= MaxTicks)
            {
                Put(data, at, (left < MaxTicks ? left : MaxTicks) | (i % 2 == 0 ? _pulseLevel : _idleLevel));
                at += 2;
            }
        }

        if (at < data.Length)
        {
            Put(data, at, _idleLevel);
        }

        Send(data, _megahertz);
    }

    public void SendBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds)
    {
        if (_nibbles == null || zeroNanoseconds != _zeroNanoseconds || oneNanoseconds != _oneNanoseconds || periodNanoseconds != _periodNanoseconds)
        {
            _nibbles = MakeNibbles(Ticks(zeroNanoseconds), Ticks(oneNanoseconds), Ticks(periodNanoseconds));
            _zeroNanoseconds = zeroNanoseconds;
            _oneNanoseconds = oneNanoseconds;
            _periodNanoseconds = periodNanoseconds;
        }

        byte[] data = new byte[count * 2 * BytesPerNibble];
        for (int i = 0; i < count; i++)
        {
            int value = buffer[offset + i];
            Array.Copy(_nibbles, (value >> 4) * BytesPerNibble, data, 2 * i * BytesPerNibble, BytesPerNibble);
            Array.Copy(_nibbles, (value & 0xF) * BytesPerNibble, data, ((2 * i) + 1) * BytesPerNibble, BytesPerNibble);
        }

        Send(data, BitDivider);
    }

    public void Dispose() => _channel.Dispose();

    private static void Put(byte[] data, int at, int width)
    {
        data[at] = (byte)width;
        data[at + 1] = (byte)(width >> 8);
    }

    private int Ticks(int nanoseconds) => ((nanoseconds * _megahertz / BitDivider) + 500) / 1000;

    private byte[] MakeNibbles(int zeroTicks, int oneTicks, int periodTicks)
    {
        byte[] nibbles = new byte[16 * BytesPerNibble];
        for (int nibble = 0; nibble < 16; nibble++)
        {
            for (int bit = 0; bit < 4; bit++)
            {
                int ticks = (nibble & (8 >> bit)) != 0 ? oneTicks : zeroTicks;
                int at = (nibble * BytesPerNibble) + (bit * BytesPerBit);
                Put(nibbles, at, ticks | _pulseLevel);
                Put(nibbles, at + 2, (periodTicks - ticks) | _idleLevel);
            }
        }

        return nibbles;
    }

    private void Send(byte[] data, int divider)
    {
        if (data.Length > 0)
        {
            _channel.ClockDivider = (byte)divider;
            _channel.SendData(data, true);
        }
    }
}
