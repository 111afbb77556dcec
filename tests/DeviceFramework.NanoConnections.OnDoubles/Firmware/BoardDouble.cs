using System.Device.Adc;
using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using System.Device.Spi;
using System.IO.Ports;
using System.Net.Sockets;
using System.Reflection;
using DeviceFramework.Simulation;
using nanoFramework.Device.OneWire;
using nanoFramework.Hardware.Esp32.Rmt;

namespace DeviceFramework.NanoConnections;

/// <summary>Whose quirks a board double has. They are those of nf-interpreter a3e8139, which docs/targets.md lists.</summary>
public enum Firmware
{
    Esp32,

    /// <summary>The worst of each STM32 series: the F091's slow I2C and shared DMA streams, and the F4's serial settings.</summary>
    Stm32,
}

/// <summary>A board that has just started, on a virtual clock. The packages make their own objects, so there is one board at a time.</summary>
public sealed class BoardDouble
{
    // What the interpreter takes to make a call. It is no round number, as ESP32's time of day shows microseconds.
    private const int CallMicroseconds = 37;
    private const int InterruptLookMicroseconds = 250;

    private readonly long _tickMicroseconds;
    private int _transfersUnderWay;

    public BoardDouble(Firmware firmware, VirtualClock clock)
    {
        Firmware = firmware;
        Clock = clock;
        _tickMicroseconds = IsEsp32 ? 10_000 : 1000;
        GpioController.Native = Gpio = new NativeGpio(this);
        I2cDevice.Native = I2c = IsEsp32 ? new Esp32I2c(this) : new Stm32I2c(this);
        OneWireHost.Native = OneWire = new NativeOneWire(this);
        SpiDevice.Native = Spi = IsEsp32 ? new Esp32Spi(this) : new Stm32Spi(this);
        SerialPort.Native = Serial = new NativeSerial(this);
        Socket.Native = Network = new NativeNetwork(this);
        PwmChannel.Native = Pwm = new NativePwm(this);
        AdcController.Native = Adc = new NativeAdc(this);
        RmtChannel.Native = Rmt = new NativeRmt(this);
        Current = this;
        ClearStaticFields();
    }

    public static BoardDouble Current { get; private set; }

    public Firmware Firmware { get; }

    public bool IsEsp32 => Firmware == Firmware.Esp32;

    public VirtualClock Clock { get; }

    public NativeGpio Gpio { get; }

    public NativeI2c I2c { get; }

    public NativeOneWire OneWire { get; }

    public NativeSpi Spi { get; }

    public NativeSerial Serial { get; }

    public NativeNetwork Network { get; }

    public NativePwm Pwm { get; }

    public NativeAdc Adc { get; }

    public NativeRmt Rmt { get; }

    /// <summary>What would have crashed a real board, or gone wrong on it with no error.</summary>
    public HashSet<string> Damage { get; } = [];

    /// <summary>Runs in the middle of each bus transfer, where the firmware may let other threads run.</summary>
    public Action DuringTransfer { get; set; }

    internal bool IsTransferring => _transfersUnderWay > 0;

    /// <summary>Threads that have been started. Each runs to its end when the test's thread has to wait for it.</summary>
    internal Queue<Action> OtherThreads { get; } = [];

    internal List<Timer> Timers { get; } = [];

    internal void RunOtherThreads()
    {
        while (OtherThreads.TryDequeue(out Action run))
        {
            run();
        }
    }

    /// <summary>Sleeps as the firmware does: for whole ticks, counted from the last one.</summary>
    internal void Sleep(int milliseconds, Func<bool> isWoken, bool looksOften = false)
    {
        long end = EndOfSleep(milliseconds);
        while (Clock.Microseconds < end && !isWoken())
        {
            Clock.AdvanceTo(looksOften || Gpio.HasListeners || Serial.IsReading ? Math.Min(end, Clock.Microseconds + InterruptLookMicroseconds) : end);
            Gpio.RaiseInterrupts();
            Array.ForEach([.. Timers], timer => timer.FireIfDue());
        }
    }

    internal long EndOfSleep(int milliseconds)
    {
        long ticks = ((milliseconds * 1000L) + _tickMicroseconds - 1) / _tickMicroseconds;
        return ((Clock.Microseconds / _tickMicroseconds) + ticks) * _tickMicroseconds;
    }

    internal long TickCount()
    {
        SpendCall();
        return Clock.Microseconds / _tickMicroseconds * _tickMicroseconds / 1000;
    }

    internal long TimeOfDayTicks()
    {
        SpendCall();
        return IsEsp32 ? Clock.Microseconds * TimeSpan.TicksPerMicrosecond : Clock.Milliseconds * TimeSpan.TicksPerMillisecond;
    }

    internal void SpendCall() => Clock.Advance(CallMicroseconds);

    internal void Harm(string what)
    {
        lock (Damage)
        {
            Damage.Add(what);
        }
    }

    /// <summary>The firmware has no lock for a bus.</summary>
    internal void BeginTransfer()
    {
        SpendCall();
        if (Interlocked.Increment(ref _transfersUnderWay) > 1)
        {
            Harm("Two transfers ran at once.");
        }

        DuringTransfer?.Invoke();
    }

    internal void EndTransfer() => Interlocked.Decrement(ref _transfersUnderWay);

    private static void ClearStaticFields()
    {
        foreach (Type type in typeof(I2cConnection).Assembly.GetTypes().Where(type => type.Namespace == nameof(DeviceFramework)))
        {
            foreach (FieldInfo field in type.GetFields(BindingFlags.Static | BindingFlags.NonPublic))
            {
                if (!field.IsInitOnly && !field.IsLiteral)
                {
                    field.SetValue(null, null);
                }
            }
        }
    }
}
