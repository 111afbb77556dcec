using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An MPU-6050, after its register map (revision 4.2). It has no noise, filter, self-test, DMP or auxiliary master.</summary>
/// <remarks>While it sleeps it takes writes only to PWR_MGMT_1, as users of real chips report. Its gyroscope takes 60 ms to start.</remarks>
public sealed class Mpu6050Model : RegisterChipModel, II2cTarget
{
    // By their decimal numbers in the register map.
    private const int SmplrtDiv = 25;
    private const int Config = 26;
    private const int GyroConfig = 27;
    private const int AccelConfig = 28;
    private const int FifoEn = 35;
    private const int IntPinCfg = 55;
    private const int IntEnable = 56;
    private const int IntStatus = 58;
    private const int FirstOutput = 59;
    private const int UserCtrl = 106;
    private const int PwrMgmt1 = 107;
    private const int PwrMgmt2 = 108;
    private const int FifoCountH = 114;
    private const int FifoCountL = 115;
    private const int FifoRw = 116;
    private const int WhoAmI = 117;

    // The seven outputs are X, Y and Z acceleration, temperature, then X, Y and Z rotation.
    private const int Thermometer = 3;
    private const int FirstGyroscope = 4;

    private readonly double[] _physical = [0, 0, 1, 25, 0, 0, 0];
    private readonly int[] _fifoEnableBits = [0x08, 0x08, 0x08, 0x80, 0x40, 0x20, 0x10];
    private readonly double[] _gyroscopeSensitivity = [131, 65.5, 32.8, 16.4];
    private readonly int[] _wakeMicroseconds = [800_000, 200_000, 50_000, 25_000];
    private readonly byte[] _fifo = new byte[1024];
    private byte[]? _rawData;
    private int _fifoFirst;
    private int _fifoCount;
    private int _lastPopped;
    private long _sampledAt;
    private long _gyroscopeSettlesAt;
    private long _pulseEndsAt;

    /// <summary>A chip that has just been powered, and so sleeps. It lies face up and at rest, at 25 °C.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x68 or 0x69.</param>
    public Mpu6050Model(VirtualClock? clock = null, int address = 0x68)
        : base(clock, address, registerCount: 128)
    {
        InterruptPin = new SimulatedPin(this, InterruptLevel);
        PowerCycle();
    }

    /// <summary>INT.</summary>
    public SimulatedPin InterruptPin { get; }

    /// <summary>The die's temperature.</summary>
    public double Celsius
    {
        get => _physical[Thermometer];
        set => Set(Thermometer, value);
    }

    /// <summary>Whether SLEEP is set.</summary>
    public bool IsAsleep => (Registers[PwrMgmt1] & 0x40) != 0;

    /// <summary>Whether it wakes only for each sample.</summary>
    public bool IsCycling => (Registers[PwrMgmt1] & 0x60) == 0x20;

    /// <summary>Whether the FIFO is on.</summary>
    public bool IsQueueing => (Registers[UserCtrl] & 0x40) != 0;

    /// <inheritdoc/>
    public override long NextEventMicroseconds => Now < _pulseEndsAt ? _pulseEndsAt : IsAsleep ? long.MaxValue : _sampledAt + Period();

    /// <summary>Sets the acceleration along each axis, in g.</summary>
    public void SetAcceleration(double x, double y, double z) => SetAxes(0, x, y, z);

    /// <summary>Sets the rotation about each axis, in degrees a second.</summary>
    public void SetRotation(double x, double y, double z) => SetAxes(FirstGyroscope, x, y, z);

    /// <summary>If set, each sample is these 14 bytes, those of registers 0x3B to 0x48, in place of the physical values.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            CatchUp();
            _rawData = value == null || value.Length == 14 ? value : throw new ArgumentException("A sample has 14 bytes.", nameof(value));
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Registers[PwrMgmt1] = 0x40;
        Registers[WhoAmI] = 0x68;
        _fifoCount = 0;
        _lastPopped = 0;
        _pulseEndsAt = 0;
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        long period = Period();
        long due = IsAsleep ? 0 : (Now - _sampledAt) / period;
        if (due == 0)
        {
            return;
        }

        _sampledAt += due * period;
        Measure();

        // Past twice the FIFO's size, more of the same sample changes nothing but where it is cut.
        int pushed = 0;
        for (long sample = 0; IsQueueing && (Registers[FifoEn] & 0xF8) != 0 && sample < due && pushed <= 2 * _fifo.Length; sample++)
        {
            pushed += QueueSample();
        }

        Raise(0x01);
    }

    /// <inheritdoc/>
    protected override int NextAddress(int address) => address == FifoRw ? address : base.NextAddress(address);

    /// <inheritdoc/>
    protected override int ReadRegister(int address)
    {
        if (address == FifoCountH)
        {
            Registers[FifoCountH] = _fifoCount >> 8;
            Registers[FifoCountL] = _fifoCount & 0xFF;
        }

        int value = address == FifoRw ? Pop() : base.ReadRegister(address);
        if (address == IntStatus || (Registers[IntPinCfg] & 0x10) != 0)
        {
            Registers[IntStatus] = 0;
        }

        return value;
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        if (address is (>= IntStatus and <= 96) or >= FifoCountH || (IsAsleep && address != PwrMgmt1))
        {
            return;
        }

        if (address == PwrMgmt1 && value >= 0x80)
        {
            Reset();
            return;
        }

        if (address == UserCtrl && (value & 0x44) == 0x04)
        {
            _fifoCount = 0;
        }

        bool wasAsleep = IsAsleep;
        bool wasSpinning = Spins();
        Registers[address] = address == UserCtrl ? value & 0x70 : value;
        _sampledAt = wasAsleep ? Now : _sampledAt;
        _gyroscopeSettlesAt = wasSpinning ? _gyroscopeSettlesAt : Now + 60_000;
    }

    private bool Spins() => (Registers[PwrMgmt1] & 0x60) == 0 && (Registers[PwrMgmt2] & 7) != 7;

    private long Period() => IsCycling
        ? _wakeMicroseconds[Registers[PwrMgmt2] >> 6]
        : (Registers[SmplrtDiv] + 1) * ((Registers[Config] & 7) is 0 or 7 ? 125 : 1000);

    private void SetAxes(int first, double x, double y, double z)
    {
        Set(first, x);
        Set(first + 1, y);
        Set(first + 2, z);
    }

    private void Set(int output, double value)
    {
        CatchUp();
        _physical[output] = value;
    }

    private void Measure()
    {
        for (int output = 0; output < 7; output++)
        {
            int word = _rawData != null ? (_rawData[2 * output] << 8) | _rawData[(2 * output) + 1] : Quantize(Counts(output), short.MinValue, short.MaxValue);
            Registers[FirstOutput + (2 * output)] = (word >> 8) & 0xFF;
            Registers[FirstOutput + (2 * output) + 1] = word & 0xFF;
        }
    }

    // A sensor that is off, or a gyroscope that has not spun up, gives 0.
    private double Counts(int output)
    {
        if (output == Thermometer)
        {
            return (Registers[PwrMgmt1] & 0x08) != 0 ? 0 : (_physical[output] - 36.53) * 340;
        }

        if (output < Thermometer)
        {
            return (Registers[PwrMgmt2] & (0x20 >> output)) != 0 ? 0 : _physical[output] * 32768 / (2 << ((Registers[AccelConfig] >> 3) & 3));
        }

        bool works = Spins() && _sampledAt >= _gyroscopeSettlesAt && (Registers[PwrMgmt2] & (0x40 >> output)) == 0;
        return works ? _physical[output] * _gyroscopeSensitivity[(Registers[GyroConfig] >> 3) & 3] : 0;
    }

    private int QueueSample()
    {
        int pushed = 0;
        for (int i = 0; i < 14; i++)
        {
            if ((Registers[FifoEn] & _fifoEnableBits[i / 2]) == 0)
            {
                continue;
            }

            _fifo[(_fifoFirst + _fifoCount) % _fifo.Length] = (byte)Registers[FirstOutput + i];
            pushed++;
            if (_fifoCount < _fifo.Length)
            {
                _fifoCount++;
            }
            else
            {
                _fifoFirst = (_fifoFirst + 1) % _fifo.Length;
                Raise(0x10);
            }
        }

        return pushed;
    }

    private int Pop()
    {
        if (IsQueueing && _fifoCount > 0)
        {
            _lastPopped = _fifo[_fifoFirst];
            _fifoFirst = (_fifoFirst + 1) % _fifo.Length;
            _fifoCount--;
        }

        return _lastPopped;
    }

    private void Raise(int source)
    {
        if ((Registers[IntEnable] & source) != 0)
        {
            Registers[IntStatus] |= source;
            _pulseEndsAt = _sampledAt + 50;
        }
    }

    private bool InterruptLevel()
    {
        bool asserted = (Registers[IntPinCfg] & 0x20) != 0 ? Registers[IntStatus] != 0 : Now < _pulseEndsAt;
        return asserted != ((Registers[IntPinCfg] & 0x80) != 0);
    }
}
