using System.Diagnostics;
using System.IO.Ports;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoSerialTests : BoardTests
{
    [Fact]
    public void AReadGivesWhatHasComeThoughTheFirmwareWaitsForAll()
    {
        var port = new SerialPort("COM2");
        using var connection = new SerialConnection(port) { TimeoutMilliseconds = 700 };
        port.Received.AddRange(new byte[] { 7, 8 });
        Assert.Equal(2, connection.Read(Buffer, 1, 3, 0));
        port.Coming.Add((byte)9);
        Assert.Equal(0, connection.Read(Buffer, 3, 1, 0));
        Assert.Equal(1, connection.Read(Buffer, 0, 4));
        Assert.Equal([9, 7, 8, 4], Buffer);

        Assert.Equal(0, connection.Read(Buffer, 0, 4, 250));
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Read(Buffer, 0, 4), "COM2: nothing was received in 700 ms");
        Assert.Equal("waited 250; waited 700", Board.ToString());

        port.Received.AddRange(new byte[70]);
        connection.Reopen();
        Assert.Equal(0, port.BytesToRead);
    }

    [Theory]
    [InlineData(-1, false, "COM2 115200: 02 03")]
    [InlineData(4800, true, "COM2 4800 RS485: 02 03")]
    public void TheBaudRateIsTheAppsOrElseTheDrivers(int given, bool rs485, string expected)
    {
        using var connection = new SerialConnection("COM2", given) { TransmitEnableOnRts = rs485 };
        connection.UseDefaults(115_200);
        connection.Write(Buffer, 1, 2);
        Assert.Equal(expected, Board.ToString());
    }

    [Fact]
    public void TheTransmitterStaysOnForTheBytesTimeOnTheWireAndNeverSticks()
    {
        // Four bytes of eleven bits at 1,100 baud take 40 ms.
        using var connection = new SerialConnection("COM2", 1100, Parity.Even) { TransmitEnable = Pin("de") };
        var watch = Stopwatch.StartNew();
        connection.Write(Buffer, 0, 4);
        Assert.True(watch.ElapsedMilliseconds >= 40, $"It was released after {watch.ElapsedMilliseconds} ms.");
        Board.TransferFailure = new TimeoutException();
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Write(Buffer, 0, 1));
        Assert.Equal("de low; de high; COM2 1100: 01 02 03 04; de low; de high; de low", Board.ToString());
    }

    [Fact]
    public void MisuseAndAMissingPortSendNothing()
    {
        var connection = new SerialConnection("COM9");
        Check.RefusesBadRanges(connection.Write);
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.Read(Buffer, 0, 1, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SerialConnection("COM2", 0));
        Board.OpenFailure = new ArgumentException();
        Assert.False(Check.Fails(ConnectionErrorKind.Other, connection.Reopen, "COM9", "pins").MayHaveLanded);
        Board.OpenFailure = null;
        connection.Reopen();
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Write(Buffer, 0, 1));
        Assert.Equal((0, 0), (Board.Log.Count, Board.OpenObjects));
    }
}
