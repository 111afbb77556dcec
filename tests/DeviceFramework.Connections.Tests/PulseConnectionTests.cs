using DeviceFramework.Portable;

namespace DeviceFramework.Connections.Tests;

public sealed class PulseConnectionTests
{
    private const ulong PullUp = 256;

    private readonly FakeGpioKernel _kernel = new();
    private readonly int[] _widths = new int[100];

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ADht22IsTriggeredAndMeasuredOnOnePinWhoseFirstEdgesMayBeMissed(int missed)
    {
        int[] answer = PulseChip.Dht22([0x02, 0x8C, 0x01, 0x5F, 0xEE])[missed..];
        using var line = new PulseConnection(4, 4, _kernel);
        line.UseDefaults(idleHigh: true, quietMicroseconds: 200);
        AfterLevels(3, () =>
        {
            _kernel.Edge(5, high: true);
            _kernel.Train(30, pulseHigh: false, answer);
        });

        Assert.Equal(83 - missed, line.MeasurePulses(1000, _widths, 1, 99, 20));

        Assert.Equal(answer, _widths[1..(84 - missed)]);
        Assert.Equal([null, false, null], _kernel.Levels.Select(level => level.High));
        Assert.InRange(_kernel.Levels[2].Microseconds - _kernel.Levels[1].Microseconds, 1000, 1010);
        Assert.Equal(PullUp, _kernel.Flags(4) & PullUp);
    }

    [Fact]
    public void AnHcSr04sEchoIsMeasuredOnASecondPinAndAnOldOneIsNot()
    {
        var line = new PulseConnection(23, 24, _kernel);
        line.UseDefaults(quietMicroseconds: 40_000);
        _kernel.Train(0, pulseHigh: true, 777);
        _kernel.Pass(1000);
        _kernel.PollErrors.Enqueue(4);
        AfterLevels(4, () => _kernel.Train(450, pulseHigh: true, 38_000));

        Assert.Equal(1, line.MeasurePulses(10, _widths, 0, 1, 40));
        line.Dispose();
        line.Dispose();

        Assert.Equal(38_000, _widths[0]);
        Assert.Equal([(24, null), (23, false), (23, true), (23, false)], _kernel.Levels.Select(level => (level.Line, level.High)));
        Assert.Empty(_kernel.OpenFiles);
        Assert.Throws<ObjectDisposedException>(() => line.SendPulses([10], 0, 1));
    }

    [Fact]
    public void ATrainEndsAtAQuietLevelAndALateOneIsNone()
    {
        using var line = new PulseConnection(4, 4, _kernel);
        line.UseDefaults(quietMicroseconds: 200);
        _kernel.Train(50, pulseHigh: true, 10, 20, 30, 200, 50);
        Assert.Equal(3, line.MeasurePulses(0, _widths, 0, 100, 5));

        _kernel.Pass(1000);
        Assert.Equal(0, line.MeasurePulses(0, _widths, 0, 100, 5));
        _kernel.Train(4900, pulseHigh: true, 50, 150, 50);
        Assert.Equal(0, line.MeasurePulses(0, _widths, 0, 100, 5));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 2)]
    public void LostEdgesAreAnError(bool secondHigh, uint dropped)
    {
        using var line = new PulseConnection(4, 4, _kernel);
        _kernel.Edge(50, high: true);
        _kernel.Edge(150, secondHigh, dropped);
        Check.Fails(ConnectionErrorKind.Other, () => line.MeasurePulses(0, _widths, 0, 100, 5), "GPIO 4", "lost");
    }

    [Fact]
    public void ASentTrainHasItsWidthsAndEndsIdle()
    {
        using var line = new PulseConnection(4, 4, _kernel);
        line.MeasurePulses(0, _widths, 0, 1, 0);

        line.SendPulses([1, 350, 1050, 700], 1, 3);

        Assert.Equal([null, false, true, false, true, false], _kernel.Levels.Select(level => level.High));
        Assert.All([(2, 350), (3, 1050), (4, 700)], width =>
            Assert.InRange(_kernel.Levels[width.Item1 + 1].Microseconds - _kernel.Levels[width.Item1].Microseconds, width.Item2, width.Item2 + 3));
    }

    [Fact]
    public void AThreadThatIsHeldUpFailsTheTrainAndLeavesTheLineIdle()
    {
        using var line = new PulseConnection(4, 4, _kernel);
        AfterLevels(4, () => _kernel.Pass(500));

        Assert.True(Check.Fails(ConnectionErrorKind.Timeout, () => line.SendPulses([350, 1050, 700], 0, 3), "1050 µs").MayHaveLanded);
        Assert.False(_kernel.Levels[^1].High);
    }

    [Fact]
    public void WhatLinuxCannotDoIsRefusedByName()
    {
        using var line = new PulseConnection(4, 4, _kernel);
        Assert.Contains("Linux", Assert.Throws<NotSupportedException>(() => line.UseDefaults(carrierHertz: 38_000)).Message, StringComparison.Ordinal);
        Assert.Contains("Linux", Assert.Throws<NotSupportedException>(() => line.SendPulseBits([1], 0, 1, 400, 800, 1250)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(13, 0, "usermod")]
    [InlineData(0, 16, "line 4 is in use")]
    [InlineData(0, 22, "Linux 5.10")]
    public void ALineThatCannotBeTakenSaysWhatToDo(int openError, int requestError, string advice)
    {
        (_kernel.OpenError, _kernel.RequestError) = (openError, requestError);
        using var line = new PulseConnection(4, 4, _kernel);
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => line.SendPulses([10], 0, 1), advice).MayHaveLanded);
        Assert.Empty(_kernel.OpenFiles);
    }

    [Fact]
    public void TheRealSystemCallsReportAMissingChipAndAFileThatIsNone()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Throws<PlatformNotSupportedException>(() => new PulseConnection(4));
            return;
        }

        string file = Path.GetTempFileName();
        using var line = new PulseConnection(4) { Chip = file };
        Check.Fails(ConnectionErrorKind.Other, () => line.SendPulses([10], 0, 1), "cannot be taken");
        File.Delete(file);
        Check.Fails(ConnectionErrorKind.Disconnected, () => line.SendPulses([10], 0, 1), $"{file} does not exist");
    }

    private void AfterLevels(int count, Action action) => _kernel.Driven = () =>
    {
        if (_kernel.Levels.Count == count)
        {
            action();
        }
    };
}
