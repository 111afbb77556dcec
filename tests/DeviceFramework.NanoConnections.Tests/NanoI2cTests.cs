using System.Device.I2c;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoI2cOnEsp32Tests() : NanoI2cTests(Firmware.Esp32)
{
    [Fact]
    public void TheAppsSpeedWins()
    {
        using var connection = new I2cConnection(1, 0x77, I2cBusSpeed.StandardMode);
        connection.TryRead(Buffer, 0, 1);
        Assert.Equal(100_000, Board.I2c.Wires.Bus.Hertz);
    }

    [Fact]
    public void ABusThatAnotherDeviceClosedIsOpenedAgain()
    {
        OnI2c(new At24cModel(Clock));
        using var connection = new I2cConnection(1, 0x50);
        connection.Read(Buffer, 0, 1);

        // What the finalizer of a device that failed to open does.
        Board.I2c.Close(null);

        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => connection.Read(Buffer, 0, 1), "closed").MayHaveLanded);
        Assert.Equal(1, connection.Read(Buffer, 0, 1));
    }
}

public sealed class NanoI2cOnStm32Tests() : NanoI2cTests(Firmware.Stm32)
{
    [Fact]
    public void ATransferOfOver255BytesIsRefusedAndNothingIsSent()
    {
        OnI2c(new At24cModel(Clock));
        using var connection = new I2cConnection(1, 0x50);
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => connection.Read(new byte[256], 0, 256), "cannot move 256 bytes").MayHaveLanded);
        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(new byte[300], 0, 300), "cannot move 300 bytes");
        Assert.Equal(0, Board.I2c.Wires.Transfers);
    }
}

public abstract class NanoI2cTests(Firmware firmware) : BoardTests(firmware)
{
    [Fact]
    public void EachCallIsOneTransferAtTheDriversAddressPlusTheBlock()
    {
        OnI2c(new At24cModel(Clock, kilobits: 16)).Poke(0x301, [0xA0, 0xA1, 0xA2]);
        TransferLog log = Board.I2c.Wires.StartLog();
        using (var connection = new I2cConnection(1))
        {
            connection.UseDefaults(0x50);
            connection.Write(Buffer, 1, 1);
            connection.SelectBlock(3);
            connection.WriteRead(Buffer, 0, 1, Buffer, 2, 2);
            Assert.Equal([1, 2, 0xA0, 0xA1], Buffer);
            Assert.Equal(3, connection.Read(Buffer, 0, 3));
            Assert.True(connection.TryWrite(Buffer, 0, 0));
        }

        Assert.Equal(
            [(0x50, 1, 0), (0x53, 1, 2), (0x53, 0, 3), (0x53, 0, 1)],
            Enumerable.Range(0, log.Count).Select(i => (log[i].Address, log[i].Written.Length, log[i].Read.Length)));
        Assert.Equal(0, Board.I2c.Devices);
    }

    [Fact]
    public void TheAppsAddressWins()
    {
        using var connection = new I2cConnection(1, 0x77);
        connection.UseDefaults(0x76);
        connection.TryRead(Buffer, 0, 1);
        Assert.Equal(0x77, Board.I2c.Wires.Address);
    }

    [Fact]
    public void TwoChipsShareABusAndEachOutlivesTheOthersClosing()
    {
        OnI2c(new Bme280Model(Clock) { Celsius = 31 });
        OnI2c(new At24cModel(Clock)).Poke(0, [42]);
        var barometer = new Barometer(new I2cConnection(1));
        var memory = new I2cConnection(1, 0x50);
        memory.Read(Buffer, 0, 1);
        Assert.Equal(31, barometer.Read().Celsius, 0.01);

        memory.Reopen();
        Assert.Equal(31, barometer.Read().Celsius, 0.01);
        memory.WriteRead(new byte[2], 0, 2, Buffer, 0, 1);
        barometer.Dispose();
        memory.WriteRead(new byte[2], 0, 2, Buffer, 1, 1);
        Assert.Equal([42, 42, 3, 4], Buffer);
    }

    [Theory]
    [InlineData(I2cBusSpeed.StandardMode)]
    [InlineData(I2cBusSpeed.FastMode)]
    public void AWholeEepromReadsBackAndTakesALongWrite(I2cBusSpeed speed)
    {
        At24cModel chip = OnI2c(new At24cModel(Clock, kilobits: 256));
        byte[] contents = Pattern(32_768);
        chip.Poke(0, contents);
        using var eeprom = new Eeprom(new I2cConnection(1, speed: speed), At24c.Variant.At24c256);

        byte[] read = new byte[contents.Length];
        eeprom.Read(0, read, 0, read.Length);
        eeprom.Write(1000, contents, 0, 300);

        Assert.Equal(contents, read);
        Assert.Equal(contents[..300], chip.Peek(1000, 300));
    }

    [Theory]
    [InlineData(I2cTransferStatus.SlaveAddressNotAcknowledged, ConnectionErrorKind.AddressNotAcknowledged, true)]
    [InlineData(I2cTransferStatus.PartialTransfer, ConnectionErrorKind.DataNotAcknowledged, true)]
    [InlineData(I2cTransferStatus.ClockStretchTimeout, ConnectionErrorKind.Timeout, false)]
    [InlineData(I2cTransferStatus.UnknownError, ConnectionErrorKind.Other, false)]
    public void EveryStatusButAFullTransferFails(I2cTransferStatus status, ConnectionErrorKind kind, bool refusal)
    {
        using var connection = new I2cConnection(1, 0x48);
        Board.I2c.ForcedStatus = status;
        Assert.Equal(kind != ConnectionErrorKind.AddressNotAcknowledged, Check.Fails(kind, () => connection.Read(Buffer, 0, 1), "I2C bus 1, address 0x48").MayHaveLanded);
        Assert.True(Check.Fails(kind, () => connection.Write(Buffer, 0, 1)).MayHaveLanded);
        Assert.True(Check.Fails(kind, () => connection.WriteRead(Buffer, 0, 1, Buffer, 0, 1)).MayHaveLanded);
        if (refusal)
        {
            Assert.False(connection.TryRead(Buffer, 0, 1) || connection.TryWrite(Buffer, 0, 1));
        }
        else
        {
            Check.Fails(kind, () => connection.TryWrite(Buffer, 0, 1));
        }
    }

    [Fact]
    public void MisuseAndAMissingBusSendNothing()
    {
        var connection = new I2cConnection(1);
        Assert.Throws<ArgumentOutOfRangeException>(() => new I2cConnection(1, 0xEC));
        Assert.Throws<InvalidOperationException>(() => connection.Write(Buffer, 0, 1));
        connection.UseDefaults(0x7F);
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.SelectBlock(1));
        Check.RefusesBadRanges(connection.Write);
        Check.Fails(ConnectionErrorKind.Other, () => new I2cConnection(9, 0x10).Write(Buffer, 0, 1), "I2C bus 9", "pins");
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Write(Buffer, 0, 1));
        Assert.Equal(0, Board.I2c.Wires.Transfers);
    }

    [Fact]
    public void ThreadsOnOneBusTakeTurnsAlsoToReopen()
    {
        Board.DuringTransfer = () => System.Threading.Thread.Yield();
        Check.OnThreads(8, index =>
        {
            using var connection = new I2cConnection(1, 0x40 + index);
            for (int round = 0; round < 200; round++)
            {
                connection.TryWrite(Buffer, 0, 1);
                connection.Reopen();
            }
        });
        Assert.Equal(1600, Board.I2c.Wires.Transfers);
    }
}
