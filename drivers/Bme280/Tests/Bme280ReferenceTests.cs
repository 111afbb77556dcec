using DeviceFramework.Captures;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Checks against data and code that are not ours.</summary>
public sealed class Bme280ReferenceTests
{
    [Fact]
    public void ReadsTheRegisterDump()
    {
        using var capture = Capture.Open(ThirdPartyCaptures.PathOf("bme280.i2cdump"));
        byte[] cells = [.. capture.ReadTransfers().OfType<RegisterDump>().Single().Cells.Select(cell => (byte)cell.Value)];
        var chip = new Bme280Model { RawData = cells[0xF7..0xFF] };
        chip.SetCalibration(cells[0x88..0xA2], cells[0xE1..0xE8]);
        using var device = new Bme280OnI2c(new SimulatedI2cConnection(chip));

        CapturedReadings.Match("bme280", [device.Read()], 0.005);
    }

    [Theory]
    [InlineData(21.5, 101_325, 45)]
    [InlineData(-25, 70_000, 90)]
    [InlineData(70, 108_000, 8)]
    public void IotBindingReadsOurBme280(double celsius, double pascals, double percent)
    {
        using var bus = new SimulatedI2cDevice(new Bme280Model { Celsius = celsius, Pascals = pascals, HumidityPercent = percent });
        bus.Connection.Wait(2);
        using var peer = new Iot.Device.Bmxx80.Bme280(bus);

        var result = peer.Read();

        Assert.Equal(celsius, result.Temperature.Value.DegreesCelsius, 0.02);
        Assert.Equal(pascals, result.Pressure.Value.Pascals, 4.0);
        Assert.Equal(percent, result.Humidity.Value.Percent, 0.02);
    }

    [Fact]
    public void IotBindingReadsOurBmp280()
    {
        using var bus = new SimulatedI2cDevice(new Bme280Model(isBmp280: true) { Celsius = -5, Pascals = 95_000 });
        bus.Connection.Wait(2);
        using var peer = new Iot.Device.Bmxx80.Bmp280(bus);

        var result = peer.Read();

        Assert.Equal(-5, result.Temperature.Value.DegreesCelsius, 0.02);
        Assert.Equal(95_000, result.Pressure.Value.Pascals, 4.0);
    }
}
