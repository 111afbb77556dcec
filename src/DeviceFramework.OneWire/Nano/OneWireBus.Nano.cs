#nullable enable

using System;
using nanoFramework.Device.OneWire;

namespace DeviceFramework;

public sealed partial class OneWireBus
{
    /// <summary>The board's one wire, over nanoFramework.Device.OneWire. On ESP32, give two pins the functions COM3_TX and COM3_RX before the first transfer.</summary>
    /// <exception cref="InvalidOperationException">The app has a bus already.</exception>
    /// <exception cref="NotSupportedException">The board is an STM32.</exception>
    public OneWireBus()
    {
        if (BoardFirmware.IsStm32)
        {
            // Its driver never initializes the two semaphores that a reset uses.
            throw new NotSupportedException("1-Wire: STM32 firmware hangs at the first reset. If yours is known not to, use new OneWireBus(new OneWireHost()).");
        }

        Master = WireMaster.Take(null);
    }

    /// <summary>Takes over an open host. On an STM32, use it only with firmware whose 1-Wire is known to work.</summary>
    /// <exception cref="InvalidOperationException">The app has a bus already.</exception>
    public OneWireBus(OneWireHost host) => Master = WireMaster.Take(host ?? throw new ArgumentNullException(nameof(host)));
}
