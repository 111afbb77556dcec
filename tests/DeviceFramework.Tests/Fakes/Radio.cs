namespace DeviceFramework.Tests.Fakes;

/// <summary>Logic for <see cref="RadioChip"/> that hands its port's members to the test.</summary>
public sealed class Radio(Radio.IPort port)
{
    private readonly IPort _port = port;

    public interface IPort
    {
        int ReadRegister(int address);

        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        void WriteRegister(int address, int value);

        void WriteRegisters(int address, byte[] buffer, int offset, int count);

        void UpdateRegister(int address, int mask, int value);

        void TriggerRegister(int address, int bits);

        void ForgetRegisters();

        void EnterSleep();

        void VisitSleep();

        void ResumeMode();
    }

    public void Initialize() => _port.WriteRegister(Traits.Cached.Gain, 0x11);

    public int Get(int address) => _port.ReadRegister(address);

    public void GetMany(int address, int count) => _port.ReadRegisters(address, new byte[count], 0, count);

    public void Set(int address, int value) => _port.WriteRegister(address, value);

    public void SetMany(int address, params byte[] values) => _port.WriteRegisters(address, values, 0, values.Length);

    public void Update(int address, int mask, int value) => _port.UpdateRegister(address, mask, value);

    public void Trigger() => _port.TriggerRegister(Traits.Cached.Control, 0x80);

    public void Forget() => _port.ForgetRegisters();

    public void PowerDown() => _port.EnterSleep();

    public void SetAsleep(int address, int value)
    {
        _port.VisitSleep();
        _port.WriteRegister(address, value);
        _port.ResumeMode();
    }

    public sealed class SleepMode(Radio chip)
    {
        public void Enter() => chip.Set(0, 0);
    }

    public sealed class LoRaMode(Radio chip)
    {
        public void Enter() => chip.Set(0, 1);

        public void Exit() => chip.Set(9, 1);

        public string Modem() => "LoRa";

        public void Detect() => chip.Set(10, 1);

        public static class Traits
        {
            public const string Via = nameof(SleepMode);

            public static class Cached
            {
                public const int Spreading = 5;
            }
        }
    }

    public sealed class FskMode(Radio chip)
    {
        public void Enter() => chip.Set(0, 2);

        public string Modem() => "Fsk";

        public static class Traits
        {
            public const string Via = nameof(SleepMode);

            public static class Cached
            {
                public const int Deviation = 5;
            }
        }
    }

    public static class Traits
    {
        public const bool RepeatableReads = true;
        public const bool RepeatableWrites = true;

        public static class Cached
        {
            public const int Gain = 2;
            public const int Control = 1;
            public const int AfterFifo = 13;
        }

        public static class ReadOnce
        {
            public const int Flags = 8;
        }

        public static class Fifo
        {
            public const int Data = 12;
        }
    }
}

[Aggregate(typeof(RadioChip), typeof(Radio))]
public sealed partial class PlainRadio;
