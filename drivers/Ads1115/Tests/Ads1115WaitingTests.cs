using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ads1115WaitingTests
{
    private readonly Ads1115Model _chip = new();
    private readonly MeddlingPin _pin;

    public Ads1115WaitingTests() => _pin = new MeddlingPin(_chip.AlertPin);

    [Fact]
    public void AnotherThreadMovesTheLimitAndSoRaisesTheAlert()
    {
        using Device adc = Open();
        _pin.Meanwhile(() => adc.SetComparator(0.1, 0.2));

        Assert.True(adc.WaitForAlert(1000));
    }

    [Fact]
    public void TheTimeOutIsKeptInSlices()
    {
        using Device adc = Open();
        long start = _chip.Clock.Milliseconds;

        Assert.False(adc.WaitForAlert(1025));

        Assert.InRange(_chip.Clock.Milliseconds - start, 1025, 1026);
        Assert.Equal(50, _pin.LongestWaitMilliseconds);
    }

    [Fact]
    public void AChangeOfPolarityIsNoAlert()
    {
        using Device adc = Open();
        _pin.Meanwhile(() => adc.SetAlertPolarity(activeHigh: true));

        Assert.False(adc.WaitForAlert(1000));
    }

    [Fact]
    public void AReadySignalIsNoAlert()
    {
        using Device adc = Open();
        _pin.Meanwhile(adc.SetReadySignal);

        Assert.False(adc.WaitForAlert(1000));
    }

    [Fact]
    public void AWaitCanBeCancelled()
    {
        using Device adc = Open();
        _pin.Meanwhile(adc.CancelWait);
        long start = _chip.Clock.Milliseconds;

        Assert.False(adc.WaitForAlert(60_000));
        Assert.InRange(_chip.Clock.Milliseconds - start, 0, 51);
    }

    private Device Open()
    {
        _chip.SetVolts(0, 0.5);
        var adc = new Device(new SimulatedI2cConnection(_chip), alertPin: _pin);
        adc.SetComparator(0.9, 1);
        adc.EnterContinuous();
        return adc;
    }

    [Aggregate(typeof(II2cConnection), typeof(Ads1115), typeof(Locking))]
    private sealed partial class Device;
}
