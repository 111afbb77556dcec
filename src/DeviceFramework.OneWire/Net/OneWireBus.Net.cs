using System;

namespace DeviceFramework;

public sealed partial class OneWireBus
{
    /// <summary>A wire whose master is a UART or a USB serial adapter: RX is joined to the wire, and TX pulls it low through a diode.</summary>
    /// <param name="portName">Such as /dev/ttyUSB0 or COM3. A name under /dev/serial/by-id survives replugging.</param>
    /// <param name="timeoutMilliseconds">How long to wait for the echo of what is sent.</param>
    public OneWireBus(string portName, int timeoutMilliseconds = 1000)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(portName);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(timeoutMilliseconds);
        Master = new WireMaster(portName, timeoutMilliseconds);
    }
}
