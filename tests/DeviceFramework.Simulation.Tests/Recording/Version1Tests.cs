using DeviceFramework.Recording;
using static DeviceFramework.ConnectionErrorKind;

namespace DeviceFramework.Simulation.Tests;

/// <summary>Holds every release to the files that the first one wrote.</summary>
public sealed class Version1Tests
{
    [Fact]
    public void I2c()
    {
        using var replay = new ReplayI2cConnection(Recordings.Fixture("i2c"));
        byte[] buffer = new byte[2];

        replay.UseDefaults(0x50);
        replay.Write("00 A1 B2");
        Assert.Equal(("A1 B2", "5A"), (replay.Ask("00", 2), replay.Read(1)));
        replay.SelectBlock(2);
        Assert.False(replay.TryWrite([], 0, 0));
        replay.Wait(5);
        Assert.True(replay.TryWrite([0x10], 0, 1));
        Assert.False(replay.TryRead(buffer, 0, 1));
        Assert.True(replay.TryRead(buffer, 0, 2));
        Assert.Equal(("01 02", 1000), (Hex.Text(buffer), replay.Milliseconds));
        ConnectionException error = Wire.Fails(AddressNotAcknowledged, () => replay.Write("01"));
        Assert.Equal(("I2C bus 1, address 0x53: # nothing -> there", false), (error.Message, error.MayHaveLanded));
        Assert.True(Wire.Fails(DataNotAcknowledged, () => replay.Write("02")).MayHaveLanded);
        Wire.Fails(ConnectionErrorKind.Timeout, () => replay.Read(1));
        Wire.Fails(Disconnected, () => replay.Ask("03", 1));
        Wire.Fails(Other, () => replay.TryRead(buffer, 0, 1));
        replay.VerifyComplete();
    }

    [Fact]
    public void Spi()
    {
        using var replay = new ReplaySpiConnection(Recordings.Fixture("spi"));

        replay.UseDefaults(3, 5_000_000);

        Assert.Equal("E5", replay.Ask("80", 1));
        replay.VerifyComplete();
    }

    [Fact]
    public void Serial()
    {
        using var replay = new ReplaySerialConnection(Recordings.Fixture("serial"));

        replay.UseDefaults(9600);
        replay.Write("42 4D");
        Assert.Equal(("", 110), (replay.ReadWithin(100), replay.Milliseconds));
        Assert.Equal(("01 02", "03"), (replay.ReadWithin(5, count: 2), replay.ReadWithin(5)));
        Wire.Fails(Disconnected, () => replay.ReadWithin(890));
        Wire.Fails(Disconnected, replay.Reopen);
        replay.Reopen();
        Assert.Equal(("04", ""), (replay.Read(64), replay.Read(64)));
        replay.VerifyComplete();
    }

    [Fact]
    public void Stream()
    {
        using var replay = new ReplayStreamConnection(Recordings.Fixture("stream"));
        Assert.False(replay.IsComplete);

        replay.Write("00");

        Assert.True(replay.IsComplete);
    }
}
