using CsCheck;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Bno055UartTests
{
    private const string Angles = "BB 06 A0 05 58 FF 24 00";

    private readonly Bno055Model _chip = new() { HeadingDegrees = 90, RollDegrees = -10.5, PitchDegrees = 2.25 };
    private readonly SimulatedSerialConnection _line;

    public Bno055UartTests() => _line = new SimulatedSerialConnection(_chip);

    // The request is sent again after a two-byte error reply.
    [Fact]
    [Trait("FieldCase", "bno055-uart-overrun")]
    public void Overrun()
    {
        using var imu = new Imu(_line);
        TransferLog log = _line.StartLog();
        _chip.Overruns = 1;

        Bno055.Orientation angles = imu.ReadOrientation();

        Assert.Equal((90, -10.5, 2.25), (angles.HeadingDegrees, angles.RollDegrees, angles.PitchDegrees));
        Assert.Equal($"W AA 01 1A 06; R EE 07; W AA 01; W 1A 06; R {Angles}", log.ToString());
    }

    [Fact]
    public void GivesUpAfterFiveOverruns()
    {
        using var imu = new Imu(_line);
        _chip.Overruns = 6;

        Assert.Equal("BNO055: the read of register 0x08 got status 0x07 (bus overrun).", Assert.Throws<IOException>(() => imu.Read()).Message);
        Assert.Equal(1, _chip.Overruns);
    }

    [Theory]
    [InlineData("EE 02", "read failed"), InlineData("EE 04", "invalid address"), InlineData("EE 01", "write success")]
    public void OtherStatusesAreErrorsAtOnce(string reply, string words)
    {
        using var imu = new Imu(_line);
        Answer(_chip, _line, Hex.Bytes(reply));
        _line.ResetCounters();

        Assert.Contains(words, Assert.Throws<IOException>(() => imu.ReadOrientation()).Message);
        Assert.Equal(4, _line.BytesWritten);
    }

    [Fact]
    public void ALongWriteIsPacedSoThatTheChipTakesIt()
    {
        byte[] profile = [.. Enumerable.Range(0, 22).Select(i => (byte)(0xAA + i))];
        using var imu = new Imu(_line);

        imu.SetCalibration(profile);

        Assert.Equal(profile, imu.ReadCalibration());
    }

    [Fact]
    public void StartsWhileTheChipAwaitsTheRestOfAnEarlierRequest()
    {
        _line.UseDefaults(115200);
        _line.Write(Hex.Bytes("AA 00 55 16"), 0, 4);

        using var imu = new Imu(_line);

        Assert.Equal((90, 0), (imu.ReadOrientation().HeadingDegrees, _chip.Peek(0x55)));
    }

    [Fact]
    public void CostsAreFixed()
    {
        using var imu = new Imu(_line);
        Assert.Equal((45, 19), (_line.BytesWritten, _line.BytesRead));

        _line.ResetCounters();
        TransferLog log = _line.StartLog();
        imu.Read();
        Assert.Equal((2, 4, 56), (log.Count, _line.BytesWritten, _line.BytesRead));

        using var unlogged = new Imu(new SimulatedSerialConnection(new Bno055Model()));
        Assert.Equal(0, Allocations.Of(() => _ = (unlogged.EnterAmg().Read(), unlogged.EnterNdof().Read())));
    }

    [Fact]
    public void AnyBytesGiveTheReplyAmongThemOrAnError() =>
        Gen.Select(Gen.OneOf(Gen.OneOf<byte>(0xBB, 0xEE, 0x06, 0x07, 0x01), Gen.Byte).Array[0, 200], Gen.Int[1, 20]).Holds(500, sample =>
        {
            var (noise, split) = sample;
            var chip = new Bno055Model();
            var line = new SimulatedSerialConnection(chip) { MaxReadBytes = split };
            using var imu = new Imu(line);
            byte[] bytes = [.. noise, .. Hex.Bytes(Angles)];
            Answer(chip, line, bytes);

            // There is no checksum, so the first thing that looks like a reply is one.
            int first = Enumerable.Range(0, bytes.Length - 1).First(i => bytes[i] == 0xBB ? bytes[i + 1] == 6 : bytes[i] == 0xEE && bytes[i + 1] is >= 1 and <= 10);
            if (bytes[first] == 0xBB)
            {
                Assert.Equal(BitConverter.ToInt16(bytes, first + 4) / 16.0, imu.ReadOrientation().RollDegrees);
            }
            else
            {
                Assert.True(Record.Exception(() => imu.ReadOrientation()) is IOException or TimeoutException);
            }
        });

    // Silences the model, and answers in its place.
    private static void Answer(Bno055Model chip, SimulatedSerialConnection line, byte[] bytes)
    {
        chip.ResetPin.Write(false);
        line.Feed(bytes, delayMilliseconds: 2);
    }

    [Aggregate(typeof(ISerialConnection), typeof(Bno055))]
    private sealed partial class Imu;
}
