using System.IO.Ports;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoSerialOnEsp32Tests() : NanoSerialTests(Firmware.Esp32)
{
    [Fact]
    public void TheUartCanDriveTheTransmitter()
    {
        using var connection = new SerialConnection("COM2") { TransmitEnableOnRts = true };
        connection.Write(Buffer, 0, 1);
        Assert.Equal("9600 8N1 RS485", Board.Serial.Format);
    }
}

public sealed class NanoSerialOnStm32Tests() : NanoSerialTests(Firmware.Stm32)
{
    [Fact]
    public void AChipWithNoRs485ModeSaysWhatToUseInstead()
    {
        using var connection = new SerialConnection("COM2") { TransmitEnableOnRts = true };
        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(Buffer, 0, 1), "no RS-485 mode", "TransmitEnable");
    }
}

public abstract class NanoSerialTests(Firmware firmware) : BoardTests(firmware)
{
    [Fact]
    public void AReadGivesWhatHasComeThoughTheFirmwareWaitsForAll()
    {
        using var connection = new SerialConnection(new SerialPort("COM2")) { TimeoutMilliseconds = 700 };
        connection.Reopen();
        Board.Serial.Line.Feed([7, 8]);
        Clock.Wait(5);
        Assert.Equal(2, connection.Read(Buffer, 1, 3, 0));

        Board.Serial.Line.Feed([9], delayMilliseconds: 100);
        Assert.Equal(0, connection.Read(Buffer, 3, 1, 0));
        Assert.Equal(1, connection.Read(Buffer, 0, 4));
        Assert.Equal([9, 7, 8, 4], Buffer);
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Read(Buffer, 0, 4), "COM2: nothing was received in 700 ms");

        Board.Serial.Line.Feed(new byte[70]);
        Clock.Wait(100);
        connection.Reopen();
        Assert.Equal(0, connection.Read(Buffer, 0, 4, 0));
    }

    [Fact]
    public void AReadsTimeOutLastsAsLongAsAsked()
    {
        using var connection = new SerialConnection("COM2");
        Assert.InRange(LeastMicroseconds(() => Assert.Equal(0, connection.Read(Buffer, 0, 4, 4))), 4000, 15_000);
    }

    [Fact]
    public void ABurstThatComesWhileTheAppIsBusyIsWhole()
    {
        using var connection = new SerialConnection("COM2");
        connection.Reopen();
        Board.Serial.Line.Feed(Pattern(900));
        Clock.Wait(1000);

        byte[] read = new byte[1000];
        Assert.Equal(Pattern(900), read[..connection.Read(read, 0, read.Length)]);
    }

    [Theory]
    [InlineData(-1, Parity.None, "115200 8N1 Normal")]
    [InlineData(19_200, Parity.Even, "19200 8E1 Normal")]
    public void TheLineSettingsAreTheAppsOrElseTheDrivers(int baudRate, Parity parity, string expected)
    {
        using var connection = new SerialConnection("COM2", baudRate, parity);
        connection.UseDefaults(115_200);
        connection.Write(Buffer, 1, 2);
        Assert.Equal(expected, Board.Serial.Format);
        Assert.Equal([2, 3], Board.Serial.Sent);
    }

    // A Modbus server may answer after three and a half characters, which at 9,600 baud is 4,010 µs.
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(255)]
    public void TheTransmitterIsReleasedAfterTheLastBitAndBeforeAReply(int count)
    {
        using var connection = new SerialConnection("COM2", 9600, Parity.Even) { TransmitEnable = DigitalPin.Output(4) };
        long released = 0;
        Board.Gpio.Watch(4, _ => released = Clock.Microseconds);
        LeastMicroseconds(() =>
        {
            connection.Write(new byte[count], 0, count);
            Assert.InRange(released - Board.Serial.LastBitMicroseconds, 0, 4010);
        });
    }

    [Fact]
    public void AFailedWriteReleasesTheTransmitter()
    {
        using var connection = new SerialConnection("COM2") { TransmitEnable = DigitalPin.Output(4) };
        Board.Serial.Failure = new TimeoutException();
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Write(Buffer, 0, 1));
        Assert.False(Board.Gpio.Level(4));
    }

    [Fact]
    public void AMissingPortGivesOurErrorAlsoFromAnAggregateThatClosesIt()
    {
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => _ = new Compass(new SerialConnection("COM9")), "COM9", "pins").MayHaveLanded);
    }

    [Fact]
    public void APortThatIsInUseGivesOurErrorAndItsOwnerGoesOn()
    {
        using var owner = new SerialConnection("COM2");
        owner.Write(Buffer, 0, 1);
        using (var second = new SerialConnection("COM2"))
        {
            Check.Fails(ConnectionErrorKind.Other, second.Reopen, "nothing else has it open");
        }

        Assert.Equal(0, owner.Read(Buffer, 0, 1, 0));
    }

    [Fact]
    public void MisuseSendsNothing()
    {
        var connection = new SerialConnection("COM2");
        Check.RefusesBadRanges(connection.Write);
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.Read(Buffer, 0, 1, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SerialConnection("COM2", 0));
        connection.Reopen();
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Write(Buffer, 0, 1));
        Assert.Empty(Board.Serial.Sent);
        Assert.Null(Board.Serial.Line);
    }
}
