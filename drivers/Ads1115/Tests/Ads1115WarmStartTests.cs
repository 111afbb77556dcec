using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ads1115WarmStartTests
{
    private readonly Ads1115Model _chip = new();

    [Fact]
    public void ALatchedAlertAndItsLimitsAreKept()
    {
        var before = new Device(Connect(), alertPin: _chip.AlertPin);
        before.SetRange(Ads1115.Range.Volts4_096);
        before.SetComparator(0.5, 1, latching: true);
        before.EnterContinuous();
        _chip.SetVolts(0, 1.5);
        _chip.Clock.Wait(50);
        _chip.SetVolts(0, 0.25);
        _chip.Clock.Wait(50);

        using var adc = Device.Reattach(Connect(), alertPin: _chip.AlertPin);

        Assert.Equal((true, Device.OperatingMode.Continuous), (adc.IsReattached, adc.Mode));
        Assert.True(adc.WaitForAlert(0));
        Assert.Equal(0.25, adc.Read().Volts, 0.001);

        // At 62.5 µV a step.
        adc.SetRange(Ads1115.Range.Volts2_048);
        Assert.Equal((8000, 16_000), (_chip.Peek(2), _chip.Peek(3)));
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        var connection = new SimulatedI2cConnection(new Stranger(_chip.I2cAddress, 0x5A));

        Assert.Contains("ADS1115: expected config", Assert.Throws<IOException>(() => Device.Reattach(connection)).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Ads1115))]
    private sealed partial class Device;
}
