using System.Device.Gpio;

// A double of the managed half of nanoFramework.System.Device.Spi 1.3.89, as far as it is used.
namespace System.Device.Spi;

public enum SpiMode { Mode0, Mode1, Mode2, Mode3 }

public enum DataFlow { MsbFirst, LsbFirst }

public enum SpiBusConfiguration { FullDuplex, HalfDuplex, Simplex }

/// <summary>The half that is in the firmware.</summary>
public interface INativeSpi
{
    void Open(SpiConnectionSettings device);

    void Transfer(SpiConnectionSettings device, SpanByte write, SpanByte read, bool fullDuplex);

    void Close(SpiConnectionSettings device);
}

public sealed class SpiConnectionSettings(int busId, int chipSelectLine = -1)
{
    public int BusId { get; } = busId;

    public int ChipSelectLine { get; set; } = chipSelectLine;

    public PinValue ChipSelectLineActiveState { get; set; }

    public SpiMode Mode { get; set; }

    public int ClockFrequency { get; set; } = 500_000;

    public DataFlow DataFlow { get; set; }

    public SpiBusConfiguration Configuration { get; set; }

    internal SpiConnectionSettings Copy() => (SpiConnectionSettings)MemberwiseClone();
}

public sealed class SpiDevice : IDisposable
{
    private readonly INativeSpi _native = Native;
    private readonly SpiConnectionSettings _settings;
    private bool _isDisposed;

    public SpiDevice(SpiConnectionSettings settings)
    {
        _settings = settings.Copy();
        _native.Open(_settings);
    }

    public static INativeSpi Native { get; set; }

    public SpiConnectionSettings ConnectionSettings => _settings.Copy();

    public void Read(SpanByte buffer) => _native.Transfer(_settings, default, buffer, false);

    public void Write(SpanByte buffer) => _native.Transfer(_settings, buffer, default, false);

    public void WriteByte(byte value) => Write(new SpanByte([value], 0, 1));

    public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer)
    {
        if (_settings.Configuration != SpiBusConfiguration.FullDuplex)
        {
            throw new InvalidOperationException();
        }

        _native.Transfer(_settings, writeBuffer, readBuffer, true);
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _native.Close(_settings);
            _isDisposed = true;
        }
    }
}
