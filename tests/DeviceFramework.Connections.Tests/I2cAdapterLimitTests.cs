using System.Device.I2c;
using System.Runtime.CompilerServices;
using Iot.Device.Arduino;

namespace DeviceFramework.Connections.Tests;

/// <summary>A transfer that an adapter cannot make is refused before anything is sent.</summary>
public sealed class I2cAdapterLimitTests
{
    private readonly byte[] _buffer = new byte[70_000];

    [Fact]
    public void LinuxTakes8192BytesEachWay()
    {
        // The bus does not exist, so a transfer that got as far as opening it would say so.
        using var connection = new I2cConnection(bus: 99_999, address: 0x48);

        Assert.Equal(8192, connection.MaxTransferBytes);
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 8193), "8192", "8193").MayHaveLanded);
        Check.Fails(ConnectionErrorKind.Other, () => connection.TryRead(_buffer, 0, 8193), "Nothing was sent");
    }

    [Fact]
    public void TheRealLibrarysArduinoGetsNoWriteThatItWouldDrop()
    {
        var line = new FirmataStream();
        using var board = new ArduinoBoard(line);
        using var connection = new I2cConnection(board.CreateOrGetI2cBus(0), FirmataStream.ChipAddress);

        Assert.Equal(30, connection.MaxTransferBytes);
        connection.Write(_buffer, 0, 30);
        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 31), "at most 30");
        Check.Fails(ConnectionErrorKind.Other, () => connection.WriteRead(_buffer, 0, 1, _buffer, 0, 256), "at most 255");
        Assert.Equal([30], line.WriteLengths);
    }

    [Fact]
    public void TheAppsLimitWins()
    {
        var line = new FirmataStream();
        using var board = new ArduinoBoard(line);
        using var connection = new I2cConnection(board.CreateOrGetI2cBus(0), FirmataStream.ChipAddress) { MaxTransferBytes = 100 };

        Assert.Equal(100, connection.MaxTransferBytes);
        connection.Write(_buffer, 0, 100);
        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 101), "at most 100");
        Assert.Equal([100], line.WriteLengths);
        Assert.Throws<ArgumentOutOfRangeException>(() => new I2cConnection(1) { MaxTransferBytes = 0 });
    }

    [Theory]
    [InlineData("Iot.Device.Ft232H.Ft232HI2cDevice", int.MaxValue)]
    [InlineData("Iot.Device.Ft4222.Ft4222I2c", 65_535)]
    public void AnFtdiAdapterRefusesAChipThatNeedsARepeatedStart(string deviceClass, int limit)
    {
        using var bus = new UnpluggedBus(typeof(ArduinoBoard).Assembly.GetType(deviceClass, throwOnError: true));
        using var connection = new I2cConnection(bus, 0x48) { NeedsRepeatedStart = true };

        Assert.Equal(limit, connection.MaxTransferBytes);
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => connection.WriteRead(_buffer, 0, 1, _buffer, 0, 1), "repeated start").MayHaveLanded);
    }

    [Fact]
    public void AnUnknownAdapterIsTrusted()
    {
        using var bus = new FakeI2cBus();
        using var connection = new I2cConnection(bus, 0x48) { NeedsRepeatedStart = true };

        connection.WriteRead(_buffer, 0, 1, _buffer, 0, 70_000);

        Assert.Equal(["48 W[00] R70000"], bus.Log);
    }

    /// <summary>Makes the library's own devices with no adapter behind them. Any transfer would throw.</summary>
    private sealed class UnpluggedBus(Type deviceClass) : I2cBus
    {
        public override I2cDevice CreateDevice(int deviceAddress) => (I2cDevice)RuntimeHelpers.GetUninitializedObject(deviceClass);

        public override void RemoveDevice(int deviceAddress)
        {
        }
    }
}
