using System;

// A double of the managed half of nanoFramework.Device.OneWire 1.4.35, as far as it is used.
namespace nanoFramework.Device.OneWire;

/// <summary>The half that is in the firmware, and the package's one static field.</summary>
public interface INativeOneWire
{
    bool IsOpened { get; set; }

    void Init();

    void Stop();

    bool TouchReset();

    bool TouchBit(bool value);

    /// <summary>Keeps what the finalizer of a host will do, for when the test lets the collector run.</summary>
    void FinalizeLater(Action finalizer);
}

public sealed class OneWireHost : IDisposable
{
    private readonly INativeOneWire _native = Native;
    private bool _isDisposed;

    public OneWireHost()
    {
        try
        {
            if (_native.IsOpened)
            {
                throw new InvalidOperationException();
            }

            _native.Init();
            _native.IsOpened = true;
        }
        catch (Exception)
        {
            // An object whose constructor threw is still finalized.
            _native.FinalizeLater(Dispose);
            throw;
        }
    }

    public static INativeOneWire Native { get; set; }

    public bool TouchReset() => _native.TouchReset();

    public bool TouchBit(bool value) => _native.TouchBit(value);

    public byte TouchByte(byte value)
    {
        int result = 0;
        for (int bit = 0; bit < 8; bit++)
        {
            result |= _native.TouchBit(((value >> bit) & 1) != 0) ? 1 << bit : 0;
        }

        return (byte)result;
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _native.Stop();
            _native.IsOpened = false;
            _isDisposed = true;
        }
    }
}
