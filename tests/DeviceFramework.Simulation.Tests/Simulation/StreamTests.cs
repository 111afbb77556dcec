using static DeviceFramework.ConnectionErrorKind;

namespace DeviceFramework.Simulation.Tests;

// At 10,000 baud a byte takes one millisecond.
public sealed class StreamTests
{
    private readonly SimulatedSerialConnection _line = new(baudRate: 10_000);

    [Fact]
    public void FramesComeWhenTheyAreDueAndTakeTheirTime()
    {
        var line = new SimulatedSerialConnection(new BeaconModel(100) { Level = 1 });

        Assert.Equal(("", 50L), (line.ReadWithin(50), line.Milliseconds));
        Assert.Equal(("7E 01 FE", 103L), (line.ReadWithin(500), line.Milliseconds));
        Assert.Equal(("7E 01", 202L), (line.ReadWithin(99), line.Milliseconds));
    }

    [Fact]
    public void FedChunksComeOneToARead()
    {
        _line.Feed([1, 2]);
        _line.Feed([3]);
        _line.Feed([4, 5], delayMilliseconds: 100);

        Assert.Equal(["", "01 02", "03", ""], new[] { _line.ReadWithin(0), _line.Read(9), _line.Read(9), _line.ReadWithin(50) });
        _line.MaxReadBytes = 1;
        Assert.Equal(("04", 101L), (_line.Read(9), _line.Milliseconds));
    }

    [Fact]
    public void ALongFeedLosesNothingWhileItIsRead()
    {
        byte[] fed = [.. Enumerable.Range(0, 20_000).Select(i => (byte)(i % 251))];
        byte[] read = new byte[fed.Length];
        _line.Feed(fed);

        for (int done = 0; done < read.Length;)
        {
            done += _line.Read(read, done, Math.Min(100, read.Length - done));
        }

        Assert.Equal(fed, read);
    }

    [Fact]
    public void AHostThatDoesNotReadKeepsOnlyTheFirst4096Bytes()
    {
        var line = new SimulatedSerialConnection(new BeaconModel(10));
        line.Wait(600_000);

        Assert.Equal(4096, line.Read(new byte[200_000], 0, 200_000, 0));
    }

    [Fact]
    public void EndlessGarbageTakesTimeSoThatADeadlineEndsIt()
    {
        _line.FeedForever([0x00, 0x7E, 0x13]);
        using var device = new BeaconDevice(_line);

        Assert.Throws<TimeoutException>(() => device.Read());
        Assert.InRange(_line.Milliseconds, 1000, 1001);
        Assert.InRange(_line.BytesRead, 990, 1001);
    }

    [Fact]
    public void ASilentLineTimesOut()
    {
        Wire.Fails(ConnectionErrorKind.Timeout, () => _line.Read(1));
        Assert.Equal(1000, _line.Milliseconds);
    }

    [Fact]
    public void TheEndOfInputIsZeroOrADisconnectUntilReopened()
    {
        _line.Feed([1]);
        _line.EndInput();

        Assert.Equal(("01", ""), (_line.Read(4), _line.Read(4)));
        Wire.Fails(Disconnected, () => _line.ReadWithin(10));
        _line.Reopen();
        Assert.Equal("", _line.ReadWithin(10));
    }

    [Fact]
    public void TheWrongBaudRateGarbles()
    {
        SimulatedSerialConnection right = new(new BeaconModel()), wrong = new(new BeaconModel());
        right.UseDefaults(10_000);
        wrong.UseDefaults(9600);

        right.Write("24 47");
        wrong.Write("24 47");

        Assert.Equal("24 47", right.Read(2));
        Assert.DoesNotMatch("24|47", wrong.Read(2));
    }

    [Fact]
    public void AnUnpluggedLineMustBePluggedInAndReopened()
    {
        var line = new SimulatedStreamConnection(new BeaconModel());
        line.Write("01");
        line.Unplug();

        Wire.Fails(Disconnected, () => line.ReadWithin(10));
        Wire.Fails(Disconnected, line.Reopen);
        line.PlugIn();
        Wire.Fails(Disconnected, () => line.Write("02"));
        line.Reopen();
        line.Write("03");

        Assert.Equal(("03", 1), (line.Read(4), line.Reopens));
    }

    [Fact]
    public void AStallDelaysBytesAndACutLosesThem()
    {
        _line.Feed([1, 2, 3]);
        _line.Faults.Inject(Fault.Stall);
        _line.Faults.Inject(Fault.CutFrame, afterTransfers: 1, position: 2);

        Assert.Equal(["", "01 02", ""], new[] { _line.ReadWithin(100), _line.ReadWithin(100), _line.ReadWithin(100) });
    }

    [Fact]
    public void AFlipWaitsForBytes()
    {
        _line.Faults.Inject(Fault.FlipBit, position: 9);
        Assert.Equal(("", 0), (_line.ReadWithin(5), _line.Faults.Injected));

        _line.Feed([0, 0]);
        Assert.Equal(("00 02", 1), (_line.ReadWithin(5), _line.Faults.Injected));
    }

    [Fact]
    public void AResetCutsTheFrameBeingSent()
    {
        var line = new SimulatedSerialConnection(new BeaconModel(100));
        line.Wait(102);

        line.ResetChip();

        Assert.Equal("7E 00", line.ReadWithin(50));
    }
}
