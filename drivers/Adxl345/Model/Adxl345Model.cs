using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An ADXL345 on I2C or SPI, with its FIFO, motion events and interrupt pins.</summary>
/// <remarks>It looks for motion only at each sample, so a tap must last as long as one.</remarks>
public sealed partial class Adxl345Model : RegisterChipModel, II2cTarget, ISpiTarget
{
    private const int RateControl = 0x2C;
    private const int PowerControl = 0x2D;
    private const int EnabledInterrupts = 0x2E;
    private const int InterruptSource = 0x30;
    private const int Format = 0x31;
    private const int FirstData = 0x32;
    private const int FifoControl = 0x38;
    private const int SampleBytes = 6;
    private const int FifoSamples = 32;

    // The middle of table 15's limits at 2.5 V (revision E), in g.
    private static readonly double[] SelfTestForce = [1.15, -1.15, 1.86];

    private readonly double[] _g = [0, 0, 1];
    private readonly double[] _sensed = new double[3];
    private readonly byte[] _sample = new byte[SampleBytes];
    private readonly byte[] _fifo = new byte[FifoSamples * SampleBytes];
    private byte[]? _rawData;

    private long _nextSampleAt;
    private int _fifoHead;
    private int _fifoCount;
    private bool _isUnread;
    private bool _isOverrun;
    private bool _isTriggered;
    private bool _dataWasRead;
    private bool _staysOnAddress;

    /// <summary>Makes a chip that lies face up, at rest.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x53, or 0x1D with SDO high.</param>
    public Adxl345Model(VirtualClock? clock = null, int address = 0x53)
        : base(clock, address, registerCount: 64)
    {
        Int1 = new SimulatedPin(this, () => Signals(int2: false) != IsSet(Format, 0x20));
        Int2 = new SimulatedPin(this, () => Signals(int2: true) != IsSet(Format, 0x20));
        PowerCycle();
    }

    /// <summary>Acceleration along X, in g.</summary>
    public double X
    {
        get => _g[0];
        set
        {
            CatchUp();
            _g[0] = value;
        }
    }

    /// <summary>Acceleration along Y, in g.</summary>
    public double Y
    {
        get => _g[1];
        set
        {
            CatchUp();
            _g[1] = value;
        }
    }

    /// <summary>Acceleration along Z, in g.</summary>
    public double Z
    {
        get => _g[2];
        set
        {
            CatchUp();
            _g[2] = value;
        }
    }

    /// <summary>If set, each sample is these six bytes, in place of the physical values.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            if (value != null && value.Length != SampleBytes)
            {
                throw new ArgumentException("A sample has 6 bytes.", nameof(value));
            }

            CatchUp();
            _rawData = value;
        }
    }

    /// <summary>The INT1 pin.</summary>
    public SimulatedPin Int1 { get; }

    /// <summary>The INT2 pin.</summary>
    public SimulatedPin Int2 { get; }

    /// <summary>Whether the chip is out of standby.</summary>
    public bool IsMeasuring => IsSet(PowerControl, 0x08);

    /// <inheritdoc/>
    public override long NextEventMicroseconds => IsMeasuring ? _nextSampleAt : long.MaxValue;

    // 0 is bypass, 1 FIFO, 2 stream and 3 trigger.
    private int FifoMode => Registers[FifoControl] >> 6;

    private int FifoLevel => Registers[FifoControl] & 0x1F;

    private bool IsAsleep => _isAutoAsleep || IsSet(PowerControl, 0x04);

    private long PeriodMicroseconds => IsAsleep
        ? 125_000L << (Registers[PowerControl] & 3)
        : (625L << (15 - (Registers[RateControl] & 15))) / 2;

    private int Sources => Registers[InterruptSource]
        | (_isUnread || _fifoCount > 0 ? 0x80 : 0) | (_fifoCount >= FifoLevel ? 0x02 : 0) | (_isOverrun ? 0x01 : 0);

    /// <inheritdoc/>
    public override bool AcceptsSpiClock(int clockMode, int hertz) => clockMode == 3 && hertz <= 5_000_000;

    /// <inheritdoc/>
    protected override bool DecodeSpiCommand(byte command)
    {
        RegisterPointer = command & 0x3F;
        _staysOnAddress = (command & 0x40) == 0;
        return command >= 0x80;
    }

    /// <inheritdoc/>
    protected override int NextAddress(int address) => _staysOnAddress ? address : base.NextAddress(address);

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Registers[0x00] = 0xE5;
        Registers[RateControl] = 0x0A;
        _fifoCount = 0;
        _isUnread = _isOverrun = _isTriggered = _dataWasRead = false;
        RestartDetection();
    }

    /// <inheritdoc/>
    protected override int ReadRegister(int address)
    {
        switch (address)
        {
            case 0x2B:
                return Registers[address] | (_isAutoAsleep ? 0x08 : 0);
            case InterruptSource:
                int sources = Sources;
                Registers[InterruptSource] = 0;
                return sources;
            case >= FirstData and < FirstData + SampleBytes:
                _dataWasRead = true;
                if (_fifoCount > 0)
                {
                    Show(_fifo, _fifoHead * SampleBytes);
                }

                return Registers[address];
            case 0x39:
                return _fifoCount | (_isTriggered ? 0x80 : 0);
            default:
                return base.ReadRegister(address);
        }
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        if (address is not ((>= 0x1D and <= 0x2A) or (>= RateControl and <= 0x2F) or Format or FifoControl))
        {
            return;
        }

        bool wasMeasuring = IsMeasuring;
        Registers[address] = value;
        if (IsMeasuring && !wasMeasuring)
        {
            // The turn-on time is one period and 1.1 ms.
            RestartDetection();
            _nextSampleAt = Now + PeriodMicroseconds + 1100;
        }
        else if (address == FifoControl && FifoMode == 0)
        {
            _fifoCount = 0;
            _isTriggered = false;
        }
    }

    /// <inheritdoc/>
    protected override void OnTransferEnd()
    {
        // Reading any data byte uses up the whole sample.
        if (_dataWasRead)
        {
            Drop(_fifoCount > 0 ? 1 : 0);
            _isUnread = _isOverrun = false;
        }

        _dataWasRead = _staysOnAddress = false;
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        // The values are steady since the last look, so the first sample and a FIFO's worth of the last say it all.
        while (IsMeasuring && _nextSampleAt <= Now)
        {
            TakeSample(_nextSampleAt);
            long period = PeriodMicroseconds;
            long needless = ((Now - _nextSampleAt) / period) - (FifoMode == 0 ? 2 : FifoSamples + 1);
            _nextSampleAt += period * (needless > 1 ? needless : 1);
        }
    }

    private bool IsSet(int address, int bits) => (Registers[address] & bits) != 0;

    private bool Signals(bool int2) => (Sources & Registers[EnabledInterrupts] & (int2 ? Registers[0x2F] : ~Registers[0x2F])) != 0;

    private void TakeSample(long at)
    {
        int range = Registers[Format] & 3;
        int bits = IsSet(Format, 0x08) ? 10 + range : 10;
        int limit = 1 << (bits - 1);
        for (int axis = 0; axis < 3; axis++)
        {
            _sensed[axis] = _g[axis] + ((sbyte)Registers[0x1E + axis] / 64.0) + (IsSet(Format, 0x80) ? SelfTestForce[axis] : 0);
            int count = Quantize(_sensed[axis] * limit / (2 << range), -limit, limit - 1);
            count *= IsSet(Format, 0x04) ? 1 << (16 - bits) : 1;
            _sample[2 * axis] = (byte)count;
            _sample[(2 * axis) + 1] = (byte)(count >> 8);
        }

        byte[] sample = _rawData ?? _sample;
        Detect(at);
        if (IsAsleep || FifoMode == 0)
        {
            Show(sample, 0);
            _isOverrun |= _isUnread && !IsAsleep;
            _isUnread |= !IsAsleep;
        }
        else
        {
            Queue(sample);
        }
    }

    private void Queue(byte[] sample)
    {
        if (FifoMode == 3 && !_isTriggered && Signals(int2: IsSet(FifoControl, 0x20)))
        {
            _isTriggered = true;
            Drop(_fifoCount > FifoLevel ? _fifoCount - FifoLevel : 0);
        }

        if (_fifoCount == FifoSamples)
        {
            _isOverrun = true;
            if (FifoMode == 1 || _isTriggered)
            {
                return;
            }

            Drop(1);
        }

        Array.Copy(sample, 0, _fifo, (_fifoHead + _fifoCount++) % FifoSamples * SampleBytes, SampleBytes);
    }

    private void Drop(int samples)
    {
        _fifoHead = (_fifoHead + samples) % FifoSamples;
        _fifoCount -= samples;
    }

    private void Show(byte[] bytes, int offset)
    {
        for (int i = 0; i < SampleBytes; i++)
        {
            Registers[FirstData + i] = bytes[offset + i];
        }
    }
}
