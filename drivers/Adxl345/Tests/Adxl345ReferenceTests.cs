using System.Device.Spi;
using System.Numerics;
using DeviceFramework.Captures;
using DeviceFramework.Models;
using DeviceFramework.Simulation;
using Peer = Iot.Device.Adxl345;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Checks against data and code that are not ours.</summary>
public sealed class Adxl345ReferenceTests
{
    [Fact]
    public void ReadsTheCapture()
    {
        using var capture = Capture.Open(ThirdPartyCaptures.PathOf("adxl345.json"));
        var chip = new Adxl345Model();
        using var device = new Adxl345OnSpi(new SimulatedSpiConnection(chip));
        var measuring = device.EnterMeasuring();
        measuring.Read();

        List<Adxl345.Reading> readings = [.. capture.ReadTransfers().OfType<SpiTransfer>().Select(transfer =>
        {
            chip.RawData = transfer.Miso[1..];
            return measuring.ReadNext();
        })];

        CapturedReadings.Match("adxl345", readings);
    }

    [Theory]
    [InlineData(Peer.GravityRange.Range02)]
    [InlineData(Peer.GravityRange.Range16)]
    public void IotBindingReadsOurModel(Peer.GravityRange range)
    {
        var settings = new SpiConnectionSettings(0) { Mode = Peer.Adxl345.SpiMode, ClockFrequency = Peer.Adxl345.SpiClockFrequency };
        using var bus = new SimulatedSpiDevice(new Adxl345Model { X = -1.5, Y = 0.25 }, settings);
        using var peer = new Peer.Adxl345(bus, range);

        // The binding does not wait out the datasheet's turn-on time, 11.1 ms.
        bus.Connection.Wait(12);

        Assert.Equal(new Vector3(-1.5f, 0.25f, 1), peer.Acceleration);
    }
}
