#nullable enable

using System;
using System.Runtime.CompilerServices;
using nanoFramework.Device.OneWire;

namespace DeviceFramework;

/// <summary>The firmware's 1-Wire host. Only its reset, bit and byte are used, since its search loses its way on an STM32.</summary>
internal sealed class WireMaster : OneWireMaster, IDisposable
{
    // The package refuses a second host, whose finalizer then closes the first. So we never ask for one.
    private static bool s_isTaken;

    private OneWireHost? _host;
    private bool _disposed;

    private WireMaster(OneWireHost? host) => _host = host;

    [MethodImpl(MethodImplOptions.Synchronized)]
    public static WireMaster Take(OneWireHost? host)
    {
        if (s_isTaken)
        {
            throw new InvalidOperationException("1-Wire: a board has one wire. Give the same OneWireBus to every connection.");
        }

        s_isTaken = true;
        return new WireMaster(host);
    }

    public override bool Reset() => Open().TouchReset();

    public override bool TouchBit(bool bit) => Open().TouchBit(bit);

    public override void TouchBytes(byte[] bytes)
    {
        OneWireHost host = Open();
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = host.TouchByte(bytes[i]);
        }
    }

    public override void Close()
    {
        _host?.Dispose();
        _host = null;
    }

    // A host that failed to open closes the UART when it is collected, and the firmware does not report that.
    public override void Failed() => Close();

    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            Close();
            s_isTaken = false;
        }
    }

    public override string ToString() => "1-Wire";

    private OneWireHost Open()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(nameof(OneWireBus));
        }

        try
        {
            return _host ??= new OneWireHost();
        }
        catch (Exception error)
        {
            string advice = ": the host did not open. Pass any OneWireHost of your own to the bus. On ESP32, give pins the functions COM3_TX and COM3_RX, and leave COM3 closed.";
            throw new ConnectionException(ConnectionErrorKind.Other, this + advice, error) { MayHaveLanded = false };
        }
    }
}
