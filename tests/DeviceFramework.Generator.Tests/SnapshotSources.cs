namespace DeviceFramework.Generator.Tests;

/// <summary>A small driver and aggregate for each of the generator's features.</summary>
internal static class SnapshotSources
{
    public static readonly Dictionary<string, string> ByName = new()
    {
        ["Dialect"] = """
            class Expander
            {
                public Expander(IPort port) { }
                public interface IPort { int ReadRegister(int a); void UpdateRegister(int a, int m, int v); void ForgetRegisters(); void Nudge(); }
                public class SpiDialect
                {
                    public SpiDialect(IPort port, int hardwareAddress = 0) { }
                    public interface IPort { void Write(byte[] b, int o, int c); bool TryRead(byte[] b, int o, int c); }
                    public void Initialize() { }
                    public void ReadRegisters(int a, byte[] b, int o, int c) { }
                    public void WriteRegisters(int a, byte[] b, int o, int c) { }
                    public void ForgetRegisters() { }
                    public void Nudge() { }
                }
                public static class Traits
                {
                    public const int RegisterBytes = 2;
                    public const bool LowByteFirst = true;
                    public static class Spi { public const int MaxHertz = 10_000_000; }
                    public static class Cached { public const int Direction = 0; }
                }
            }
            [Aggregate(typeof(ISpiConnection), typeof(Expander))] partial class Device;
            """,
        ["Bursts"] = """
            class Accelerometer
            {
                public Accelerometer(IPort port) { }
                public interface IPort
                {
                    void ReadRegisters(int a, byte[] b, int o, int c);
                    void WriteRegisters(int a, byte[] b, int o, int c);
                    void TriggerRegister(int a, int bits);
                }
                public static class Traits
                {
                    public const bool RepeatableReads = true, RepeatableWrites = true;
                    public static class Spi { public const int ReadFlag = 0x80, BurstFlag = 0x40; }
                    public static class Cached { public const int Range = 0x31; }
                    public static class ReadOnce { public const int Interrupts = 0x30; }
                    public static class Fifo { public const int Data = 0x32; }
                }
            }
            [Aggregate(typeof(ISpiConnection), typeof(Accelerometer), typeof(Retry))] partial class Device;
            """,
        ["MappedRegisters"] = """
            sealed class Memory { public int ReadRegister(int a) => 0; public void WriteRegister(int a, int v) { } }
            class Timer
            {
                public Timer(IPort port) { }
                public interface IPort
                {
                    void ReadRegisters(int a, byte[] b, int o, int c);
                    void WriteRegisters(int a, byte[] b, int o, int c);
                    void UpdateRegister(int a, int m, int v);
                    void TriggerRegister(int a, int bits);
                    void ForgetRegisters();
                    void Wait(int milliseconds);
                }
                public static class Traits { public const int RegisterBytes = 2; public static class Fifo { public const int Captures = 4; } }
            }
            [Aggregate(typeof(Memory), typeof(Timer))] partial class Device;
            """,
        ["Messages"] = """
            class Modem
            {
                public Modem(IPort port) { }
                public interface IPort
                {
                    int ReadMessage(byte[] b);
                    int TryReadMessage(byte[] b, int t);
                    int Read(byte[] b, int o, int c);
                    void Write(byte[] b, int o, int c);
                    void DiscardInput();
                }
                public static int Frame(byte[] b, int o, int c) => c;
            }
            [Aggregate(typeof(ISerialConnection), typeof(Modem), typeof(AutoRecovery))] partial class Device;
            """,
        ["Pins"] = """
            class Dimmer
            {
                public Dimmer(IButtonPin button, ILightPin light, IEnablePin? enable = null) { }
                public interface IButtonPin { bool Read(); event System.Action Fell; }
                public interface ILightPin { void WritePwm(double hertz, double dutyCycle); }
                public interface IEnablePin { void Write(bool high); }
            }
            [Aggregate(typeof(NoConnection), typeof(Dimmer))] partial class Device;
            """,
        ["ViaAndModeCaches"] = """
            class Radio
            {
                public Radio(IPort port) { }
                public interface IPort { int ReadRegister(int a); void WriteRegister(int a, int v); void EnterSleep(); void VisitSleep(); void ResumeMode(); }
                public class SleepMode { public SleepMode(Radio chip) { } public void Enter() { } }
                public class LoRaMode
                {
                    public LoRaMode(Radio chip) { }
                    public void Enter() { }
                    public void Exit() { }
                    public int Receive(int timeoutMilliseconds = 1000) => 0;
                    public static class Traits { public const string Via = nameof(SleepMode); public static class Cached { public const int Modem = 0x1D; } }
                }
                public class FskMode
                {
                    public FskMode(Radio chip) { }
                    public void Enter() { }
                    public int Receive(int timeoutMilliseconds = 100) => 0;
                }
                public class WarmStart { public WarmStart(Radio chip) { } public bool Reattach(ref string? mode) => true; }
                public static class Traits { public static class Cached { public const int Power = 0x09; } }
            }
            [Aggregate(typeof(ISpiConnection), typeof(Radio), typeof(Tracing))] partial class Device;
            """,
        ["RecoveringPolicies"] = """
            class Sensor
            {
                public Sensor(IPort port) { }
                public interface IPort { void WriteRegister(int a, int v); }
                public interface IOptionalIdle { void BeginIdle(); bool EndIdle(); }
                public void Initialize() { }
                public void Restore() { }
                public void Dispose() { }
                public int Read() => 0;
                public static class Traits { public static class I2c { public const int Address = 0x44; } public static class Cached { public const int Gain = 1; } }
            }
            [Aggregate(typeof(II2cConnection), typeof(Sensor), typeof(StartOnFirstUse), typeof(AutoRecovery), typeof(PowerPin), typeof(Locking))]
            partial class Device;
            """,
        ["DriverOverDriver"] = """
            class Client
            {
                public Client(IPort port) { }
                public interface IPort;
                public int Ask(int unit, bool isUrgent = false) => unit;
            }
            class Meter
            {
                public Meter(IPort port, int unit) { }
                public interface IPort { int Ask(int unit); void Wait(int milliseconds); }
            }
            [Aggregate(typeof(ISerialConnection), typeof(Client))] partial class Line;
            [Aggregate(typeof(Line), typeof(Meter), typeof(Counters), LeaveOpen = true)] partial class Device;
            """,
    };
}
