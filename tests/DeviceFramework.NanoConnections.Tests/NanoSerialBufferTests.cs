namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoSerialBufferTests() : BoardTests(Firmware.Stm32)
{
    [Fact]
    public void AFullBufferKeepsTheOldestBytesAndIsCounted()
    {
        using var connection = new SerialConnection("COM2") { ReceiveBufferBytes = 100 };
        connection.Reopen();
        Board.Serial.Line.Feed(Pattern(150));
        Clock.Wait(1000);

        byte[] read = new byte[200];
        Assert.Equal(Pattern(100), read[..connection.Read(read, 0, read.Length)]);
        Assert.Equal(1, connection.Overruns);
    }

    [Fact]
    public void ABufferThatTheFirmwareHasNoRoomForSaysSo()
    {
        using var connection = new SerialConnection("COM2") { ReceiveBufferBytes = 1_000_000 };
        Check.Fails(ConnectionErrorKind.Other, connection.Reopen, "Set ReceiveBufferBytes lower");
    }
}
