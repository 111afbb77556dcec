using System.Device.I2c;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoI2cTests : BoardTests
{
    [Fact]
    public void EachCallIsOneTransferAtTheDriversAddressPlusTheBlock()
    {
        using (var connection = new I2cConnection(2))
        {
            connection.UseDefaults(0x50);
            connection.Write(Buffer, 1, 2);
            connection.SelectBlock(3);
            connection.WriteRead(Buffer, 0, 1, Buffer, 2, 2);
            Assert.Equal([1, 2, 0xA0, 0xA1], Buffer);
            Assert.Equal(3, connection.Read(Buffer, 0, 3));
            Assert.True(connection.TryWrite(Buffer, 0, 0));
        }

        Assert.Equal("bus 2 0x50 speed 1: 02 03; bus 2 0x53 speed 1: 01 R2; bus 2 0x53 speed 1: R3; bus 2 0x53 speed 1: R1", Board.ToString());
        Assert.Equal(0, Board.OpenObjects);
    }

    [Fact]
    public void TheAppsAddressAndSpeedWin()
    {
        using var connection = new I2cConnection(1, 0x77, I2cBusSpeed.StandardMode);
        connection.UseDefaults(0x76);
        Assert.True(connection.TryRead(Buffer, 0, 1));
        Assert.Equal("bus 1 0x77 speed 0: R1", Board.ToString());
    }

    [Theory]
    [InlineData(I2cTransferStatus.SlaveAddressNotAcknowledged, ConnectionErrorKind.AddressNotAcknowledged, true)]
    [InlineData(I2cTransferStatus.PartialTransfer, ConnectionErrorKind.DataNotAcknowledged, true)]
    [InlineData(I2cTransferStatus.ClockStretchTimeout, ConnectionErrorKind.Timeout, false)]
    [InlineData(I2cTransferStatus.UnknownError, ConnectionErrorKind.Other, false)]
    public void EveryStatusButAFullTransferFails(I2cTransferStatus status, ConnectionErrorKind kind, bool refusal)
    {
        using var connection = new I2cConnection(1, 0x48);
        Board.I2cStatus = (int)status;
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
        var connection = new I2cConnection(9);
        Assert.Throws<ArgumentOutOfRangeException>(() => new I2cConnection(1, 0xEC));
        Assert.Throws<InvalidOperationException>(() => connection.Write(Buffer, 0, 1));
        connection.UseDefaults(0x7F);
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.SelectBlock(1));
        Check.RefusesBadRanges(connection.Write);
        connection.Reopen();
        Board.OpenFailure = new ArgumentException();
        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(Buffer, 0, 1), "I2C bus 9", "pins");
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Write(Buffer, 0, 1));
        Assert.Empty(Board.Log);
    }

    [Fact]
    public void ThreadsOnOneBusTakeTurns()
    {
        Check.OnThreads(8, index =>
        {
            using var connection = new I2cConnection(1, 0x40 + index);
            Array.ForEach(new byte[200], _ => connection.Write(Buffer, 0, 1));
        });
        Assert.Equal((1600, 0), (Board.Log.Count, Board.Overlaps));
    }
}
