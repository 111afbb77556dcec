using DeviceFramework.Portable;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoPulseOnStm32Tests() : BoardTests(Firmware.Stm32)
{
    [Fact]
    public void ItSaysAtOnceThatItCannot() =>
        Assert.Contains("STM32", Assert.Throws<NotSupportedException>(() => new PulseConnection(4)).Message, StringComparison.Ordinal);
}

public sealed class NanoPulseTests() : BoardTests(Firmware.Esp32)
{
    private readonly int[] _widths = new int[100];

    [Fact]
    public void ADht22IsTriggeredAndMeasuredOnOnePin()
    {
        PulseChip chip = Attach(4, idleHigh: true);
        chip.Answer = PulseChip.Dht22([0x02, 0x8C, 0x01, 0x5F, 0xEE]);
        using var line = new PulseConnection(4);
        line.UseDefaults(idleHigh: true, quietMicroseconds: 200);

        for (int round = 0; round < 2; round++)
        {
            Assert.Equal(83, line.MeasurePulses(1000, _widths, 1, 99, 20));
            Assert.Equal(chip.Answer, _widths[1..84]);
            Assert.InRange(Assert.Single(chip.Last), 1000, 1200);
        }

        Assert.Equal(5, line.MeasurePulses(1000, _widths, 0, 5, 20));
    }

    [Theory]
    [InlineData(80_000_000)]
    [InlineData(32_000_000)]
    public void AnHcSr04sLongestEchoIsMeasuredOnASecondPin(int sourceHertz)
    {
        Board.Rmt.SourceHertz = sourceHertz;
        PulseChip chip = Attach(4, idleHigh: false);
        chip.Answer = [38_000];
        using var line = new PulseConnection(4, 35);
        line.UseDefaults(quietMicroseconds: 40_000);

        Assert.Equal(1, line.MeasurePulses(10, _widths, 0, 1, 40));

        Assert.Equal(38_000, _widths[0]);
        Assert.Equal([10], chip.Last);
        Assert.Equal(0, Board.Rmt.CarrierHertz);
    }

    [Fact]
    public void SilenceGivesNoWidthsAfterTheWholeTime()
    {
        Attach(4, idleHigh: true);
        using var line = new PulseConnection(4);
        line.UseDefaults(idleHigh: true, quietMicroseconds: 200);
        Assert.InRange(LeastMicroseconds(() => Assert.Equal(0, line.MeasurePulses(1000, _widths, 0, 83, 25))), 26_000, 50_000);
    }

    [Fact]
    public void AnInfraredTrainHasItsCarrierAndItsLongGap()
    {
        PulseChip chip = Attach(4, idleHigh: false);
        using var line = new PulseConnection(4);
        line.UseDefaults(carrierHertz: 36_000);

        line.SendPulses([1, 9000, 4500, 560, 96_000, 32_768], 1, 5);

        Assert.Equal([9000, 4500, 560, 96_000, 32_768], chip.Last);
        Assert.Equal(36_000, Board.Rmt.CarrierHertz);
    }

    [Fact]
    public void BitsHaveAWs2812sWidths()
    {
        PulseChip chip = Attach(4, idleHigh: false);
        using var line = new PulseConnection(4);
        double[] zero = [0.4, 0.85];
        double[] one = [0.8, 0.45];

        line.SendPulseBits([0xFF], 0, 1, 300, 600, 900);
        line.SendPulseBits([0, 0xA1, 0x0E], 1, 2, 400, 800, 1250);

        Assert.Equal("1010000100001110".SelectMany(bit => bit == '1' ? one : zero), chip.Last.Select(width => Math.Round(width, 3)));
    }

    [Fact]
    public void OnePinTakesTurnsAtSendingAndListening()
    {
        PulseChip chip = Attach(4, idleHigh: true);
        chip.Answer = [9000, 2250, 560];
        Board.Rmt.ChipSendsUnasked = true;
        var line = new PulseConnection(4);
        line.UseDefaults(idleHigh: true);

        line.SendPulses([100], 0, 1);
        Assert.Equal(3, line.MeasurePulses(0, _widths, 0, 100, 50));
        line.SendPulses([200], 0, 1);
        line.Dispose();
        line.Dispose();

        Assert.Equal([200], chip.Last);
        Assert.Equal(0, Board.Rmt.OpenChannels);
        Assert.Empty(Board.Gpio.Reserved);
        Assert.Throws<ObjectDisposedException>(() => line.SendPulses([200], 0, 1));
    }

    [Fact]
    public void AnS3SaysWhichChannelsMeasure()
    {
        Board.Rmt.FirstMeasuringChannel = 4;
        Attach(4, idleHigh: false).Answer = [600];
        using (var first = new PulseConnection(4, 5))
        {
            Assert.False(Check.Fails(ConnectionErrorKind.Other, () => first.MeasurePulses(10, _widths, 0, 1, 5), "GPIO 5", "MeasureChannel").MayHaveLanded);
        }

        using var line = new PulseConnection(4, 5) { MeasureChannel = 4 };
        Assert.Equal(1, line.MeasurePulses(10, _widths, 0, 1, 5));
    }

    [Fact]
    public void APinThatCannotServeIsNamed()
    {
        using var taken = DigitalPin.Input(4);
        Check.Fails(ConnectionErrorKind.Other, () => new PulseConnection(4).SendPulses([10], 0, 1), "GPIO 4 exists and is free");

        using var inputOnly = new PulseConnection(NativeGpio.FirstInputOnly);
        Check.Fails(ConnectionErrorKind.Other, () => inputOnly.SendPulses([10], 0, 1), "GPIO 34", "output");
        Check.Fails(ConnectionErrorKind.Other, () => inputOnly.MeasurePulses(10, _widths, 0, 1, 5), "GPIO 34", "output");
        Assert.Throws<ArgumentOutOfRangeException>(() => inputOnly.SendPulses([0], 0, 1));
    }

    private PulseChip Attach(int pin, bool idleHigh)
    {
        var chip = new PulseChip(Clock);
        Board.Rmt.Attach(pin, chip, idleHigh);
        return chip;
    }
}
