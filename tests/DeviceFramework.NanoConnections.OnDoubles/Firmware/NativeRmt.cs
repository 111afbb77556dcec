using DeviceFramework.Simulation;
using nanoFramework.Hardware.Esp32.Rmt;

namespace DeviceFramework.NanoConnections;

/// <summary>An ESP32's RMT under ESP-IDF's legacy driver, and the one chip on its pins.</summary>
public sealed class NativeRmt(BoardDouble board) : INativeRmt
{
    private const int Channels = 8;
    private const int MaxTicks = 0x7FFF;
    private const int MemoryWidths = 128;

    private readonly Dictionary<int, RmtChannelSettings> _channels = [];
    private IPulseTarget _chip;
    private bool _idleHigh;
    private long _triggeredAt = -1;
    private ReceiverChannelSettings _listening;
    private RmtCommand[] _train;
    private long _trainEndsAt;

    /// <summary>80 MHz, or 32 on an ESP32-H2.</summary>
    public int SourceHertz { get; set; } = 80_000_000;

    /// <summary>On an ESP32-S3 this is 4: the channels below it only send, and the others only measure.</summary>
    public int FirstMeasuringChannel { get; set; }

    /// <summary>Whether the chip sends its train without a trigger.</summary>
    public bool ChipSendsUnasked { get; set; }

    /// <summary>The carrier of the last train that was sent, or 0.</summary>
    public int CarrierHertz { get; private set; }

    public int OpenChannels => _channels.Count;

    /// <summary>Wires a chip, which also sees what the pin does as a GPIO output.</summary>
    public void Attach(int pin, IPulseTarget chip, bool idleHigh)
    {
        (_chip, _idleHigh) = (chip, idleHigh);
        board.Gpio.Watch(pin, level =>
        {
            if (level == !idleHigh)
            {
                _triggeredAt = board.Clock.Microseconds;
            }
            else if (_triggeredAt >= 0)
            {
                chip.ReceivePulses([board.Clock.Microseconds - _triggeredAt]);
                _triggeredAt = -1;

                // An output's input is off. When it comes on, a line that rests high shows an edge.
                Answer(isSeen: level == null, startsWithIdle: idleHigh);
            }
        });
    }

    public void Open(RmtChannelSettings settings)
    {
        int channel = settings.Channel >= 0 ? settings.Channel : Enumerable.Range(0, Channels).FirstOrDefault(free => !_channels.ContainsKey(free), -1);
        bool measures = settings is ReceiverChannelSettings;
        bool isWrongKind = FirstMeasuringChannel > 0 && measures != channel >= FirstMeasuringChannel;
        if (channel < 0 || isWrongKind || (!measures && settings.PinNumber >= NativeGpio.FirstInputOnly) || _channels.ContainsKey(channel))
        {
            throw new InvalidOperationException("CLR_E_DRIVER_NOT_REGISTERED");
        }

        if (_channels.Values.Any(other => other.PinNumber == settings.PinNumber))
        {
            board.Harm("A pin has one direction, so the RMT channel that had it no longer works.");
        }

        settings.Channel = channel;
        _channels[channel] = settings;
    }

    public void Send(TransmitChannelSettings settings, byte[] data)
    {
        if (data.Length % 4 != 0 || settings.IdleLevel != _idleHigh)
        {
            throw new InvalidOperationException("The data is not in pairs, or the line rests at the wrong level.");
        }

        List<double> widths = [];
        bool level = _idleHigh;
        for (int at = 0; at < data.Length && (BitConverter.ToUInt16(data, at) & MaxTicks) != 0; at += 2)
        {
            int part = BitConverter.ToUInt16(data, at);
            if (part > MaxTicks != level)
            {
                level = !level;
                widths.Add(0);
            }

            widths[^1] += (part & MaxTicks) * settings.ClockDivider * 1e6 / SourceHertz;
        }

        CarrierHertz = settings.EnableCarrierWave ? settings.CarrierWaveFrequency : 0;
        board.Clock.Advance((long)widths.Sum());
        _chip.ReceivePulses([.. widths]);
        Answer(isSeen: true, startsWithIdle: false);
    }

    public void Listen(ReceiverChannelSettings settings, bool isOn)
    {
        if (settings.EnableDemodulation || settings.IdleThreshold > MaxTicks)
        {
            board.Harm("Some ESP32s would measure wrongly with these settings.");
        }

        _listening = isOn ? settings : null;
        _train = null;
        if (ChipSendsUnasked)
        {
            Answer(isSeen: true, startsWithIdle: false);
        }
    }

    public RmtCommand[] Take(ReceiverChannelSettings settings)
    {
        board.SpendCall();
        if (_train == null || board.Clock.Microseconds < _trainEndsAt)
        {
            if (settings.ReceiveTimeout != TimeSpan.Zero)
            {
                board.Harm("No thread ran while the firmware waited for a train.");
            }

            return null;
        }

        RmtCommand[] train = _train;
        _train = null;
        return train;
    }

    public void Close(RmtChannelSettings settings) => ObjectDisposedException.ThrowIf(!_channels.Remove(settings.Channel), settings);

    private void Answer(bool isSeen, bool startsWithIdle)
    {
        int[] widths = _chip.AnswerPulses(out int delay);
        if (_listening == null || !isSeen || (widths.Length == 0 && !startsWithIdle))
        {
            return;
        }

        double tickMicroseconds = _listening.ClockDivider * 1e6 / SourceHertz;
        int[] levels = startsWithIdle && widths.Length > 0 ? [delay, .. widths] : widths;
        ushort[] ticks = [.. levels.Select(width => width / tickMicroseconds).TakeWhile(count => count < _listening.IdleThreshold).Select(count => (ushort)count), 0, 0];

        // A train that overflows the channel, or half of the ring buffer, is dropped.
        int pairs = ticks.Length / 2;
        if (pairs * 2 <= MemoryWidths && pairs * 2 < _listening.BufferSize)
        {
            _train = [.. ticks.Chunk(2).Take(pairs).Select(pair => new RmtCommand(pair[0], startsWithIdle == _idleHigh, pair[1]))];
            _trainEndsAt = board.Clock.Microseconds + delay + widths.Sum() + (long)(_listening.IdleThreshold * tickMicroseconds);
        }
    }
}
