using DeviceFramework.Captures;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mhz19bTests
{
    private readonly Mhz19bModel _chip = new();
    private readonly SimulatedSerialConnection _line;
    private readonly Device _device;

    public Mhz19bTests() => _device = new Device(_line = new SimulatedSerialConnection(_chip));

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    [Trait("FieldCase", "mhz19b-extra-byte")]
    public void ExtraStartByteIsSkipped(int bytesARead)
    {
        _chip.RawData = Hex.Bytes("FF FF 86 02 7C 42 00 00 00 BA");
        _line.MaxReadBytes = bytesARead;
        TransferLog log = _line.StartLog();

        Assert.Equal(636, _device.Read().Co2Ppm);
        Assert.Equal("W FF 01 86 00 00 00 00 00 79", log[0].ToString());
        Assert.Equal(-1, Mhz19b.Frame(_chip.RawData, 0, 10));
    }

    [Theory]
    [InlineData("FF 86 02 20 00 00 00 00 58")] // The manual's example.
    [InlineData("FF 01 86 00 00 00 00 00 79 FF 86 02 20 00 00 00 00 58")] // After an echo of the request.
    [InlineData("FF 86 01 FF 86 02 20 00 00 00 00 58")] // After a reply that was cut short.
    [InlineData("FF 99 01 00 00 00 00 00 66 FF 86 02 20 00 00 00 00 58")] // After a reply to another command.
    public void ReplyIsMatchedToTheRequest(string received)
    {
        _chip.RawData = Hex.Bytes(received);

        Assert.Equal(544, _device.Read().Co2Ppm);
    }

    [Fact]
    public void LateReplyDoesNotAnswerTheNextRequest()
    {
        _chip.RawData = [];
        _line.Feed(Hex.Bytes("FF 86 02 20 00 00 00 00 58"), delayMilliseconds: 1150);
        Assert.Contains("silent", Assert.Throws<TimeoutException>(() => _device.Read()).Message);

        _chip.RawData = null;

        Assert.Equal(600, _device.Read().Co2Ppm);
    }

    [Fact]
    public void ReplyToARequestThatFailedIsNoReadingThoughTheLineThenStalls()
    {
        _line.Faults.Inject(Fault.FailAfterLanding, afterTransfers: 1);
        Assert.Throws<ConnectionException>(() => _device.Read());
        _chip.Co2Ppm = 700;

        _line.Faults.Inject(Fault.Stall);

        Assert.Equal(ConnectionErrorKind.Timeout, Assert.Throws<ConnectionException>(() => _device.Read()).Kind);
        Assert.Equal(700, _device.Read().Co2Ppm);
    }

    [Fact]
    public void BadChecksumIsNoReading()
    {
        _chip.RawData = Hex.Bytes("FF 86 02 21 00 00 00 00 58");

        Assert.Contains("checksum", Assert.Throws<TimeoutException>(() => _device.Read()).Message);
    }

    [Fact]
    public void OnlyOtherRepliesEndInAnError()
    {
        _chip.RawData = [];
        _line.FeedForever(Hex.Bytes("FF 99 01 00 00 00 00 00 66"));

        Assert.Contains("0x99", Assert.Throws<IOException>(() => _device.Read()).Message);
    }

    // The two calibrations are as in version 1.3 of the manual; the others are examples in version 1.5.
    [Fact]
    public void CommandsAreThoseOfTheManual()
    {
        TransferLog log = _line.StartLog();

        _device.SetSelfCalibration(true);
        _device.SetSelfCalibration(false);
        _device.SetRange(2000);
        _device.SetRange(10_000);
        _device.CalibrateZero();
        _device.CalibrateSpan(2000);

        Assert.Equal(
            [
                "W FF 01 79 A0 00 00 00 00 E6", "W FF 01 79 00 00 00 00 00 86", "W FF 01 99 00 00 00 07 D0 8F",
                "W FF 01 99 00 00 00 27 10 2F", "W FF 01 87 00 00 00 00 00 78", "W FF 01 88 07 D0 00 00 00 A0",
            ],
            log.ToLines());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CalibrationMovesTheReading(bool answersEveryCommand)
    {
        _chip.AnswersEveryCommand = answersEveryCommand;
        _device.Read();

        _device.CalibrateZero();
        Assert.Equal(400, _device.Read().Co2Ppm);

        _chip.Co2Ppm = 1400;
        _device.CalibrateSpan(2000);
        Assert.Equal(2000, _device.Read().Co2Ppm);
    }

    [Fact]
    public void BadArgumentsSendNothing()
    {
        Assert.Throws<ArgumentOutOfRangeException>("ppm", () => _device.SetRange(3000));
        Assert.Throws<ArgumentOutOfRangeException>("ppm", () => _device.CalibrateSpan(999));
        Assert.Throws<ArgumentOutOfRangeException>("ppm", () => _device.CalibrateSpan(10_001));
        Assert.Equal(0, _line.Transfers);
    }

    [Fact]
    public void TrafficIsExactAndAllocatesNothing()
    {
        Assert.Equal((0, 0, 0), _line.TakeCounts());
        _device.Read();

        // A look for stale bytes, the request, the reply.
        Assert.Equal((3, 9, 9), _line.TakeCounts());
        Assert.Equal(0, Allocations.Of(() => _device.Read()));
    }

    [Fact]
    public void ReadsTheCapture()
    {
        using var capture = Capture.Open(ThirdPartyCaptures.PathOf("mhz19b.hex"));

        List<Mhz19b.Reading> readings = [.. capture.ReadTransfers().OfType<SerialTransfer>().SelectMany(transfer => transfer.Data).Chunk(9).Select(reply =>
        {
            _chip.RawData = reply;
            return _device.Read();
        })];

        CapturedReadings.Match("mhz19b", readings);
    }

    [Fact]
    public void IotBindingDrivesOurModel()
    {
        _chip.Co2Ppm = 3456;
        using var peer = new Iot.Device.Mhz19b.Mhz19b(new LineAsStream(_line), shouldDispose: true);

        Assert.Equal(3456, peer.GetCo2Reading().PartsPerMillion, 0.001);

        peer.SetAutomaticBaselineCorrection(Iot.Device.Mhz19b.AbmState.Off);
        Assert.False(_chip.IsSelfCalibrating);

        peer.PerformZeroPointCalibration();
        Assert.Equal(400, peer.GetCo2Reading().PartsPerMillion, 0.001);

        // The binding puts the range in bytes 3 and 4. Version 1.5 of the manual has it in bytes 6 and 7, so the model ignores it.
        TransferLog log = _line.StartLog();
        peer.SetSensorDetectionRange(Iot.Device.Mhz19b.DetectionRange.Range2000);
        Assert.Equal("W FF 01 99 07 D0 00 00 00 8F", log.ToString());
        Assert.Equal(5000, _chip.RangePpm);
    }

    private sealed class LineAsStream(SimulatedSerialConnection line) : MemoryStream
    {
        public override int Read(byte[] buffer, int offset, int count) => line.Read(buffer, offset, count);

        public override void Write(byte[] buffer, int offset, int count) => line.Write(buffer, offset, count);
    }

    [Aggregate(typeof(ISerialConnection), typeof(Mhz19b))]
    private sealed partial class Device;
}
