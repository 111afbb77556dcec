using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ina219Tests : IDisposable
{
    private readonly Ina219Model _chip = new() { BusVolts = 12 };
    private readonly SimulatedI2cConnection _bus;
    private readonly PowerMonitor _monitor;

    public Ina219Tests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _monitor = new PowerMonitor(_bus);
    }

    public void Dispose() => _monitor.Dispose();

    // A step of 1 mA is a maximum of 32.767 A.
    [Fact]
    [Trait("FieldCase", "ds-ina219")]
    public void AgreesWithTheDatasheetsExample()
    {
        _chip.RawData = Hex.Bytes("07 D0 5D 98");
        _monitor.SetCalibration(0.002, 32.767);

        Ina219.Reading reading = _monitor.Read();

        Assert.Equal((0x5000, 0x2710, 0x1766), (_chip.Peek(5), _chip.Peek(4), _chip.Peek(3)));
        Assert.Equal(11.98, reading.BusVolts, 1e-9);
        Assert.Equal(10.0, reading.Amperes, 1e-9);
        Assert.Equal(119.8, reading.Watts, 1e-9);
    }

    [Fact]
    [Trait("FieldCase", "ina219-current-sign")]
    public void KeepsTheSignOfACurrentThatFlowsBack()
    {
        _chip.RawData = Hex.Bytes("FF F6 5D C0");

        Ina219.Reading reading = _monitor.Read();

        Assert.Equal(0xFFF6, _chip.Peek(4));
        Assert.Equal(-100e-6, reading.ShuntVolts, 1e-12);
        Assert.Equal(-0.001, reading.Amperes, 1e-12);
        Assert.Equal(-0.012, reading.Watts, 1e-12);
    }

    [Theory]
    [InlineData(0.01, 0, 0xFFFE)]
    [InlineData(0.4, 0, 33552)]
    [InlineData(0.41, 1, 32734)]
    [InlineData(0.8, 1, 16776)]
    [InlineData(1.6, 2, 8388)]
    [InlineData(3.2, 3, 4194)]
    [InlineData(0, 3, 4194)]
    public void TakesTheNarrowestRangeThatHoldsTheCurrent(double maxAmperes, int gain, int calibration)
    {
        using var monitor = new PowerMonitor(new SimulatedI2cConnection(_chip), shuntOhms: 0.1, maxAmperes: maxAmperes);

        Assert.Equal((gain, calibration), ((_chip.Peek(0) >> 11) & 3, _chip.Peek(5)));
    }

    [Theory]
    [InlineData(1.0, false, false)]
    [InlineData(-1.0, false, false)]
    [InlineData(1.01, true, false)]
    [InlineData(-1.01, true, false)]
    [InlineData(5.0, true, true)]
    [InlineData(-5.0, true, true)]
    public void ACurrentBeyondTheMaximumIsAnOverflowAndNoNumber(double amperes, bool overflow, bool clipped)
    {
        _monitor.SetCalibration(0.1, 1);
        _chip.Amperes = amperes;

        Ina219.Reading reading = _monitor.Read();

        Assert.Equal(overflow, reading.Overflow);
        Assert.Equal(overflow ? double.NaN : amperes, reading.Amperes, 1e-9);
        Assert.Equal(overflow ? double.NaN : amperes * 12, reading.Watts, 1e-9);
        Assert.Equal(clipped ? double.NaN : amperes / 10, reading.ShuntVolts, 1e-9);
        Assert.Equal(12, reading.BusVolts, 1e-9);
    }

    [Fact]
    public void AClippedShuntIsAnOverflowThoughTheChipRaisesNoFlag()
    {
        _chip.Amperes = 10;

        Assert.True(_monitor.Read().Overflow);
        Assert.Equal(0, _chip.Peek(2) & 1);
    }

    [Fact]
    public void WaitsOnceForEverySamplingOnTheSlowestChip()
    {
        _chip.OscillatorSpeed = 1 / 1.1;
        foreach (Ina219.Sampling sampling in Enum.GetValues<Ina219.Sampling>())
        {
            _monitor.SetShuntSampling(sampling);
            _monitor.SetBusSampling(sampling);
            _chip.Amperes = (int)sampling / 10.0;
            _bus.ResetCounters();

            Assert.Equal((int)sampling / 10.0, _monitor.Read().Amperes, 1e-9);
            Assert.Equal(3, _bus.Transfers);
        }

        Assert.Equal(0x3FFB, _chip.Peek(0));
    }

    [Fact]
    public void GivesNoResultFromBeforeAChangeOfRange()
    {
        _chip.Amperes = 2;
        _monitor.SetShuntSampling(Ina219.Sampling.Average128);
        _monitor.SetCalibration(0.1, 0.4);
        Assert.True(_monitor.EnterContinuous().Read().Overflow);

        _monitor.SetCalibration(0.1, 3);

        Assert.Equal(2, _monitor.Read().Amperes, 1e-9);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.3)]
    public void ABrownOutDoesNotHideAnOverflow(double amperes)
    {
        _chip.Amperes = amperes;
        _monitor.SetCalibration(shuntOhms: 0.1, maxAmperes: 0.25);
        _chip.PowerCycle();

        Assert.True(_monitor.Read().Overflow);
    }

    [Fact]
    public void ABrownOutDoesNotTurnTheCurrentIntoZero()
    {
        _chip.Amperes = 0.5;
        _monitor.EnterContinuous().Read();
        _chip.PowerCycle();

        Assert.Equal(0.5, _monitor.Read().Amperes, 1e-9);
        Assert.Equal(0, _chip.Peek(4));
    }

    [Fact]
    public void AConversionThatNeverEndsTimesOut()
    {
        _chip.OscillatorSpeed = 1e-6;

        Assert.StartsWith("INA219:", Assert.Throws<TimeoutException>(() => _monitor.Read()).Message);
    }

    [Fact]
    public void AnImpossibleBusVoltageIsNoReading()
    {
        _chip.RawData = Hex.Bytes("FF FF FF FF");

        Assert.StartsWith("INA219: expected a bus voltage", Assert.Throws<IOException>(() => _monitor.Read()).Message);
    }

    [Fact]
    public void PoweredDownThereIsNothingToRead()
    {
        _monitor.EnterPowerDown();

        Assert.Throws<InvalidOperationException>(() => _monitor.Read());
    }

    [Fact]
    public void RefusesBadArguments() => _bus.AssertRefusedUnsent(
        () => _monitor.SetCalibration(0, 1),
        () => _monitor.SetCalibration(double.NaN, 1),
        () => _monitor.SetCalibration(double.PositiveInfinity),
        () => _monitor.SetCalibration(0.1, 3.21),
        () => _monitor.SetCalibration(0.1, -1),
        () => _monitor.SetCalibration(0.1, double.NaN),
        () => _monitor.SetBusSampling((Ina219.Sampling)11),
        () => _monitor.SetShuntSampling((Ina219.Sampling)(-1)),
        () => _ = new PowerMonitor(_bus, shuntOhms: -0.1));

    [Fact]
    public void CountsOnTheWire()
    {
        Assert.Equal((4, 10, 2), _bus.TakeCounts());

        _monitor.Read();
        Assert.Equal((3, 5, 4), _bus.TakeCounts());

        _monitor.EnterContinuous();
        Assert.Equal((1, 3, 0), _bus.TakeCounts());

        _monitor.Read();
        Assert.Equal((2, 2, 4), _bus.TakeCounts());
    }

    [Fact]
    public void AllocatesNothing() => Assert.Equal(0, Allocations.Of(() =>
    {
        _monitor.EnterTriggered().Read();
        _monitor.EnterContinuous().Read();
        _monitor.EnterPowerDown();
    }));

    [Fact]
    public void IotBindingsAgreeWithTheModelButForSigns()
    {
        using var peer = new Iot.Device.Adc.Ina219(new SimulatedI2cDevice(_chip));
        peer.Reset();
        peer.SetCalibration(4096, 0.0001f);
        _chip.Amperes = 1.5;
        _chip.Clock.Wait(3);

        Assert.Equal(0.15, peer.ReadShuntVoltage().Volts, 1e-9);
        Assert.Equal(12, peer.ReadBusVoltage().Volts, 1e-9);
        Assert.Equal(1.5, peer.ReadCurrent().Amperes, 1e-6);
        Assert.Equal(18, (double)peer.ReadPower().Watts, 1e-5);

        // The binding reads these two's-complement registers (8.6.3.1, 8.6.3.4) as unsigned, and the unsigned
        // bus voltage (8.6.3.2) as signed. The datasheet is on our side.
        _chip.Amperes = -0.001;
        _chip.BusVolts = 24;
        _chip.Clock.Wait(3);
        Assert.Equal(0xFFF6 * 0.0001, peer.ReadCurrent().Amperes, 1e-5);
        Assert.Equal(24 - 32.768, peer.ReadBusVoltage().Volts, 1e-9);
        Ina219.Reading ours = _monitor.Read();
        Assert.Equal(-0.001, ours.Amperes, 1e-9);
        Assert.Equal(24, ours.BusVolts, 1e-9);
    }

    [Aggregate(typeof(II2cConnection), typeof(Ina219))]
    private sealed partial class PowerMonitor;
}
