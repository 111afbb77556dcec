namespace DeviceFramework.Portable;

/// <summary>The logic of a made-up chip with three modes.</summary>
internal sealed class Radio(Radio.IPort port)
{
    public const int Control = 0x01;
    public const int Gain = 0x02;
    public const int Filter = 0x03;
    public const int Level = 0x04;
    public const int Channel = 0x10;

    private readonly IPort _port = port;

    public interface IPort
    {
        int ReadRegister(int address);

        void WriteRegister(int address, int value);

        void UpdateRegister(int address, int mask, int value);

        void EnterIdle();

        void VisitIdle();

        void ResumeMode();
    }

    public void Initialize() => _port.WriteRegister(Gain, 0x01);

    public void SetGain(int gain) => _port.UpdateRegister(Gain, 0x0F, gain);

    public int ReadGain() => _port.ReadRegister(Gain);

    public int ReadLevel() => _port.ReadRegister(Level);

    public void Stop() => _port.EnterIdle();

    /// <summary>The chip takes this setting only while idle.</summary>
    public void SetFilter(int filter)
    {
        _port.VisitIdle();
        _port.WriteRegister(Filter, filter);
        _port.ResumeMode();
    }

    public sealed class WarmStart(Radio chip)
    {
        /// <summary>The gain is never 0 after a start. The chip cannot tell a pause in transmitting from being idle.</summary>
        public bool Reattach(ref string mode)
        {
            mode = chip._port.ReadRegister(Control) == 0x01 ? nameof(ReceiveMode) : mode ?? nameof(IdleMode);
            return chip.ReadGain() != 0;
        }
    }

    public sealed class IdleMode(Radio chip)
    {
        public void Enter() => chip._port.WriteRegister(Control, 0x00);
    }

    public sealed class ReceiveMode(Radio chip)
    {
        public void Enter() => chip._port.WriteRegister(Control, 0x01);

        public void Exit() => chip._port.WriteRegister(Control, 0xE1);

        public int Measure() => chip.ReadLevel() + 1000;

        public void Tune(int channel) => chip._port.UpdateRegister(Channel, 0xFF, channel);

        public static class Traits
        {
            public static class Cached
            {
                public const int Channel = Radio.Channel;
            }
        }
    }

    public sealed class TransmitMode(Radio chip)
    {
        public void Enter() => chip._port.WriteRegister(Control, 0x02);

        public int Measure() => chip.ReadLevel() + 2000;

        public static class Traits
        {
            public const string Via = nameof(IdleMode);
        }
    }

    public static class Traits
    {
        public const string InitialMode = nameof(IdleMode);
        public const bool RepeatableReads = true;
        public const bool RepeatableWrites = true;

        public static class I2c
        {
            public const int Address = 0x20;
        }

        public static class Spi
        {
            public const int ReadFlag = 0x80;
        }

        // Not in the order of their addresses, to show that recovery follows this one.
        public static class Cached
        {
            public const int Filter = Radio.Filter;
            public const int Gain = Radio.Gain;
        }
    }
}

[Aggregate(typeof(II2cConnection), typeof(Radio))]
internal sealed partial class I2cRadio;
