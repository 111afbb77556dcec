using DeviceFramework.Models;
using Iot.Device.Tca954x;

namespace DeviceFramework.Connections.Tests;

/// <summary>Over the real Tca9548A of Iot.Device.Bindings. Channels 0 and 1 each have an EEPROM that starts with the channel's number.</summary>
public sealed class LibraryMultiplexerTests : IDisposable
{
    private readonly ModelI2cBus _bus;
    private readonly Tca9548A _multiplexer;

    public LibraryMultiplexerTests()
    {
        var model = new Tca9548aModel();
        for (byte channel = 0; channel < 2; channel++)
        {
            var eeprom = new At24cModel(model.Clock);
            eeprom.Poke(0, [channel]);
            model.Channel(channel).Attach(eeprom);
        }

        _bus = ModelI2cBus.With(Adapter.Ft232H, model);
        _multiplexer = new Tca9548A(_bus.CreateDevice(0x70), _bus);
    }

    public void Dispose()
    {
        _multiplexer.Dispose();
        _bus.Dispose();
    }

    [Fact]
    public void ARefusalComesThrough()
    {
        using var empty = new I2cConnection(_multiplexer[2], 0x50);

        Assert.False(empty.TryWrite([0], 0, 1));
    }

    [Fact]
    public void ReopeningOrDisposingOneChipLeavesItsTwinWorking()
    {
        using var twin = new I2cConnection(_multiplexer[1], 0x50);
        using (var first = new I2cConnection(_multiplexer[0], 0x50))
        {
            Assert.Equal((0, 1), (FirstByte(first), FirstByte(twin)));
            first.Reopen();
            Assert.Equal((0, 1), (FirstByte(first), FirstByte(twin)));
        }

        using var again = new I2cConnection(_multiplexer[0], 0x50);
        Assert.Equal((1, 0), (FirstByte(twin), FirstByte(again)));
    }

    [Fact]
    public void AConnectionCanBeDisposedAfterItsMultiplexer()
    {
        var first = new I2cConnection(_multiplexer[0], 0x50);
        using var second = new I2cConnection(_multiplexer[1], 0x50);
        Assert.Equal((0, 1), (FirstByte(first), FirstByte(second)));
        _multiplexer.Dispose();

        Assert.Null(Record.Exception(first.Dispose));
    }

    [Fact]
    public void ThreadsOnTwoChannelsEachReadTheirOwnChip() => Check.OnThreads(2, channel =>
    {
        using var connection = new I2cConnection(_multiplexer[channel], 0x50);
        for (int i = 0; i < 20_000; i++)
        {
            Assert.Equal(channel, FirstByte(connection));
        }
    });

    private static int FirstByte(I2cConnection eeprom)
    {
        byte[] read = new byte[1];
        eeprom.WriteRead([0, 0], 0, 2, read, 0, 1);
        return read[0];
    }
}
