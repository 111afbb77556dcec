using System;
using System.Device.I2c;

namespace DeviceFramework;

/// <summary>What the channels of Iot.Device.Bindings' Tca9548A need, beyond any other bus.</summary>
internal static class LibraryMultiplexer
{
    /// <summary>
    /// The lock of all channels. The library selects a channel and then transfers, with no lock of its own, and does
    /// not say which channels belong together.
    /// </summary>
    public static readonly object Lock = new();

    /// <summary>Whether this is a channel's bus, or a device on one.</summary>
    public static bool Owns(object? busOrDevice) => busOrDevice?.GetType().Namespace == "Iot.Device.Tca954x";

    /// <summary>
    /// Frees an address on a channel. Disposing the device would not, and it would close the device that all
    /// channels share for that address.
    /// </summary>
    public static void Release(I2cBus channel, int address)
    {
        try
        {
            channel.RemoveDevice(address);
        }
        catch (Exception error) when (LinuxError.IsBusFailure(error) || error is NullReferenceException)
        {
            // The library selects the channel first. That fails if the multiplexer is unplugged, or disposed.
        }
    }
}
