using DeviceFramework.Models;
using DeviceFramework.Simulation;
using static DeviceFramework.Drivers.Adxl345;
using Range = DeviceFramework.Drivers.Adxl345.Range;

namespace DeviceFramework.Drivers.Tests;

public sealed class Adxl345Tests
{
    private readonly Adxl345Model _chip = new();
    private readonly SimulatedSpiConnection _bus;
    private readonly Adxl345OnSpi _device;
    private readonly Reading[] _samples = new Reading[FifoCapacity];

    public Adxl345Tests() => _device = new Adxl345OnSpi(_bus = new SimulatedSpiConnection(_chip));

    [Fact]
    [Trait("FieldCase", "adxl345-sign")]
    public void NegativeValuesKeepTheirSign()
    {
        _chip.RawData = Hex.Bytes("CF FF E9 00 91 FF");
        var measuring = _device.EnterMeasuring();
        TransferLog log = _bus.StartLog();

        Assert.Equal(new Reading(-0.19140625, 0.91015625, -0.43359375), measuring.Read());
        Assert.Equal("W F2 R CF FF E9 00 91 FF", log.ToString());
    }

    [Theory]
    [InlineData(true, 0x0B, 1.0)]
    [InlineData(false, 0x03, 8.0)]
    [Trait("FieldCase", "adxl345-fullres")]
    public void ScaleFollowsTheResolution(bool fullResolution, int format, double g)
    {
        _chip.RawData = Hex.Bytes("00 00 00 00 00 01");
        _device.SetRange(Range.G16, fullResolution);

        Assert.Equal(g, _device.EnterMeasuring().Read().Z);
        Assert.Equal(format, _chip.Peek(0x31));
    }

    [Theory]
    [InlineData(FifoBehavior.Bypass)]
    [InlineData(FifoBehavior.Fifo)]
    [InlineData(FifoBehavior.Stream)]
    public void NoSampleOutlivesItsRange(FifoBehavior fifo)
    {
        _chip.X = -20;
        _device.SetFifo(fifo);
        var measuring = _device.EnterMeasuring();
        for (int i = 0; i < 8; i++)
        {
            _bus.Wait(100);
            _device.SetRange((Range)(i % 4), i < 4);

            Assert.Equal(new Reading(-(2 << (i % 4)), 0, 1), measuring.Read());
        }
    }

    [Fact]
    public void EveryRateIsWaitedFor()
    {
        var measuring = _device.EnterMeasuring();
        foreach (Rate rate in Enum.GetValues<Rate>())
        {
            _chip.X = (int)rate / 16.0;
            _device.SetRate(rate);
            Assert.Equal(_chip.X, measuring.Read().X);

            _chip.Y = -_chip.X;
            Assert.Equal(_chip.Y, measuring.ReadNext().Y);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DataReadyPinReplacesPolling(bool activeHigh)
    {
        using var wired = new Adxl345OnSpi(_bus, _chip.Int1);
        wired.SetInterruptPolarity(activeHigh);
        var measuring = wired.EnterMeasuring();
        measuring.Read();
        _chip.X = 0.5;
        _bus.ResetCounters();

        Assert.Equal(0.5, measuring.ReadNext().X);
        Assert.Equal(1, _bus.Transfers);
        Assert.Throws<ArgumentOutOfRangeException>("int1", () => wired.SetInterrupts(Interrupts.SingleTap, Interrupts.None));
    }

    [Fact]
    public void WaitingForASampleTimesOut()
    {
        var polled = _device.EnterMeasuring();
        _chip.PowerCycle();
        Assert.Throws<TimeoutException>(() => polled.ReadNext());

        using var wired = new Adxl345OnSpi(_bus, new SimulatedPin(_chip.Clock));
        Assert.Throws<TimeoutException>(() => wired.EnterMeasuring().ReadNext());
    }

    [Theory]
    [InlineData(FifoBehavior.Fifo, 0)]
    [InlineData(FifoBehavior.Stream, 9)]
    public void FullFifoKeepsTheOldestOrTheNewest(FifoBehavior behavior, int first)
    {
        _device.SetFifo(behavior, 20);
        var measuring = _device.EnterMeasuring();
        Ramp(1, 40);

        Assert.Equal(Interrupts.DataReady | Interrupts.Watermark | Interrupts.Overrun, _device.ReadInterrupts());
        Assert.Equal(2, measuring.ReadFifo(new Reading[2]));
        Assert.Equal(30, measuring.ReadFifo(_samples));
        Assert.Equal(Enumerable.Range(first + 2, 30), _samples[..30].Select(sample => (int)(sample.X * 256)));
        Assert.Equal(0, measuring.ReadFifo(_samples));
    }

    [Fact]
    public void TriggerKeepsSamplesFromBeforeIt()
    {
        _device.SetActivity(1.5, Axes.Y, acCoupled: false);
        _device.SetInterrupts(Interrupts.None, Interrupts.Activity);
        _device.SetFifo(FifoBehavior.TriggerOnInt2, 4);
        var measuring = _device.EnterMeasuring();
        Ramp(1, 50);
        Assert.False(measuring.HasFifoTriggered());

        _chip.Y = 1.75;
        Ramp(51, 50);

        Assert.True(measuring.HasFifoTriggered());
        Assert.Equal(32, measuring.ReadFifo(_samples));
        Assert.Equal(Enumerable.Range(47, 32), _samples[..32].Select(sample => (int)(sample.X * 256)));
        Assert.Equal(Axes.Y, _device.ReadActivityAxes());
    }

    [Fact]
    public void TapsAreTimedAndSurvivePollingForData()
    {
        _device.SetTap(3, 30, Axes.X);
        _device.SetDoubleTap(50, 200);
        _device.SetInterrupts(Interrupts.SingleTap, Interrupts.DoubleTap);
        Assert.Equal([48, 48, 40, 160, 4], new[] { 0x1D, 0x21, 0x22, 0x23, 0x2A }.Select(_chip.Peek));
        var measuring = _device.EnterMeasuring();

        Knock(100);
        Assert.Equal(Interrupts.None, Motion());

        Knock(20);
        Assert.True(_chip.Int1.Read());
        measuring.ReadNext();
        Assert.Equal(Interrupts.SingleTap, Motion());

        Knock(20);
        Assert.True(_chip.Int2.Read());
        Assert.Equal(Interrupts.DoubleTap, Motion());
        Assert.Equal(Axes.X, _device.ReadTapAxes());
        Assert.Equal(Interrupts.None, Motion());
    }

    [Fact]
    public void FreeFallIsAReadingAndAnEvent()
    {
        _device.SetFreeFall(0.4, 150);
        _device.SetInterrupts(Interrupts.FreeFall, Interrupts.None);
        var measuring = _device.EnterMeasuring();
        _chip.Z = 0;

        _bus.Wait(100);
        Assert.Equal(Interrupts.None, Motion());
        _bus.Wait(100);
        Assert.Equal(Interrupts.FreeFall, Motion());
        Assert.Equal(default, measuring.Read());
    }

    [Fact]
    public void SleepsWhenInactiveAndWakesOnActivity()
    {
        _device.SetActivity(0.25);
        _device.SetInactivity(0.125, seconds: 5);
        _device.SetInterrupts(Interrupts.Activity, Interrupts.Inactivity);
        _device.SetSleep(Sleep.WhenInactive, SleepRate.Hertz2);
        _device.EnterMeasuring();
        Assert.Equal([4, 2, 5, 0xFF, 0x3A], new[] { 0x24, 0x25, 0x26, 0x27, 0x2D }.Select(_chip.Peek));

        _bus.Wait(6000);
        Assert.True(_device.IsAsleep());
        Assert.Equal(Interrupts.Inactivity, Motion());

        _chip.X = 0.5;
        _bus.Wait(600);
        Assert.False(_device.IsAsleep());
        Assert.Equal(Interrupts.Activity, Motion());
    }

    [Fact]
    public void AChipThatWasToldToSleepIsAsleepThoughItsStatusDoesNotSaySo()
    {
        _device.SetSleep(Sleep.Always);
        _device.EnterMeasuring();

        Assert.Equal((true, 0), (_device.IsAsleep(), _chip.Peek(0x2B)));
    }

    [Fact]
    public void OffsetsAndSelfTestMoveTheReading()
    {
        var measuring = _device.EnterMeasuring();
        _device.SetOffsets(-2, 0.01, -1);
        Assert.Equal([0x80, 0x01, 0xC0], new[] { 0x1E, 0x1F, 0x20 }.Select(_chip.Peek));
        Assert.Equal(new Reading(-2, 1 / 64.0, 0), measuring.Read());

        _device.SetSelfTest(true);
        Assert.InRange(measuring.Read().Z * 256, 75, 875);
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void UndrivenLineGivesNoValue(int level)
    {
        var measuring = _device.EnterMeasuring();
        _bus.StuckAt = level;

        Assert.Throws<IOException>(() => measuring.Read());
        Assert.Throws<IOException>(() => measuring.ReadFifo(_samples));
        Assert.Equal($"ADXL345: expected chip id 0xE5, got 0x{level:X2}.", Assert.Throws<IOException>(() => new Adxl345OnSpi(_bus)).Message);
    }

    [Fact]
    public void BadArgumentsSendNothing()
    {
        _device.EnterMeasuring();
        _bus.ResetCounters();
        Action[] calls =
        [
            () => _device.SetRange((Range)4),
            () => _device.SetRate((Rate)16),
            () => _device.SetOffsets(0, 0, 2),
            () => _device.SetOffsets(0, -2.01, 0),
            () => _device.SetOffsets(double.NaN, 0, 0),
            () => _device.SetFifo((FifoBehavior)5),
            () => _device.SetFifo(FifoBehavior.Stream, 32),
            () => _device.SetSleep(Sleep.Always, (SleepRate)4),
            () => _device.SetTap(0, 10),
            () => _device.SetTap(3, 160),
            () => _device.SetDoubleTap(10, 320),
            () => _device.SetActivity(1, (Axes)8),
            () => _device.SetInactivity(1, 256),
            () => _device.SetFreeFall(double.PositiveInfinity, 100),
            () => _device.SetInterrupts(Interrupts.Overrun, Interrupts.Overrun),
        ];

        Assert.All(calls, call => Assert.Throws<ArgumentOutOfRangeException>(call));
        Assert.Equal(0, _bus.Transfers);
    }

    [Fact]
    public void TrafficIsExactOnBothBuses()
    {
        var i2c = new SimulatedI2cConnection(new Adxl345Model());
        using var onI2c = new Adxl345OnI2c(i2c);
        foreach ((SimulatedConnection bus, IAdxl345 device) in new (SimulatedConnection, IAdxl345)[] { (_bus, _device), (i2c, onI2c) })
        {
            Assert.Equal((9, 29, 2), bus.TakeCounts());

            device.Measure();
            Assert.Equal((3, 4, 4), bus.TakeCounts());

            device.Sample(next: false);
            Assert.Equal((1, 1, 6), bus.TakeCounts());
        }
    }

    [Fact]
    public void ReadingsAndSwitchesAllocateNothing()
    {
        _device.SetFifo(FifoBehavior.Stream);

        Assert.Equal(0, Allocations.Of(() =>
        {
            var measuring = _device.EnterMeasuring();
            measuring.ReadFifo(_samples);
            measuring.ReadNext();
            measuring.Read();
            _device.EnterStandby();
        }));
    }

    // One sample at each count of X.
    private void Ramp(int from, int samples)
    {
        foreach (int count in Enumerable.Range(from, samples))
        {
            _chip.X = count / 256.0;
            _bus.Wait(10);
        }
    }

    private void Knock(int milliseconds)
    {
        _chip.X = 5;
        _bus.Wait(milliseconds);
        _chip.X = 0;
        _bus.Wait(100);
    }

    private Interrupts Motion() => _device.ReadInterrupts() & ~(Interrupts.DataReady | Interrupts.Watermark | Interrupts.Overrun);
}
