using System.Text;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;
using Iot.Device.Arduino;

namespace DeviceFramework.Connections.Tests;

/// <summary>A refusal is recognised on each adapter, so the drivers that poll by it work there.</summary>
public sealed partial class I2cRefusalTests
{
    private readonly byte[] _buffer = new byte[4];

    public static TheoryData<Adapter> Adapters => [.. Enum.GetValues<Adapter>()];

    [Theory]
    [MemberData(nameof(Adapters))]
    public void AnEepromIsPolledThroughItsWriteCycle(Adapter adapter)
    {
        var chip = new At24cModel();
        using var bus = ModelI2cBus.With(adapter, chip);
        using var eeprom = new Eeprom(new I2cConnection(bus));
        byte[] data = [.. Enumerable.Range(1, 100).Select(i => (byte)i)];

        eeprom.Write(10, data, 0, data.Length);

        Assert.Equal(data, chip.Peek(10, data.Length));
    }

    [Theory]
    [MemberData(nameof(Adapters))]
    public void ACo2SensorStartsThoughItRefusesItsWakeUp(Adapter adapter)
    {
        var chip = new Scd4xModel();
        using var bus = ModelI2cBus.With(adapter, chip);
        using var sensor = new Co2Sensor(new I2cConnection(bus));

        sensor.EnterPeriodic();

        Assert.Equal(5000, chip.PeriodMilliseconds);
    }

    [Theory]
    [MemberData(nameof(Adapters))]
    public void AHygrometerWithNoNewSampleSaysSo(Adapter adapter)
    {
        using var bus = ModelI2cBus.With(adapter, new Sht3xModel { Celsius = 21.5 });
        using var hygrometer = new Hygrometer(new I2cConnection(bus));
        Assert.Equal(21.5, hygrometer.Read().Celsius, tolerance: 0.01);

        var periodic = hygrometer.EnterPeriodic();

        // Each sample is given once, and they are a second apart.
        Assert.Contains(false, Enumerable.Range(0, 20).Select(attempt => periodic.TryRead(out _)));
    }

    [Theory]
    [InlineData("Error writing device while setting up address", ConnectionErrorKind.AddressNotAcknowledged, false)]
    [InlineData("Error reading device while setting up address", ConnectionErrorKind.AddressNotAcknowledged, true)]
    [InlineData("Error writing device on byte 12", ConnectionErrorKind.DataNotAcknowledged, true)]
    [InlineData("Number of bytes read (0) doesn't match length of the buffer (2).", ConnectionErrorKind.AddressNotAcknowledged, true)]
    [InlineData("Number of bytes read (1) doesn't match length of the buffer (2).", ConnectionErrorKind.Other, true)]
    [InlineData("Expected 45 bytes, got only 32", ConnectionErrorKind.Other, true)]
    [InlineData("Read failed to read, error: DeviceNotOpen", ConnectionErrorKind.Other, true)]
    public void AUsbAdaptersTextBecomesAPortableError(string text, ConnectionErrorKind kind, bool landed)
    {
        using var bus = new FakeI2cBus { TransferFailure = text };
        using var connection = new I2cConnection(bus, 0x48);

        Assert.Equal(landed, Check.Fails(kind, () => connection.WriteRead(_buffer, 0, 1, _buffer, 0, 2), "0x48").MayHaveLanded);
    }

    // The FTDI classes need the maker's native library and an adapter, so they cannot be run here.
    [Theory]
    [InlineData("Error writing device while setting up address")]
    [InlineData("Error reading device while setting up address")]
    [InlineData("Error writing device on byte ")]
    [InlineData("Number of bytes read (")]
    public void TheRealLibraryHasTheTextsThatOurDoublesThrow(string text)
    {
        byte[] library = File.ReadAllBytes(typeof(ArduinoBoard).Assembly.Location);

        Assert.True(library.AsSpan().IndexOf(Encoding.Unicode.GetBytes(text)) >= 0);
    }

    [Fact]
    public void TheRealLibrarysArduinoReportsARefusedRead()
    {
        using var board = new ArduinoBoard(new FirmataStream());
        using var present = new I2cConnection(board.CreateOrGetI2cBus(0), FirmataStream.ChipAddress);
        using var absent = new I2cConnection(board.CreateOrGetI2cBus(0), 0x49);

        Assert.True(present.TryRead(_buffer, 0, 2));
        Assert.Equal([0x5A, 0x5A, 0, 0], _buffer);
        Assert.False(absent.TryRead(_buffer, 0, 2));
        Assert.False(absent.TryWrite(_buffer, 0, 0));
        Check.Fails(ConnectionErrorKind.AddressNotAcknowledged, () => absent.WriteRead(_buffer, 0, 1, _buffer, 0, 1));
    }

    [Fact]
    public void ASimulatedDevicesRefusalIsOneToo()
    {
        using var connection = new I2cConnection(new SimulatedI2cDevice(new At24cModel(), address: 0x20));

        Assert.False(connection.TryWrite(_buffer, 0, 1));
    }

    [Aggregate(typeof(I2cConnection), typeof(At24c))]
    private sealed partial class Eeprom;

    [Aggregate(typeof(I2cConnection), typeof(Scd4x))]
    private sealed partial class Co2Sensor;

    [Aggregate(typeof(I2cConnection), typeof(Sht3x))]
    private sealed partial class Hygrometer;
}
