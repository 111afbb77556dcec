using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ads1115Tests : IDisposable
{
    private readonly Ads1115Model _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Adc _adc;

    public Ads1115Tests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _adc = new Adc(_bus);
    }

    public void Dispose() => _adc.Dispose();

    [Theory]
    [InlineData(0x7FFF, 2.0479375, true)]
    [InlineData(0x0001, 6.25e-05, false)]
    [InlineData(0x0000, 0.0, false)]
    [InlineData(0xFFFF, -6.25e-05, false)]
    [InlineData(0x8000, -2.048, true)]
    [Trait("FieldCase", "ds-ads1115")]
    public void ScalesTheDatasheetsCodes(ushort code, double volts, bool clipped)
    {
        _chip.RawData = [(byte)(code >> 8), (byte)code];

        Ads1115.Reading reading = _adc.Read();

        Assert.Equal(volts, reading.Volts, 1e-12);
        Assert.Equal(((int)(short)code, clipped), (reading.Code, reading.Clipped));
    }

    [Fact]
    [Trait("FieldCase", "ads1115-diff-scale")]
    public void ScalesADifferenceAsItDoesOnePin()
    {
        _chip.RawData = [0x7F, 0xFF];
        _adc.SetRange(Ads1115.Range.Volts4_096);

        Assert.Equal(4.095875, _adc.Read(Ads1115.Input.Ain0MinusAin1).Volts, 1e-12);
    }

    [Theory]
    [InlineData(Ads1115.Range.Volts6_144, 187.5)]
    [InlineData(Ads1115.Range.Volts4_096, 125)]
    [InlineData(Ads1115.Range.Volts2_048, 62.5)]
    [InlineData(Ads1115.Range.Volts1_024, 31.25)]
    [InlineData(Ads1115.Range.Volts0_512, 15.625)]
    [InlineData(Ads1115.Range.Volts0_256, 7.8125)]
    public void EachRangeHasTheStepOfTable3(Ads1115.Range range, double microvolts)
    {
        _chip.SetVolts(0, 1000 * microvolts / 1e6);
        _adc.SetRange(range);

        Ads1115.Reading reading = _adc.Read();

        Assert.Equal(1000, reading.Code);
        Assert.Equal(microvolts / 1000, reading.Volts, 1e-12);
    }

    [Fact]
    public void ReadsEachInputInEachMode()
    {
        double[] pins = [0.1, 0.4, 1.0, 1.9];
        for (int pin = 0; pin < 4; pin++)
        {
            _chip.SetVolts(pin, pins[pin]);
        }

        double[] expected = [-0.3, -1.8, -1.5, -0.9, .. pins];
        double[] ReadAll() => [.. Enum.GetValues<Ads1115.Input>().Select(input => Math.Round(_adc.Read(input).Volts, 4))];

        Assert.Equal(expected, ReadAll());
        _adc.EnterContinuous();
        Assert.Equal(expected, ReadAll());
    }

    // With the change at every phase of a conversion and the oscillator at its limits.
    [Theory]
    [InlineData(0.9)]
    [InlineData(1.0)]
    [InlineData(1.1)]
    [Trait("FieldCase", "ads1115-mux-stale")]
    public void GivesNoSampleOfTheInputBefore(double oscillatorSpeed)
    {
        _chip.OscillatorSpeed = oscillatorSpeed;
        _chip.SetVolts(1, 13200 * 0.000125);
        _chip.SetVolts(2, 4 * 0.000125);
        _adc.SetRange(Ads1115.Range.Volts4_096);
        _adc.SetRate(860);
        _adc.EnterContinuous();
        for (int phase = 0; phase < 1300; phase += 50)
        {
            Assert.Equal(13200, _adc.Read(Ads1115.Input.Ain1).Code);
            _bus.Clock.Advance(phase);
            TransferLog log = _bus.StartLog();

            Assert.Equal(4, _adc.Read(Ads1115.Input.Ain2).Code);

            Assert.Equal("W 01 62 E3; W 00 R 00 04", log.ToString());
            Assert.InRange(log[1].Microseconds - log[0].Microseconds, 2326, 3200);
        }
    }

    [Fact]
    public void WaitsOutASlowConversionThatBeganSeveralChangesAgo()
    {
        _chip.SetVolts(0, 0.2);
        _chip.SetVolts(1, 1.5);
        _adc.SetRate(8);
        _adc.EnterContinuous().Read();

        _adc.SetRate(860);
        _adc.SetRange(Ads1115.Range.Volts4_096);
        Assert.Equal(1.5, _adc.Read(Ads1115.Input.Ain1).Volts, 1e-4);

        _adc.SetRate(8);
        _bus.Wait(10);
        Assert.Equal(0.2, _adc.EnterSingleShot().Read(Ads1115.Input.Ain0).Volts, 1e-4);
    }

    [Theory]
    [InlineData(0x7FF0, 2047, 2.047, true)]
    [InlineData(0x0010, 1, 0.001, false)]
    [InlineData(0xFFF0, -1, -0.001, false)]
    [InlineData(0x8000, -2048, -2.048, true)]
    public void AnAds1015HasTwelveBits(ushort register, int code, double volts, bool clipped)
    {
        var chip = new Ads1115Model(isAds1015: true);
        chip.RawData = [(byte)(register >> 8), (byte)register];
        using var adc = new Adc(new SimulatedI2cConnection(chip), Ads1115.Variant.Ads1015);
        adc.SetRate(3300);

        Ads1115.Reading reading = adc.Read();

        Assert.Equal((code, clipped), (reading.Code, reading.Clipped));
        Assert.Equal(volts, reading.Volts, 1e-12);
        Assert.Contains("ADS1015: the data rate must be one of 128 250 490", Assert.Throws<ArgumentOutOfRangeException>(() => adc.SetRate(860)).Message);
    }

    [Fact]
    public void RefusesBadArguments()
    {
        _adc.SetComparator(0.5, 1.5);

        _bus.AssertRefusedUnsent(
            () => _adc.Read((Ads1115.Input)8),
            () => _adc.SetInput((Ads1115.Input)(-1)),
            () => _adc.SetRange((Ads1115.Range)6),
            () => _adc.SetRange(Ads1115.Range.Volts1_024),
            () => _adc.SetRate(100),
            () => _adc.SetComparator(1, 1),
            () => _adc.SetComparator(0, 2.1),
            () => _adc.SetComparator(double.NaN, 1),
            () => _adc.SetComparator(0, 1, (Ads1115.Comparator)2),
            () => _adc.SetComparator(0, 1, conversions: 3),
            () => _adc.WaitForAlert(-1),
            () => _ = new Adc(_bus, (Ads1115.Variant)2));
    }

    [Fact]
    public void AConversionThatNeverEndsTimesOut()
    {
        _chip.OscillatorSpeed = 0.001;

        Assert.StartsWith("ADS1115: the conversion did not end", Assert.Throws<TimeoutException>(() => _adc.Read()).Message);
        Assert.InRange(_bus.Milliseconds, 16, 50);
    }

    // AIN0 less AIN1 with the default settings is the chip's own configuration after a reset.
    [Fact]
    public void AResetDuringAConversionIsNotZeroVolts()
    {
        _chip.SetVolts(0, 1.25);
        _adc.SetInput(Ads1115.Input.Ain0MinusAin1);
        _adc.Read();
        _bus.Faults.Inject(Fault.ResetChip, afterTransfers: 1);

        Assert.Contains("was reset", Assert.Throws<IOException>(() => _adc.Read()).Message);
        Assert.Equal(1.25, _adc.Read().Volts, 1e-4);
        _chip.SetVolts(0, 0);
        Assert.Equal(0, _adc.Read().Volts);
    }

    [Fact]
    public void AChipThatWasResetGivesAnErrorAndThenHeals()
    {
        _chip.SetVolts(0, 1);
        _adc.EnterContinuous().Read();
        _chip.PowerCycle();

        Assert.Contains("was reset", Assert.Throws<IOException>(() => _adc.Read()).Message);
        Assert.Equal(1, _adc.Read().Volts, 1e-4);
    }

    [Fact]
    public void CountsOnTheWire()
    {
        _chip.SetVolts(1, 1);
        Assert.Equal((4, 10, 2), _bus.TakeCounts());

        _adc.Read(Ads1115.Input.Ain1);
        Assert.Equal((3, 5, 4), _bus.TakeCounts());

        _adc.EnterContinuous();
        Assert.Equal((1, 3, 0), _bus.TakeCounts());

        _adc.Read();
        Assert.Equal((1, 1, 2), _bus.TakeCounts());
    }

    [Fact]
    public void AllocatesNothing() => Assert.Equal(0, Allocations.Of(() =>
    {
        _adc.EnterSingleShot().Read(Ads1115.Input.Ain1);
        _adc.EnterContinuous().Read(Ads1115.Input.Ain2);
        _adc.Read();
    }));

    [Fact]
    public void IotBindingsAgreeWithTheModel()
    {
        _chip.SetVolts(0, 0.25);
        _chip.SetVolts(1, 1.5);
        using var peer = new Iot.Device.Ads1115.Ads1115(
            new SimulatedI2cDevice(_chip), dataRate: Iot.Device.Ads1115.DataRate.SPS860, deviceMode: Iot.Device.Ads1115.DeviceMode.PowerDown);

        Assert.Equal(1.5, peer.ReadVoltage(Iot.Device.Ads1115.InputMultiplexer.AIN1).Volts, 1e-9);
        Assert.Equal(-1.25, peer.ReadVoltage(Iot.Device.Ads1115.InputMultiplexer.AIN0_AIN1).Volts, 1e-9);

        peer.DeviceMode = Iot.Device.Ads1115.DeviceMode.Continuous;
        _chip.SetVolts(0, 3);
        _chip.Clock.Wait(3);
        Assert.Equal(1.5, peer.ReadVoltage().Volts, 1e-9);
    }

    [Aggregate(typeof(II2cConnection), typeof(Ads1115))]
    internal sealed partial class Adc;
}
