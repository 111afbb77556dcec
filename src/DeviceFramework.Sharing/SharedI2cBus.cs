using System;

namespace DeviceFramework;

/// <summary>An I2C bus with multiplexers on it, for any number of devices and threads. Make one for each bus.</summary>
/// <param name="connect">Makes the real or simulated connection to an address.</param>
public sealed class SharedI2cBus(I2cConnectionFactory connect) : I2cSegment(new I2cLinks(connect), null, 0), IDisposable
{
    /// <summary>Parts every channel, as far as the bus still works, and closes the multiplexers and all connections.</summary>
    public void Dispose()
    {
        lock (Links)
        {
            DisposeMultiplexers();
            Links.Close();
        }
    }
}
