using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An ADS1115 or ADS1015, after the datasheets SBAS444D and SBAS473E. It has no noise, and no SMBus alert response.</summary>
public sealed class Ads1115Model : RegisterChipModel, II2cTarget
{
    private const int Result = 0;
    private const int Settings = 1;
    private const int LoThresh = 2;
    private const int HiThresh = 3;

    private readonly bool _isAds1015;
    private readonly int[] _rates;
    private readonly int[] _fullScaleMillivolts = [6144, 4096, 2048, 1024, 512, 256, 256, 256];
    private readonly double[] _pinVolts = new double[4];
    private byte[]? _rawData;
    private bool _converting;
    private int _convertingWith;
    private long _endsAt;
    private long _lastEndedAt;
    private int _timesBeyond;
    private bool _alerting;

    /// <summary>A chip that has just been powered, with 0 V on every input.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x48 to 0x4B.</param>
    /// <param name="isAds1015">Whether it is the 12-bit chip.</param>
    public Ads1115Model(VirtualClock? clock = null, int address = 0x48, bool isAds1015 = false)
        : base(clock, address, registerCount: 4, registerBytes: 2)
    {
        _isAds1015 = isAds1015;
        _rates = isAds1015 ? [128, 250, 490, 920, 1600, 2400, 3300, 3300] : [8, 16, 32, 64, 128, 250, 475, 860];
        AlertPin = new SimulatedPin(this, AlertLevel);
        PowerCycle();
    }

    /// <summary>ALERT/RDY, with its pull-up.</summary>
    public SimulatedPin AlertPin { get; }

    /// <summary>The oscillator's speed over its nominal one. A real chip's is from 0.9 to 1.1.</summary>
    public double OscillatorSpeed { get; set; } = 1;

    /// <summary>Whether the chip is set to convert on its own.</summary>
    public bool IsContinuous => (Registers[Settings] & 0x0100) == 0;

    /// <inheritdoc/>
    public override long NextEventMicroseconds => Now < _lastEndedAt + 8 ? _lastEndedAt + 8 : _converting ? _endsAt : long.MaxValue;

    /// <summary>Sets the voltage of AIN0 to AIN3 against ground.</summary>
    public void SetVolts(int pin, double volts)
    {
        if (pin is < 0 or > 3)
        {
            throw new ArgumentOutOfRangeException(nameof(pin), "The chip has AIN0 to AIN3.");
        }

        CatchUp();
        _pinVolts[pin] = volts;
    }

    /// <summary>If set, each conversion gives these two bytes, in place of the physical value.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            CatchUp();
            _rawData = value == null || value.Length == 2 ? value : throw new ArgumentException("A result has 2 bytes.", nameof(value));
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Registers[Settings] = 0x0583;
        Registers[LoThresh] = 0x8000;
        Registers[HiThresh] = 0x7FFF;
        _converting = false;
        _alerting = false;
        _timesBeyond = 0;
        _lastEndedAt = -8;
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        for (int made = 1; _converting && _endsAt <= Now; made++)
        {
            Finish();
            if (IsContinuous)
            {
                // After the comparator's longest queue, more of the same conversion changes nothing.
                long length = Length(Registers[Settings]);
                Begin(made > 5 && Now - _endsAt > 2 * length ? Now - ((Now - _endsAt) % length) - length : _endsAt);
            }
        }
    }

    /// <inheritdoc/>
    protected override int NextAddress(int address) => address;

    /// <inheritdoc/>
    protected override int ReadRegister(int address)
    {
        address &= 3;
        if (address == Result && (Registers[Settings] & 0x0004) != 0)
        {
            _alerting = false;
        }

        return address == Settings && !_converting ? Registers[Settings] | 0x8000 : Registers[address];
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        address &= 3;
        if (address == Settings)
        {
            Registers[Settings] = value & 0x7FFF;
            _alerting &= (value & 3) != 3;
            if (!_converting && (IsContinuous || value >= 0x8000))
            {
                Begin(Now + 25);
            }
        }
        else if (address != Result)
        {
            Registers[address] = value;
        }
    }

    private long Length(int settings) => (long)(1_000_000 / (_rates[(settings >> 5) & 7] * OscillatorSpeed));

    private void Begin(long at)
    {
        _converting = true;
        _convertingWith = Registers[Settings];
        _endsAt = at + Length(_convertingWith);
    }

    private void Finish()
    {
        _converting = false;
        _lastEndedAt = _endsAt;
        Registers[Result] = _rawData != null ? (_rawData[0] << 8) | _rawData[1] : Digitize() & 0xFFFF;
        if (!SignalsReady() && (Registers[Settings] & 3) != 3)
        {
            Compare((short)Registers[Result], (short)Registers[LoThresh], (short)Registers[HiThresh]);
        }
    }

    private int Digitize()
    {
        int mux = (_convertingWith >> 12) & 7;
        double volts = mux >= 4 ? _pinVolts[mux - 4] : mux == 0 ? _pinVolts[0] - _pinVolts[1] : _pinVolts[mux - 1] - _pinVolts[3];
        int steps = _isAds1015 ? 2048 : 32768;
        int code = Quantize(volts * 1000 * steps / _fullScaleMillivolts[(_convertingWith >> 9) & 7], -steps, steps - 1);
        return code * (32768 / steps);
    }

    private void Compare(int result, int low, int high)
    {
        int settings = Registers[Settings];
        bool window = (settings & 0x0010) != 0;
        if (result > high || (window && result < low))
        {
            _timesBeyond = _timesBeyond < 4 ? _timesBeyond + 1 : 4;
            _alerting |= _timesBeyond >= 1 << (settings & 3);
            return;
        }

        _timesBeyond = 0;
        if ((settings & 0x0004) == 0 && (window || result < low))
        {
            _alerting = false;
        }
    }

    private bool SignalsReady() => Registers[HiThresh] >= 0x8000 && Registers[LoThresh] < 0x8000;

    private bool AlertLevel()
    {
        if ((Registers[Settings] & 3) == 3)
        {
            return true;
        }

        bool asserted = !SignalsReady() ? _alerting : IsContinuous ? Now < _lastEndedAt + 8 : !_converting;
        return asserted == ((Registers[Settings] & 0x0008) != 0);
    }
}
