using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

// Thread B asks for AIN1 just after thread A has started a conversion of AIN0.
public sealed partial class Ads1115RaceTests
{
    private readonly Ads1115Model _chip = new();
    private readonly Interloper _interloper = new();

    public Ads1115RaceTests()
    {
        _chip.SetVolts(0, 26400 * 0.000125);
        _chip.SetVolts(1, 4480 * 0.000125);
    }

    [Fact]
    [Trait("FieldCase", "ads1115-race")]
    public void WithLockingEachThreadGetsItsOwnInput()
    {
        var bus = new SimulatedI2cConnection(_chip);
        using var adc = new LockedAdc(bus, new Locking(), _interloper);
        adc.SetRange(Ads1115.Range.Volts4_096);
        var log = bus.StartLog();

        (double a, double b) = Race(input => adc.Read(input).Volts, headStartMilliseconds: 200);

        Assert.Equal(3.3, a, 1e-9);
        Assert.Equal(0.56, b, 1e-9);
        Assert.Equal("W 01 C3 83; W 01 R C3 83; W 00 R 67 20; W 01 D3 83; W 01 R D3 83; W 00 R 11 80", log.ToString());
    }

    [Fact]
    public void WithoutLockingTheFirstThreadFindsTheOthersInputChosen()
    {
        using var adc = new UnlockedAdc(new SimulatedI2cConnection(_chip), _interloper);
        adc.SetRange(Ads1115.Range.Volts4_096);

        var error = Assert.Throws<IOException>(() => Race(input => adc.Read(input).Volts, headStartMilliseconds: 60_000));

        Assert.Contains("expected config 0x4383, got 0x5383", error.Message);
    }

    private (double A, double B) Race(Func<Ads1115.Input, double> read, int headStartMilliseconds)
    {
        double b = double.NaN;
        var other = new Thread(() => Record.Exception(() => b = read(Ads1115.Input.Ain1)));
        _interloper.Once = () =>
        {
            other.Start();
            other.Join(headStartMilliseconds);
        };

        double a = read(Ads1115.Input.Ain0);
        other.Join();
        return (a, b);
    }

    public sealed class Interloper
    {
        public Action Once { get; set; }

        public void AfterTransfer(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
        {
            Action once = Once;
            Once = null;
            once?.Invoke();
        }
    }

    [Aggregate(typeof(II2cConnection), typeof(Ads1115), typeof(Locking), typeof(Interloper))]
    private sealed partial class LockedAdc;

    [Aggregate(typeof(II2cConnection), typeof(Ads1115), typeof(Interloper))]
    private sealed partial class UnlockedAdc;
}
