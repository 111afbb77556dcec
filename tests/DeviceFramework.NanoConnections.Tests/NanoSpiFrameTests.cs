using System.Device.Spi;
using DeviceFramework.Models;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoSpiFrameOnEsp32Tests() : NanoSpiFrameTests(Firmware.Esp32);

public sealed class NanoSpiFrameOnStm32Tests() : NanoSpiFrameTests(Firmware.Stm32)
{
    [Fact]
    public void I2cIsRefusedInsideAFrame()
    {
        OnI2c(new At24cModel(Clock));
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        using var i2c = new I2cConnection(1, 0x50);
        using var spi = new SpiConnection(1, 5);
        spi.HoldChipSelect();
        spi.Write(Buffer, 0, 1);

        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => i2c.Read(new byte[1], 0, 1), "cannot use I2C").MayHaveLanded);

        spi.Write(Buffer, 1, 1);
        spi.ReleaseChipSelect();
        Assert.Equal([[1, 2]], chip.Frames);
        Assert.True(i2c.TryRead(Buffer, 0, 1));
    }
}

/// <summary>Full duplex, and a chip select that is held over several calls.</summary>
public abstract class NanoSpiFrameTests(Firmware firmware) : BoardTests(firmware)
{
    [Theory]
    [InlineData(3)]
    [InlineData(40_000)]
    public void FullDuplexIsOneChipSelectEvenWithinOneArray(int count)
    {
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        using var connection = new SpiConnection(1, 5);
        byte[] bytes = Pattern(count + 1);

        connection.TransferFullDuplex(bytes, 0, bytes, 1, count);

        Assert.Equal([Pattern(count)], chip.Frames);
        Assert.Equal(Enumerable.Range(0, count).Select(place => (byte)place), bytes[1..]);
        Check.RefusesBadRanges((buffer, offset, length) => connection.TransferFullDuplex(Buffer, 0, buffer, offset, length));
    }

    [Fact]
    public void AHeldChipSelectMakesOneFrameThatNoNeighbourDisturbs()
    {
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        OnSpi(6, new CountingChip(Clock));
        using SpiConnection connection = new(1, 5), neighbour = new(1, 6, clockMode: 3);
        neighbour.Write(Buffer, 0, 1);

        connection.HoldChipSelect();
        connection.Write(Buffer, 0, 2);
        neighbour.Reopen();
        Assert.Throws<InvalidOperationException>(() => neighbour.Write(Buffer, 0, 1));
        Assert.Throws<InvalidOperationException>(neighbour.HoldChipSelect);
        Assert.Throws<InvalidOperationException>(connection.HoldChipSelect);
        connection.TransferFullDuplex(Buffer, 3, Buffer, 0, 1);
        connection.ReleaseChipSelect();
        connection.ReleaseChipSelect();
        connection.Write(Buffer, 0, 1);

        Assert.Equal([[1, 2, 4], [2]], chip.Frames);
    }

    [Fact]
    public void OtherThreadsWaitForAFrameOnSpiAndOnI2c()
    {
        OnI2c(new At24cModel(Clock));
        CountingChip[] chips = [OnSpi(0, new CountingChip(Clock)), OnSpi(1, new CountingChip(Clock))];
        using var i2c = new I2cConnection(1, 0x50);
        using SpiConnection first = new(1, 0), second = new(1, 1, clockMode: 3);

        Check.OnThreads(2, index =>
        {
            SpiConnection connection = index == 0 ? first : second;
            for (int round = 0; round < 100; round++)
            {
                connection.HoldChipSelect();
                connection.Write(Buffer, index, 1);
                System.Threading.Thread.Yield();
                connection.Write(Buffer, 3, 1);
                connection.ReleaseChipSelect();
                i2c.Read(new byte[1], 0, 1);
            }
        });

        Assert.All(chips, (chip, index) => Assert.Equal(Enumerable.Repeat<byte[]>([Buffer[index], 4], 100), chip.Frames));
    }

    [Fact]
    public void AFailureEndsTheFrameAndNoPartOfItCanBeRepeated()
    {
        CountingChip chip = OnSpi(5, new CountingChip(Clock));
        using var connection = new SpiConnection(1, 5);
        connection.HoldChipSelect();
        connection.Write(Buffer, 0, 1);

        Board.Spi.Failure = new TimeoutException();
        Assert.True(Check.Fails(ConnectionErrorKind.Timeout, () => connection.Write(Buffer, 1, 1)).MayHaveLanded);
        Board.Spi.Failure = null;
        Assert.True(Board.Gpio.Level(5));
        Assert.True(Check.Fails(ConnectionErrorKind.Other, () => connection.Write(Buffer, 1, 1), "held frame failed").MayHaveLanded);

        connection.ReleaseChipSelect();
        Check.OnThreads(1, _ => connection.Write(Buffer, 2, 1));
        Assert.Equal([[1], [3]], chip.Frames);
    }

    [Fact]
    public void DisposeEndsAFrame()
    {
        using var neighbour = new SpiConnection(1, 6);
        neighbour.Write(Buffer, 0, 1);
        var connection = new SpiConnection(1, 5);
        connection.HoldChipSelect();

        connection.Dispose();

        Assert.True(Board.Gpio.Level(5));
        Check.OnThreads(1, _ => neighbour.Write(Buffer, 0, 1));
    }

    [Fact]
    public void WhatABusCannotDoIsRefusedByName()
    {
        using var unselected = new SpiConnection(1, -1);
        using var halfDuplex = new SpiConnection(new SpiDevice(new SpiConnectionSettings(1, 7) { Configuration = SpiBusConfiguration.HalfDuplex }));

        Assert.Contains("HoldChipSelect", Assert.Throws<NotSupportedException>(unselected.HoldChipSelect).Message);
        Assert.Contains("TransferFullDuplex", Assert.Throws<NotSupportedException>(() => halfDuplex.TransferFullDuplex(Buffer, 0, Buffer, 0, 1)).Message);
    }
}
