using System.Device.Pwm;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoPwmAndAnalogOnEsp32Tests() : NanoPwmAndAnalogTests(Firmware.Esp32)
{
    [Fact]
    public void ARefusedFrequencyLeavesThePinLowAndTheOthersWorking()
    {
        Board.Pwm.MaxHertz = 1000;
        using var pin = PwmPin.Open(2);
        using var other = PwmPin.Open(4);
        other.WritePwm(50, 0.5);

        Check.Fails(ConnectionErrorKind.Other, () => pin.WritePwm(2000, 0.5), "GPIO 2", "2000 Hz");
        other.WritePwm(50, 0.25);

        Assert.Equal([default, (50, 0.25)], [Board.Pwm.Wave(2), Board.Pwm.Wave(4)]);
    }

    [Fact]
    public void TheSecondConverterSaysThatWifiHasIt()
    {
        Board.Adc.IsWifiOn = true;
        using var pin = AnalogPin.Open(12);
        Check.Fails(ConnectionErrorKind.Other, () => pin.ReadVolts(), "ADC channel 12", "Wi-Fi");
    }
}

public sealed class NanoPwmAndAnalogOnStm32Tests() : NanoPwmAndAnalogTests(Firmware.Stm32);

public abstract class NanoPwmAndAnalogTests(Firmware firmware) : BoardTests(firmware)
{
    [Fact]
    public void AnOutputIsLowUntilWrittenAndAfterDispose()
    {
        var pin = PwmPin.Open(2);
        Assert.Equal(default, Board.Pwm.Wave(2));
        pin.WritePwm(439.6, 0.5);
        Assert.Equal((440, 0.5), Board.Pwm.Wave(2));
        pin.WritePwm(440, 1);
        Assert.Equal((440, 1), Board.Pwm.Wave(2));

        pin.Dispose();

        Assert.Equal(default, Board.Pwm.Wave(2));
        Assert.Throws<ObjectDisposedException>(() => pin.WritePwm(440, 1));
    }

    [Fact]
    public void APinIsNotDisturbedByAnotherOnItsTimer()
    {
        using var left = PwmPin.Open(2);
        left.WritePwm(50, 0.05);

        var right = PwmPin.Open(3);
        Assert.Equal((50, 0.05), Board.Pwm.Wave(2));
        right.WritePwm(50, 0.1);
        Assert.Equal([(50, 0.05), (50, 0.1)], [Board.Pwm.Wave(2), Board.Pwm.Wave(3)]);

        right.Dispose();
        left.WritePwm(50, 0.075);
        Assert.Equal([(50, 0.075), default], [Board.Pwm.Wave(2), Board.Pwm.Wave(3)]);
    }

    [Fact]
    public void AChangeOfFrequencyReachesItsOwnTimerOnly()
    {
        using var servo = PwmPin.Open(0);
        using var buzzer = new PwmPin(PwmChannel.CreateFromPin(8, 400, 0));
        servo.WritePwm(50, 0.05);
        buzzer.WritePwm(440, 0.5);

        buzzer.WritePwm(880, 0.5);

        Assert.Equal([(50, 0.05), (880, 0.5)], [Board.Pwm.Wave(0), Board.Pwm.Wave(8)]);
    }

    [Fact]
    public void MisusedPwmIsRefused()
    {
        Check.Fails(ConnectionErrorKind.Other, () => PwmPin.Open(40), "GPIO 40", Board.IsEsp32 ? "PWM function" : "no timer");
        using var pin = PwmPin.Open(2);
        Assert.All([0, double.NaN, 1e9], hertz => Assert.Throws<ArgumentOutOfRangeException>(nameof(hertz), () => pin.WritePwm(hertz, 0.5)));
        Assert.All([-0.1, double.NaN, 50], dutyCycle => Assert.Throws<ArgumentOutOfRangeException>(nameof(dutyCycle), () => pin.WritePwm(50, dutyCycle)));
    }

    [Fact]
    public void CountsBecomeVolts()
    {
        Board.Adc.Counts[3] = 1365;
        var pin = AnalogPin.Open(3);
        using var divided = AnalogPin.Open(3, fullScaleVolts: 15);
        Assert.Equal(1.1, pin.ReadVolts(), 9);
        Assert.Equal(5, divided.ReadVolts(), 9);

        pin.Dispose();
        Assert.Throws<ObjectDisposedException>(() => pin.ReadVolts());
    }

    [Fact]
    public void AChannelThatCannotBeUsedIsNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => AnalogPin.Open(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => AnalogPin.Open(0, double.NaN));
        Check.Fails(ConnectionErrorKind.Other, () => AnalogPin.Open(36), "ADC channel 36", "not the GPIO number");
    }
}
