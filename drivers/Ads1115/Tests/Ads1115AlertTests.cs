using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed class Ads1115AlertTests : IDisposable
{
    private readonly Ads1115Model _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Ads1115Tests.Adc _adc;

    public Ads1115AlertTests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _adc = new Ads1115Tests.Adc(_bus, alertPin: _chip.AlertPin);
    }

    public void Dispose() => _adc.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheReadyPinTakesThePlaceOfPolling(bool activeHigh)
    {
        _chip.OscillatorSpeed = 0.9;
        _chip.SetVolts(0, 1.25);
        _adc.SetAlertPolarity(activeHigh);
        _bus.ResetCounters();

        Assert.Equal(1.25, _adc.Read().Volts, 1e-9);
        Assert.Equal((2, 4, 2), _bus.TakeCounts());
    }

    [Fact]
    public void APinStuckAtReadyIsNotBelieved()
    {
        using var adc = new Ads1115Tests.Adc(new SimulatedI2cConnection(_chip), alertPin: new SimulatedPin(_chip.Clock, high: false));
        _chip.SetVolts(0, 1.25);

        Assert.Equal(1.25, adc.Read().Volts, 1e-9);
    }

    [Fact]
    public void APinThatNeverSignalsTimesOut()
    {
        using var adc = new Ads1115Tests.Adc(new SimulatedI2cConnection(_chip), alertPin: new SimulatedPin(_chip.Clock, high: true));

        Assert.Contains("ALERT/RDY", Assert.Throws<TimeoutException>(() => adc.Read()).Message);
    }

    [Fact]
    public void TheReadySignalIsAPulseInContinuousMode()
    {
        _adc.EnterContinuous();

        Assert.True(_chip.AlertPin.WaitFor(false, 10));
        long fell = _chip.Clock.Microseconds;
        Assert.True(_chip.AlertPin.WaitFor(true, 10));
        Assert.Equal(8, _chip.Clock.Microseconds - fell);
    }

    [Theory]
    [InlineData(Ads1115.Comparator.Traditional, "--AA--")]
    [InlineData(Ads1115.Comparator.Window, "A-A-A-")]
    public void TheComparatorFollowsFigure28(Ads1115.Comparator comparator, string alerts)
    {
        _adc.SetComparator(0.5, 1.5, comparator);

        Assert.Equal(alerts, Alerts(0.4, 1, 1.6, 1, 0.4, 1));
    }

    [Fact]
    public void TheComparatorCountsConversionsInARow()
    {
        _adc.SetComparator(0.5, 1.5, conversions: 4);

        Assert.Equal("-------A", Alerts(2, 2, 2, 1, 2, 2, 2, 2));
    }

    [Fact]
    public void ALatchedAlertHoldsUntilAResultIsRead()
    {
        _adc.SetComparator(0.5, 1.5, latching: true);
        _adc.EnterContinuous();
        Assert.False(_adc.WaitForAlert(50));

        _chip.SetVolts(0, 2);
        Assert.True(_adc.WaitForAlert(50));
        _chip.SetVolts(0, 0);
        _bus.Wait(3_600_000);
        Assert.True(_adc.WaitForAlert(0));

        _adc.Read();
        Assert.False(_adc.WaitForAlert(0));
    }

    [Fact]
    public void TheLimitsKeepTheirVoltagesWhenTheRangeChanges()
    {
        _adc.SetComparator(-1.024, 2.048);
        Assert.Equal((0xC000, 0x7FFF), (_chip.Peek(2), _chip.Peek(3)));

        _adc.SetRange(Ads1115.Range.Volts4_096);
        Assert.Equal((0xE000, 0x4000), (_chip.Peek(2), _chip.Peek(3)));
    }

    [Fact]
    public void ThePinCanBeLetGoAndMadeAReadySignalAgain()
    {
        _chip.SetVolts(0, 2);
        _adc.SetComparator(0.5, 1.5);
        _adc.Read();

        _adc.DisableAlert();
        Assert.True(_chip.AlertPin.Read());
        Assert.Throws<InvalidOperationException>(() => _adc.WaitForAlert(1));

        _adc.SetReadySignal();
        _bus.ResetCounters();
        _adc.Read();
        Assert.Equal(2, _bus.Transfers);
    }

    private string Alerts(params double[] inputs) => string.Concat(inputs.Select(volts =>
    {
        _chip.SetVolts(0, volts);
        _adc.Read();
        return _adc.WaitForAlert(0) ? 'A' : '-';
    }));
}
