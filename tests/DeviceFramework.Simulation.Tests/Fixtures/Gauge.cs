using DeviceFramework.Conformance;

namespace DeviceFramework.Simulation.Tests;

/// <summary>The mistakes that <see cref="Gauge"/> can be told to make.</summary>
public enum Flaw
{
    None,
    SwallowsErrors,
    SkipsChecksum,
    LosesTheSign,
    DoesNotWait,
    AssumesPowerOnGain,
    AssumesPowerOnOffset,
    ForgetsGainOnRecovery,
    RemembersBeforeWriting,
    PollsForEver,
    Crashes,
    IgnoresFailedSwitch,
    IgnoresFailedStartUp,
}

/// <summary>A made-up sensor. Registers: 0 running, 1 gain, 2 offset, 3 start (5 ms), 4 and 5 result, 6 checksum.</summary>
internal sealed class GaugeModel : RegisterChipModel, II2cTarget
{
    private long _doneAt;

    public GaugeModel()
        : base(null, 0x20, 8) => PowerCycle();

    public int Level { get; set; }

    protected override void Reset()
    {
        ClearRegisters();
        Registers[1] = 1;
        _doneAt = long.MaxValue;
    }

    protected override void WriteRegister(int address, int value)
    {
        base.WriteRegister(address, value);
        _doneAt = address == 3 ? Now + 5000 : _doneAt;
    }

    protected override void Update()
    {
        if (Registers[0] != 0 || Now >= _doneAt)
        {
            _doneAt = long.MaxValue;
            int counts = (Level * Registers[1]) + Registers[2];
            (Registers[4], Registers[5]) = ((counts >> 8) & 0xFF, counts & 0xFF);
        }

        Registers[6] = Registers[4] ^ Registers[5] ^ 0x33;
    }
}

internal sealed class Gauge(Gauge.IPort port, Flaw flaw)
{
    private readonly byte[] _bytes = new byte[3];
    private int _gain = 1;
    private int _last;

    public interface IPort
    {
        void Write(byte[] buffer, int offset, int count);

        bool TryWrite(byte[] buffer, int offset, int count);

        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        void Wait(int milliseconds);
    }

    public void Initialize()
    {
        if (flaw != Flaw.AssumesPowerOnGain)
        {
            Set(1, 1);
        }

        if (flaw != Flaw.AssumesPowerOnOffset)
        {
            Set(2, 0);
        }

        if (flaw == Flaw.IgnoresFailedStartUp)
        {
            Set(2, 50);
            port.TryWrite([2, 0], 0, 2);
        }
    }

    public void Restore() => Set(1, flaw == Flaw.ForgetsGainOnRecovery ? 1 : _gain);

    public void SetGain(int gain)
    {
        if (flaw == Flaw.RemembersBeforeWriting)
        {
            if (gain == _gain)
            {
                return;
            }

            _gain = gain;
        }

        Set(1, gain);
        _gain = gain;
    }

    private void Set(byte register, int value)
    {
        byte[] bytes = [register, (byte)value];
        if (flaw == Flaw.PollsForEver)
        {
            while (!port.TryWrite(bytes, 0, 2))
            {
            }
        }
        else if (flaw == Flaw.IgnoresFailedSwitch && register == 0)
        {
            port.TryWrite(bytes, 0, 2);
        }
        else
        {
            port.Write(bytes, 0, 2);
        }
    }

    private int Convert()
    {
        Set(3, 1);
        port.Wait(flaw == Flaw.DoesNotWait ? 1 : 5);
        return Latest();
    }

    private int Latest()
    {
        // A write of the gain that failed may have landed all the same.
        port.ReadRegisters(1, _bytes, 0, 1);
        int gain = flaw == Flaw.AssumesPowerOnGain ? _gain : _bytes[0];
        if (flaw != Flaw.AssumesPowerOnGain && flaw != Flaw.ForgetsGainOnRecovery && gain != _gain)
        {
            throw new IOException("Gauge: the gain is not the one set.");
        }

        try
        {
            port.ReadRegisters(4, _bytes, 0, 3);
        }
        catch (IOException) when (flaw == Flaw.SwallowsErrors)
        {
            return _last;
        }
        catch (IOException) when (flaw == Flaw.Crashes)
        {
            return _bytes[_bytes.Length];
        }

        if (flaw != Flaw.SkipsChecksum && (_bytes[0] ^ _bytes[1] ^ 0x33) != _bytes[2])
        {
            throw new IOException("Gauge: bad checksum.");
        }

        int counts = (_bytes[0] << 8) | _bytes[1];
        return _last = (flaw == Flaw.LosesTheSign ? counts : (short)counts) / gain;
    }

    public sealed class SingleMode(Gauge chip)
    {
        public void Enter() => chip.Set(0, 0);

        public int Read() => chip.Convert();
    }

    public sealed class RunningMode(Gauge chip)
    {
        public void Enter() => chip.Set(0, 1);

        public int Read() => chip.Latest();
    }

    public static class Traits
    {
        public static class I2c
        {
            public const int Address = 0x20;
        }
    }
}

[Aggregate(typeof(II2cConnection), typeof(Gauge))]
internal sealed partial class GaugeDevice;

internal sealed class GaugeSubject : ConformanceSubject
{
    private readonly Flaw _flaw;
    private GaugeModel _chip;
    private GaugeDevice _device;

    public GaugeSubject(Flaw flaw, bool detectsReset = false, bool hasChecksum = true, string readingMode = "Running")
    {
        _flaw = flaw;
        HasChecksum = hasChecksum;
        DetectsReset = detectsReset;
        Mode("Single", () => _device.EnterSingle(), () => _chip.Peek(0) == 0);
        Mode("Running", () => _device.EnterRunning(), () => _chip.Peek(0) == 1);
        Setting("gain", () => _device.SetGain(4), () => _chip.Peek(1) == 4);
        Reading("level", level => _chip.Level = (int)level, () => _device.Read(), -10, 1000).In("Single", readingMode);
        LeftOver("an offset", () => _chip.Poke(2, 100));
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new GaugeDevice((II2cConnection)connection, _flaw);

    protected override void Recover() => _device.Recover();
}
