using System.Device.Gpio;
using System.Device.Spi;
using DeviceFramework.Models;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoSpiOnEsp32Tests() : NanoSpiTests(Firmware.Esp32);

public sealed class NanoSpiOnStm32Tests() : NanoSpiTests(Firmware.Stm32);

public abstract class NanoSpiTests(Firmware firmware) : BoardTests(firmware)
{
    [Fact]
    public void EachCallIsOneChipSelectWithItsOwnBytesAndNoOthers()
    {
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        using var connection = new SpiConnection(1, 5);
        byte[] reply = new byte[2];

        connection.WriteRead(Buffer, 0, 3, reply, 0, 2);
        connection.Write(Buffer, 1, 2);
        Assert.Equal([3, 4], reply);
        Assert.Equal(2, connection.Read(reply, 0, 2));

        Assert.Equal([0, 1], reply);
        Assert.Equal([[1, 2, 3, 0, 0], [2, 3], [0, 0]], chip.Frames);
    }

    [Fact]
    public void TheSettingsAreTheAppsOrElseTheDrivers()
    {
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        using var connection = new SpiConnection(1, 5, hertz: 100_000);
        connection.UseDefaults(3, 5_000_000);
        connection.Write(Buffer, 0, 1);
        Assert.Equal((3, 100_000), chip.LastClock);
    }

    [Fact]
    public void ChipsInDifferentModesShareABus()
    {
        OnSpi(5, new Bme280Model(Clock) { Celsius = 31 });
        OnSpi(6, new Adxl345Model(Clock) { X = 0.5 });
        var barometer = new SpiBarometer(new SpiConnection(1, 5));
        var accelerometer = new Accelerometer(new SpiConnection(1, 6)).EnterMeasuring();

        Assert.Equal(0.5, accelerometer.Read().X, 0.005);
        Assert.Equal(31, barometer.Read().Celsius, 0.01);

        // Its chip select must not float now.
        barometer.Dispose();
        Assert.Equal(0.5, accelerometer.Read().X, 0.005);
    }

    [Fact]
    public void AnAppUsesI2cAndSpiByTurns()
    {
        OnI2c(new Bme280Model(Clock) { Celsius = 12 });
        OnSpi(5, new Bme280Model(Clock) { Celsius = 31 });
        using var onI2c = new Barometer(new I2cConnection(1));
        using var onSpi = new SpiBarometer(new SpiConnection(1, 5));
        for (int round = 0; round < 2; round++)
        {
            Assert.Equal(12, onI2c.Read().Celsius, 0.01);
            Assert.Equal(31, onSpi.Read().Celsius, 0.01);
        }
    }

    [Fact]
    public void ABusTakesMoreChipsThanTheFirmwareHasDevices()
    {
        CountingChip[] chips = [.. Enumerable.Range(0, 8).Select(pin => OnSpi(pin, new CountingChip(Clock)))];
        SpiConnection[] connections = [.. Enumerable.Range(0, 8).Select(pin => new SpiConnection(1, pin))];

        Array.ForEach(connections, connection => connection.Write(Buffer, 0, 1));
        Array.ForEach(connections, connection => connection.Dispose());

        Assert.All(chips, chip => Assert.Equal([[1]], chip.Frames));
        Assert.Empty(Board.Spi.Devices);
        Assert.Empty(Board.Gpio.Reserved);
    }

    [Fact]
    public void ATransferOfAnyLengthAndOffsetIsOneChipSelect()
    {
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        using var connection = new SpiConnection(1, 5);
        byte[] sent = Pattern(70_000);
        byte[] reply = new byte[40_000];

        connection.Write(sent, 0, sent.Length);
        connection.Write(sent, 69_990, 10);
        connection.WriteRead(sent, 0, 3, reply, 0, reply.Length);

        Assert.Equal([sent, sent[69_990..], [.. sent[..3], .. new byte[reply.Length]]], chip.Frames);
        Assert.Equal(Enumerable.Range(3, reply.Length).Select(place => (byte)place), reply);
    }

    [Fact]
    public void AChipSelectedByAnyPinHearsOnlyItsOwnBytes()
    {
        CountingChip[] chips = [OnSpi(5, new CountingChip(Clock)), OnSpi(6, new CountingChip(Clock))];
        using SpiConnection a = new(1, DigitalPin.Output(5, high: true), 0, 100_000);
        using SpiConnection b = new(1, DigitalPin.Output(6, high: true), 3, 200_000);

        a.Write(Buffer, 0, 1);
        b.Write(Buffer, 1, 1);
        a.Write(Buffer, 2, 1);

        Assert.Equal([[1], [3]], chips[0].Frames);
        Assert.Equal([[2]], chips[1].Frames);
        Assert.Equal([(0, 100_000), (3, 200_000)], chips.Select(chip => chip.LastClock));
    }

    [Fact]
    public void AChipSelectOutlivesTheAppsGpioController()
    {
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        using var connection = new SpiConnection(1, 5);
        connection.Write(Buffer, 0, 1);
        new GpioController().Dispose();
        connection.Write(Buffer, 1, 1);
        Assert.Equal([[1], [2]], chip.Frames);
    }

    [Fact]
    public void ThreadsOnOneBusTakeTurnsAlsoToReopen()
    {
        CountingChip[] chips = [.. Enumerable.Range(0, 3).Select(pin => OnSpi(pin, new CountingChip(Clock)))];
        Board.DuringTransfer = () => System.Threading.Thread.Yield();
        using var lastToLeave = new SpiConnection(1, 9);
        lastToLeave.Write(Buffer, 0, 1);
        Check.OnThreads(3, index =>
        {
            using var connection = new SpiConnection(1, index, clockMode: index);
            for (int round = 0; round < 200; round++)
            {
                connection.Write(Buffer, index, 1);
                connection.Reopen();
            }
        });
        Assert.All(chips, (chip, index) => Assert.Equal(Enumerable.Repeat<byte[]>([Buffer[index]], 200), chip.Frames));
    }

    [Fact]
    public void AFailureIsPortableAndReleasesTheChip()
    {
        using var connection = new SpiConnection(1, 5);
        Board.Spi.Failure = new TimeoutException();
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Write(Buffer, 0, 1), "SPI bus 1");
        Assert.True(Board.Gpio.Level(5));
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => new SpiConnection(9, 6).Write(Buffer, 0, 1), "pins").MayHaveLanded);
    }

    [Fact]
    public void AGivenDeviceKeepsItsSettingsAndMisuseSendsNothing()
    {
        var connection = new SpiConnection(new SpiDevice(new SpiConnectionSettings(1, 7) { Mode = SpiMode.Mode1, ChipSelectLineActiveState = true }));
        var chip = new CountingChip(Clock);
        Board.Spi.Attach(7, chip, selectsWhenHigh: true);
        connection.UseDefaults(3, 9);
        connection.Reopen();
        connection.Write(Buffer, 0, 1);

        Check.RefusesBadRanges(connection.Write);
        Assert.Throws<ArgumentOutOfRangeException>(() => new SpiConnection(1, 1, clockMode: 4));
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Write(Buffer, 0, 1));

        Assert.Equal([[1]], chip.Frames);
        Assert.Equal((1, 500_000), chip.LastClock);
        Assert.Empty(Board.Spi.Devices);
    }
}
