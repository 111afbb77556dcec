using DeviceFramework.Portable;
using DeviceFramework.Recording;

namespace DeviceFramework.Simulation.Tests;

public sealed class PulseRecordingTests
{
    private const string Session = """
        devfw-recording 2 pulse
        0.000000 pulse-defaults 1,200,0
        0.014000 send-pulses 9000,4500,560
        0.014000 send-bits A10E 400,800,1250
        0.015000 measure 1000,4,20 -> 80,90,50
        0.017000 wait 2
        0.017000 measure 0,4,0 -> -

        """;

    [Fact]
    public void A_session_is_written_as_the_format_says()
    {
        var text = new StringWriter();
        using var recording = new RecordingPulseConnection(new SimulatedPulseConnection(new PulseChip { Answer = [80, 90, 50] }), text);

        Assert.Equal([0, 80, 90, 50, 0], Run(recording));
        Assert.Equal(Session, text.ToString());
        Assert.Throws<NotSupportedException>(() => recording.Write([1], 0, 1));
    }

    [Fact]
    public void It_replays()
    {
        using ReplayPulseConnection replay = Replay(Session);
        Assert.Equal([0, 80, 90, 50, 0], Run(replay));
        replay.VerifyComplete();
    }

    [Theory]
    [InlineData("1,200,0", "0,200,0")]
    [InlineData("4500", "2250")]
    [InlineData("A10E", "A10F")]
    [InlineData("1250", "1200")]
    [InlineData("1000,4,20", "18000,4,20")]
    public void Another_call_is_a_mismatch(string sent, string recorded)
    {
        using ReplayPulseConnection replay = Replay(Session.Replace(sent, recorded, StringComparison.Ordinal));
        Assert.Contains(recorded, Assert.Throws<ReplayMismatchException>(() => Run(replay)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failure_is_recorded_and_replayed()
    {
        var text = new StringWriter();
        var line = new SimulatedPulseConnection(new PulseChip());
        line.Faults.Inject(Fault.Stall);
        using var recording = new RecordingPulseConnection(line, text);
        Assert.Throws<ConnectionException>(() => recording.MeasurePulses(10, new int[1], 0, 1, 5));

        using ReplayPulseConnection replay = Replay(text.ToString());
        Assert.Equal(ConnectionErrorKind.Timeout, Assert.Throws<ConnectionException>(() => replay.MeasurePulses(10, new int[1], 0, 1, 5)).Kind);
    }

    [Theory]
    [InlineData("2 pulse", "0 measure 10,1,5 -> 7,8", "asks for 1 widths and has 2")]
    [InlineData("2 pulse", "0 measure 10,1,5", "a result")]
    [InlineData("2 pulse", "0 measure 10,1 -> 7", "three numbers")]
    [InlineData("2 pulse", "0 send-pulses 10,,5", "widths, with commas")]
    [InlineData("2 pulse", "0 write 01", "cannot have")]
    [InlineData("2 i2c", "0 send-pulses 10", "cannot have")]
    [InlineData("1 pulse", "0 wait 1", "a bus")]
    public void A_malformed_line_is_explained(string header, string line, string problem)
    {
        var error = Assert.Throws<RecordingFormatException>(() => new RecordingReader(new StringReader($"devfw-recording {header}\n{line}\n")).Read());
        Assert.Contains(problem, error.Message, StringComparison.Ordinal);
    }

    private static ReplayPulseConnection Replay(string text) => new(new RecordingReader(new StringReader(text)));

    private static int[] Run(IPulseConnection line)
    {
        int[] widths = new int[5];
        line.UseDefaults(idleHigh: true, quietMicroseconds: 200);
        line.SendPulses([1, 9000, 4500, 560], 1, 3);
        line.SendPulseBits([0, 0xA1, 0x0E], 1, 2, 400, 800, 1250);
        Assert.Equal(3, line.MeasurePulses(1000, widths, 1, 4, 20));
        ((IClock)line).Wait(2);
        Assert.Equal(0, line.MeasurePulses(0, widths, 1, 4, 0));
        return widths;
    }
}
