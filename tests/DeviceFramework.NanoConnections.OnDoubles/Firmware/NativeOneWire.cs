using DeviceFramework.Simulation;
using nanoFramework.Device.OneWire;

namespace DeviceFramework.NanoConnections;

/// <summary>The firmware's 1-Wire host, which is a UART on both families.</summary>
public sealed class NativeOneWire(BoardDouble board) : INativeOneWire
{
    private const int Stm32ResetSleepMicroseconds = 10_000;
    private const int Esp32EchoTimeoutMicroseconds = 20_000;

    private readonly List<Action> _finalizers = [];
    private bool _isRunning;
    private bool _hasSlotSpeed;

    public SimulatedOneWireBus Wire { get; } = new(board.Clock);

    /// <summary>On ESP32, whether the app has given pins to COM3.</summary>
    public bool HasPins { get; set; } = true;

    /// <summary>On ESP32, whether the RX pin is joined to the wire. An STM32 has one pin for both.</summary>
    public bool HearsEcho { get; set; } = true;

    /// <summary>On STM32, whether the driver initializes its semaphores, which this firmware's does not.</summary>
    public bool IsRepaired { get; set; }

    public bool IsOpened { get; set; }

    public void Init()
    {
        if (board.IsEsp32 && (!HasPins || _isRunning))
        {
            throw new InvalidOperationException("CLR_E_PIN_UNAVAILABLE or CLR_E_INVALID_OPERATION");
        }

        _isRunning = true;
        _hasSlotSpeed = board.IsEsp32;
    }

    public void Stop() => _isRunning = false;

    // Any echo but the reset's own is a presence pulse, and so is a wire that is held low.
    public bool TouchReset()
    {
        board.SpendCall();
        if (!board.IsEsp32)
        {
            if (!IsRepaired)
            {
                board.Harm("A 1-Wire reset hung on a semaphore that was never initialized.");
            }

            // It starts the UART again to change its speed.
            _isRunning = _hasSlotSpeed = true;
            board.Clock.Advance(Stm32ResetSleepMicroseconds);
        }

        return LacksEcho() || Wire.Reset();
    }

    public bool TouchBit(bool value)
    {
        if (!_hasSlotSpeed)
        {
            board.Harm("A 1-Wire slot ran at the reset's speed.");
        }

        return !LacksEcho() && Wire.Slot(value);
    }

    public void FinalizeLater(Action finalizer) => _finalizers.Add(finalizer);

    public void RunFinalizers()
    {
        _finalizers.ForEach(finalizer => finalizer());
        _finalizers.Clear();
    }

    // ESP32 ignores a read that failed, and takes what was on its stack for the echo. Here that is zero.
    private bool LacksEcho()
    {
        if (_isRunning && HearsEcho)
        {
            return false;
        }

        board.Clock.Advance(Esp32EchoTimeoutMicroseconds);
        return true;
    }
}
