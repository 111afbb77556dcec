using System.Device.Pwm;

namespace DeviceFramework.NanoConnections;

/// <summary>The board's timers. Pins 0 to 15 have one, two pins to each.</summary>
public sealed class NativePwm(BoardDouble board) : INativePwm
{
    private const int Pins = 16;
    private const int Esp32TimerWithWrongMode = 4;

    private readonly int[] _timerHertz = new int[Pins / 2];
    private readonly double[] _dutyCycles = new double[Pins];
    private readonly bool[] _isWired = new bool[Pins];

    // ESP32 firmware has one such flag for all channels.
    private bool _isStarted;

    /// <summary>The fastest that a timer runs. Only ESP32 firmware refuses more.</summary>
    public int MaxHertz { get; set; } = int.MaxValue;

    /// <summary>What a pin shows; zeros while it is low.</summary>
    public (int Hertz, double DutyCycle) Wave(int pin) => _isWired[pin] && _dutyCycles[pin] > 0 ? (_timerHertz[pin / 2], _dutyCycles[pin]) : default;

    public bool HasTimer(int pin) => pin is >= 0 and < Pins;

    public void SetFrequency(int pin, int hertz)
    {
        if (!board.IsEsp32)
        {
            // The timer is stopped and started again, with all its outputs off.
            _timerHertz[pin / 2] = hertz;
            Array.Clear(_dutyCycles, pin / 2 * 2, 2);
        }
        else if (_isStarted && _isWired[pin])
        {
            _timerHertz[pin / 2 == Esp32TimerWithWrongMode ? 0 : pin / 2] = hertz;
        }
    }

    public void SetDutyCycle(int pin, double dutyCycle)
    {
        if (_isStarted || !board.IsEsp32)
        {
            _dutyCycles[pin] = dutyCycle;
        }
    }

    public void Start(int pin, int hertz, double dutyCycle)
    {
        if (board.IsEsp32)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(hertz, MaxHertz);
            _timerHertz[pin / 2] = hertz;
        }

        _dutyCycles[pin] = dutyCycle;
        _isWired[pin] = true;
        _isStarted = true;
    }

    public void Halt(int pin)
    {
        _dutyCycles[pin] = 0;
        _isStarted = false;
    }
}
