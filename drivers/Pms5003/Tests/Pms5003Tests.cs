using CsCheck;
using DeviceFramework.Captures;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

[Aggregate(typeof(IStreamConnection), typeof(Pms5003))]
internal sealed partial class Pms5003OnStream;

[Aggregate(typeof(IStreamConnection), typeof(Pms5003Listener))]
internal sealed partial class Pms5003ListenerOnStream;

public sealed class Pms5003Tests
{
    private const string Measurement = "42 4D 00 1C 00 00 00 08 00 08 00 00 00 08 00 08 00 D2 00 46 00 2D 00 1E 00 00 00 00 97 00 02 C5";
    private const string Acknowledgement = "42 4D 00 04 E1 00 01 74";

    private readonly Pms5003Model _chip = new();

    [Fact]
    [Trait("FieldCase", "pms5003-passive-ack")]
    public void AcknowledgementAndMeasurementAreTwoFrames()
    {
        byte[] received = Hex.Bytes(Acknowledgement + Measurement);
        Assert.Equal(8, Pms5003.Frame(received, 0, 40));
        Assert.Equal(32, Pms5003.Frame(received, 8, 32));

        var line = new SimulatedStreamConnection();
        using var device = new Pms5003OnStream(line);
        line.Feed(received, delayMilliseconds: 10);
        line.Feed(received, delayMilliseconds: 100);
        TransferLog log = line.StartLog();

        Assert.Equal(8, device.EnterPassive().Read().Pm2_5);
        Assert.Equal(["W 42 4D E1 00 00 01 70", "W 42 4D E2 00 00 01 71"], Commands(log));
    }

    [Fact]
    public void EveryFieldHasItsPlace()
    {
        var line = new SimulatedStreamConnection();
        using var listener = new Pms5003ListenerOnStream(line);
        line.Feed(Hex.Bytes("42 4D 00 1C 00 01 00 02 00 03 00 04 00 05 00 06 80 07 00 08 00 09 00 0A 00 0B 00 0C 00 00 01 79"));

        Pms5003.Reading r = listener.Read();

        Assert.Equal((1, 2, 3, 4, 5, 6), (r.Pm1Standard, r.Pm2_5Standard, r.Pm10Standard, r.Pm1, r.Pm2_5, r.Pm10));
        Assert.Equal((0x8007, 8, 9), (r.Over0_3umPerDecilitre, r.Over0_5umPerDecilitre, r.Over1umPerDecilitre));
        Assert.Equal((10, 11, 12), (r.Over2_5umPerDecilitre, r.Over5umPerDecilitre, r.Over10umPerDecilitre));
    }

    // PyPMS's table of commands has the same bytes.
    [Fact]
    public void CommandsAreThoseOfTheManual()
    {
        SimulatedSerialConnection line = Connect();
        TransferLog log = line.StartLog();
        using var device = new Pms5003OnStream(line);

        device.EnterSleep();
        device.EnterPassive();

        Assert.Equal(
            ["W 42 4D E4 00 01 01 74", "W 42 4D E1 00 01 01 71", "W 42 4D E4 00 00 01 73", "W 42 4D E4 00 01 01 74", "W 42 4D E1 00 00 01 70"],
            Commands(log));
    }

    [Fact]
    public void CommandIsRepeatedForASensorThatIsStillStarting()
    {
        using var device = new Pms5003OnStream(new SimulatedSerialConnection(_chip, 9600));

        device.EnterPassive();

        Assert.True(_chip.IsPassive);
    }

    [Fact]
    public void ReadGivesTheBacklogAndReadFreshDropsIt()
    {
        SimulatedSerialConnection line = Connect();
        using var device = new Pms5003OnStream(line);
        line.Wait(3_600_000);
        _chip.Pm2_5 = 99;

        Assert.Equal(8, device.Read().Pm2_5);
        Assert.Equal(99, device.EnterActive().ReadFresh().Pm2_5);

        using var listener = new Pms5003ListenerOnStream(line);
        line.Wait(10_500);
        _chip.Pm2_5 = 77;
        Assert.Equal(77, listener.ReadFresh().Pm2_5);
    }

    [Fact]
    public void FramesAreFoundAmongGarbageHoweverTheyAreSplit()
    {
        // Cut-off frames and the header's own bytes are the garbage that a parser is most likely to trip on.
        Gen<byte[]> garbage = Gen.OneOf(
            Gen.Byte.Array[0, 80],
            Gen.Int[0, 4].Select(i => Hex.Bytes("42 4D 00 1C 04")[i]).Array[0, 40],
            Gen.Int[0, 30].Select(length => Hex.Bytes(Measurement)[..length]));

        Gen.Select(garbage.Array[1, 6], Gen.Int[1, 70]).Holds(300, sample =>
        {
            (byte[][] runs, int split) = sample;
            var line = new SimulatedStreamConnection { MaxReadBytes = split };
            using var listener = new Pms5003ListenerOnStream(line);
            line.Feed([.. runs.SelectMany(run => run.Concat(Hex.Bytes(Measurement)))]);

            Assert.All(runs, _ => Assert.Equal(210, listener.Read().Over0_3umPerDecilitre));
            Assert.Throws<TimeoutException>(() => listener.Read());
        });
    }

    [Fact]
    public void RunOfGarbageIsDroppedInOneCall()
    {
        Assert.Equal(-32, Pms5003.Frame(new byte[32], 0, 32));
        Assert.Equal(-31, Pms5003.Frame([.. Enumerable.Repeat((byte)0x42, 32)], 0, 32));
    }

    [Theory]
    [InlineData("", "silent")]
    [InlineData("42 4D 00 1C 00 00 00 08 00 08 00 00 00 09 00 08 00 D2 00 46 00 2D 00 1E 00 00 00 00 97 00 02 C5", "checksum")]
    [InlineData("42 4D FF FF", "header")]
    public void BadLineTimesOutAndSaysWhy(string endless, string cause)
    {
        var line = new SimulatedStreamConnection();
        line.FeedForever(endless.Length == 0 ? null : Hex.Bytes(endless));
        using var device = new Pms5003OnStream(line);

        Assert.Contains(cause, Assert.Throws<TimeoutException>(() => device.Read()).Message);
        Assert.InRange(line.Milliseconds, 5000, 5200);
        Assert.Contains("not acknowledged", Assert.Throws<TimeoutException>(() => device.EnterSleep()).Message);
    }

    [Fact]
    public void EndlessFramesOfTheWrongKindEndInAnError()
    {
        var line = new SimulatedStreamConnection();
        using var device = new Pms5003OnStream(line);

        line.FeedForever(Hex.Bytes(Acknowledgement));
        Assert.Throws<IOException>(() => device.Read());

        line.FeedForever(Hex.Bytes(Measurement));
        Assert.Throws<TimeoutException>(() => device.EnterSleep());
    }

    [Fact]
    public void TrafficIsExact()
    {
        SimulatedSerialConnection line = Connect();
        using var device = new Pms5003OnStream(line);
        Assert.Equal((2, 14, 0), line.TakeCounts());

        device.Read();
        line.ResetCounters();
        device.Read();
        Assert.Equal((1, 0, 32), line.TakeCounts());

        device.EnterPassive();
        line.ResetCounters();
        device.Read();

        // A look for stale bytes, the request, the reply.
        Assert.Equal((3, 7, 32), line.TakeCounts());
    }

    [Fact]
    public void ReadingsAndSwitchesAllocateNothing()
    {
        using var device = new Pms5003OnStream(Connect());

        Assert.Equal(0, Allocations.Of(() =>
        {
            device.EnterActive().Read();
            device.EnterSleep();
            device.EnterPassive().Read();
        }));
    }

    [Fact]
    public void TheListenerWritesAndAllocatesNothing()
    {
        SimulatedSerialConnection line = Connect();
        using var listener = new Pms5003ListenerOnStream(line);
        Assert.Equal((0, 0, 0), line.TakeCounts());

        listener.Read();
        Assert.Equal((1, 0, 32), line.TakeCounts());
        Assert.Equal(0, Allocations.Of(() => _ = (listener.Read(), listener.ReadFresh())));
    }

    [Fact]
    public void ReadsTheCapture()
    {
        using var capture = Capture.Open(ThirdPartyCaptures.PathOf("pms5003.hex"));
        var line = new SimulatedStreamConnection();
        line.Feed([.. capture.ReadTransfers().OfType<SerialTransfer>().SelectMany(transfer => transfer.Data)]);
        using var device = new Pms5003OnStream(line);

        CapturedReadings.Match("pms5003", Enumerable.Range(0, 10).Select(_ => device.Read()).ToList());
    }

    private static IEnumerable<string> Commands(TransferLog log) => log.ToLines().Where(line => line.StartsWith('W'));

    private SimulatedSerialConnection Connect()
    {
        _chip.Clock.Wait(2500);
        return new SimulatedSerialConnection(_chip, 9600);
    }
}
