using System.Device.Spi;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoSpiTests : BoardTests
{
    [Fact]
    public void AnExchangeIsOneChipSelectWithTheAppsSettingsOrElseTheDrivers()
    {
        using var connection = new SpiConnection(1, 5, hertz: 100);
        connection.UseDefaults(3, 5_000_000);
        connection.WriteRead(Buffer, 0, 3, Buffer, 3, 1);
        connection.WriteRead(Buffer, 1, 1, Buffer, 1, 2);
        Assert.Equal([1, 0xA1, 0xA2, 0xA3], Buffer);
        Assert.Equal(2, connection.Read(Buffer, 0, 2));
        Assert.Equal("line 1.5 mode 3 100: 01 02 03 00 R4; line 1.5 mode 3 100: 02 00 00 R3; line 1.5 mode 3 100: R2", Board.ToString());
    }

    [Fact]
    public void DevicesSelectedByPinsTakeTurnsAndTheClockSettlesFirst()
    {
        using SpiConnection a = new(1, Pin("a"), 0, 100), b = new(1, Pin("b"), 3, 200);
        a.Write(Buffer, 0, 1);
        b.Write(Buffer, 1, 1);
        b.Write(Buffer, 2, 1);
        Assert.Equal(
            "a high; b high; line 1.-1 mode 0 100: 00; a low; line 1.-1 mode 0 100: 01; a high; "
                + "line 1.-1 mode 3 200: 00; b low; line 1.-1 mode 3 200: 02; b high; b low; line 1.-1 mode 3 200: 03; b high",
            Board.ToString());
    }

    [Fact]
    public void ThreadsOnOneBusTakeTurns()
    {
        Check.OnThreads(8, index =>
        {
            using var connection = new SpiConnection(1, index);
            Array.ForEach(new byte[200], _ => connection.Write(Buffer, 0, 1));
        });
        Assert.Equal((1600, 0), (Board.Log.Count, Board.Overlaps));
    }

    [Fact]
    public void AFailureIsPortableAndReleasesTheChip()
    {
        using var connection = new SpiConnection(1, Pin("cs"));
        connection.Write(Buffer, 0, 1);
        Board.TransferFailure = new TimeoutException();
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Write(Buffer, 0, 1), "SPI bus 1");
        Assert.EndsWith("cs low; cs high", Board.ToString(), StringComparison.Ordinal);
        connection.Reopen();
        Board.OpenFailure = new ArgumentException();
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => connection.Write(Buffer, 0, 1), "pins").MayHaveLanded);
    }

    [Fact]
    public void AGivenDeviceKeepsItsSettingsAndMisuseSendsNothing()
    {
        var connection = new SpiConnection(new SpiDevice(new SpiConnectionSettings(2, 7) { Mode = SpiMode.Mode1 }));
        connection.UseDefaults(3, 9);
        connection.Reopen();
        connection.Write(Buffer, 0, 1);
        Check.RefusesBadRanges(connection.Write);
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.Write(new byte[32_768], 0, 32_768));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SpiConnection(1, 1, clockMode: 4));
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Write(Buffer, 0, 1));
        Assert.Equal(("line 2.7 mode 1 500000: 01", 0), (Board.ToString(), Board.OpenObjects));
    }
}
