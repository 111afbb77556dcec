// A double of the managed half of nanoFramework.System.Device.Pwm 1.1.23, as far as it is used.
namespace System.Device.Pwm;

/// <summary>The half that is in the firmware.</summary>
public interface INativePwm
{
    bool HasTimer(int pin);

    void SetFrequency(int pin, int hertz);

    void SetDutyCycle(int pin, double dutyCycle);

    void Start(int pin, int hertz, double dutyCycle);

    void Halt(int pin);
}

public sealed class PwmChannel
{
    private readonly INativePwm _native = Native;
    private readonly int _pin;
    private int _frequency;
    private double _dutyCycle;

    private PwmChannel(int pin) => _pin = pin;

    public static INativePwm Native { get; set; }

    public int Frequency
    {
        get => _frequency;
        set
        {
            _native.SetFrequency(_pin, value);
            _frequency = value;
        }
    }

    public double DutyCycle
    {
        get => _dutyCycle;
        set
        {
            _native.SetDutyCycle(_pin, value);
            _dutyCycle = value;
        }
    }

    public static PwmChannel CreateFromPin(int pin, int frequency, double dutyCyclePercentage) =>
        Native.HasTimer(pin) ? new PwmChannel(pin) { Frequency = frequency, DutyCycle = dutyCyclePercentage } : null;

    public void Start() => _native.Start(_pin, _frequency, _dutyCycle);

    public void Stop() => _native.Halt(_pin);
}
