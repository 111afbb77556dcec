#nullable enable

using System;
using nanoFramework.Device.OneWire;

namespace DeviceFramework;

public sealed partial class OneWireBus
{
    /// <summary>The board's one wire, over nanoFramework.Device.OneWire. On ESP32, give two pins the functions COM3_TX and COM3_RX before the first transfer.</summary>
    /// <exception cref="InvalidOperationException">The app has a bus already.</exception>
    public OneWireBus() => Master = WireMaster.Take(null);

    /// <summary>Takes over an open host.</summary>
    /// <exception cref="InvalidOperationException">The app has a bus already.</exception>
    public OneWireBus(OneWireHost host) => Master = WireMaster.Take(host ?? throw new ArgumentNullException(nameof(host)));
}
