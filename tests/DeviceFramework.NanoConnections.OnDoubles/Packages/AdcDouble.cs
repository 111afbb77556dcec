// A double of the managed half of nanoFramework.System.Device.Adc 1.1.24, as far as it is used.
namespace System.Device.Adc;

/// <summary>The half that is in the firmware.</summary>
public interface INativeAdc
{
    int MaxValue { get; }

    void Open(int channel);

    int Read(int channel);
}

public sealed class AdcController
{
    private readonly INativeAdc _native = Native;

    public static INativeAdc Native { get; set; }

    public int MaxValue => _native.MaxValue;

    public AdcChannel OpenChannel(int channelNumber)
    {
        _native.Open(channelNumber);
        return new AdcChannel(_native, channelNumber);
    }
}

public sealed class AdcChannel(INativeAdc native, int channelNumber) : IDisposable
{
    private bool _isDisposed;

    public int ReadValue() => _isDisposed ? throw new ObjectDisposedException(nameof(AdcChannel)) : native.Read(channelNumber);

    public void Dispose() => _isDisposed = true;
}
