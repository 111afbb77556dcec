using System;

// A double of the managed half of nanoFramework.Hardware.Esp32.Rmt 2.0.53, as far as it is used. The defaults are the package's.
namespace nanoFramework.Hardware.Esp32.Rmt;

/// <summary>The half that is in the firmware.</summary>
public interface INativeRmt
{
    int SourceHertz { get; }

    void Open(RmtChannelSettings settings);

    void Send(TransmitChannelSettings settings, byte[] data);

    void Listen(ReceiverChannelSettings settings, bool isOn);

    RmtCommand[] Take(ReceiverChannelSettings settings);

    void Close(RmtChannelSettings settings);
}

public sealed class RmtCommand(ushort duration0, bool level0, ushort duration1)
{
    public ushort Duration0 => duration0;

    public bool Level0 => level0;

    public ushort Duration1 => duration1;
}

public abstract class RmtChannelSettings(int channel, int pinNumber)
{
    public int Channel { get; set; } = channel;

    public int PinNumber => pinNumber;

    public byte ClockDivider { get; set; } = 80;

    public int BufferSize { get; set; } = 100;
}

public sealed class TransmitChannelSettings(int pinNumber) : RmtChannelSettings(-1, pinNumber)
{
    public bool EnableCarrierWave { get; set; } = true;

    public int CarrierWaveFrequency { get; set; } = 38_000;

    public bool IdleLevel { get; set; }
}

public sealed class ReceiverChannelSettings(int channel, int pinNumber) : RmtChannelSettings(channel, pinNumber)
{
    public ushort IdleThreshold { get; set; } = 12_000;

    public bool EnableDemodulation { get; set; } = true;

    public TimeSpan ReceiveTimeout { get; set; } = TimeSpan.FromSeconds(1);
}

public abstract class RmtChannel
{
    private readonly RmtChannelSettings _settings;

    protected RmtChannel(RmtChannelSettings settings)
    {
        _settings = settings;
        Native.Open(settings);
    }

    public static INativeRmt Native { get; set; }

    public static int SourceClockFrequency => Native.SourceHertz;

    public byte ClockDivider
    {
        get => _settings.ClockDivider;
        set => _settings.ClockDivider = value;
    }

    public void Dispose() => Native.Close(_settings);
}

public sealed class TransmitterChannel : RmtChannel
{
    private readonly TransmitChannelSettings _settings;

    public TransmitterChannel(TransmitChannelSettings settings)
        : base(settings) => _settings = settings;

    public void SendData(byte[] data, bool waitTxDone) => Native.Send(_settings, waitTxDone ? data : throw new NotSupportedException());
}

public sealed class ReceiverChannel : RmtChannel
{
    private readonly ReceiverChannelSettings _settings;

    public ReceiverChannel(ReceiverChannelSettings settings)
        : base(settings) => _settings = settings;

    public void Start(bool clearBuffer) => Native.Listen(_settings, clearBuffer ? true : throw new NotSupportedException());

    public void Stop() => Native.Listen(_settings, false);

    public RmtCommand[] GetAllItems() => Native.Take(_settings);
}
