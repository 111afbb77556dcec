using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An INA219 and its shunt, after the datasheet SBOS448G. It has no noise, and gives full resolution at every ADC setting.</summary>
public sealed class Ina219Model : RegisterChipModel, II2cTarget
{
    private const int Config = 0;
    private const int Shunt = 1;
    private const int Bus = 2;
    private const int Power = 3;
    private const int Current = 4;
    private const int Cal = 5;
    private const int Cnvr = 2;
    private const int Ovf = 1;

    private readonly int[] _microseconds = [84, 148, 276, 532, 84, 148, 276, 532, 532, 1060, 2130, 4260, 8510, 17020, 34050, 68100];
    private double _amperes;
    private double _busVolts;
    private byte[]? _rawData;

    // The register being converted, or 0 for none.
    private int _converting;
    private long _endsAt;

    /// <summary>A chip that has just been powered, and so converts continuously.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x40 to 0x4F.</param>
    /// <param name="shuntOhms">The shunt's resistance.</param>
    public Ina219Model(VirtualClock? clock = null, int address = 0x40, double shuntOhms = 0.1)
        : base(clock, address, registerCount: 6, registerBytes: 2)
    {
        ShuntOhms = shuntOhms;
        PowerCycle();
    }

    /// <summary>The shunt's resistance.</summary>
    public double ShuntOhms { get; }

    /// <summary>The current from IN+ to IN-.</summary>
    public double Amperes
    {
        get => _amperes;
        set
        {
            CatchUp();
            _amperes = value;
        }
    }

    /// <summary>The voltage of IN-.</summary>
    public double BusVolts
    {
        get => _busVolts;
        set
        {
            CatchUp();
            _busVolts = value;
        }
    }

    /// <summary>The chip's speed over its typical one. A real chip's is at least 1 / 1.1.</summary>
    public double OscillatorSpeed { get; set; } = 1;

    /// <summary>The configuration's MODE bits: 0 is power-down, 3 triggered and 7 continuous.</summary>
    public int ModeBits => Registers[Config] & 7;

    /// <summary>If set, the shunt and then the bus voltage register get these four bytes, in place of the physical values. The flags stay the chip's own.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            CatchUp();
            _rawData = value == null || value.Length == 4 ? value : throw new ArgumentException("A pair of results has 4 bytes.", nameof(value));
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Configure(0x399F);
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        for (int made = 1; _converting != 0 && _endsAt <= Now; made++)
        {
            if (_converting == Shunt)
            {
                int limit = 4000 << ((Registers[Config] >> 11) & 3);
                Registers[Shunt] = _rawData != null ? (_rawData[0] << 8) | _rawData[1] : Quantize(_amperes * ShuntOhms * 100_000, -limit, limit) & 0xFFFF;
            }
            else
            {
                int limit = (Registers[Config] & 0x2000) != 0 ? 8000 : 4000;
                int counts = _rawData != null ? (_rawData[2] << 5) | (_rawData[3] >> 3) : Quantize(_busVolts * 250, 0, limit);
                Registers[Bus] = (counts << 3) | (Registers[Bus] & 7);
            }

            if (_converting == Shunt && (ModeBits & 2) != 0)
            {
                Begin(Bus, _endsAt);
                continue;
            }

            Multiply();
            _converting = 0;
            if (ModeBits > 4)
            {
                // Once a whole round has seen the present values, those in between change nothing.
                long round = ((ModeBits & 1) * Length(Shunt)) + (((ModeBits >> 1) & 1) * Length(Bus));
                BeginRound(made > 2 ? Now - ((Now - _endsAt) % round) : _endsAt);
            }
        }
    }

    /// <inheritdoc/>
    protected override int NextAddress(int address) => address;

    /// <inheritdoc/>
    protected override int ReadRegister(int address)
    {
        if (address == Power)
        {
            Registers[Bus] &= ~Cnvr;
        }

        return base.ReadRegister(address);
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        if (address == Cal)
        {
            Registers[Cal] = value & 0xFFFE;
        }
        else if (address == Config && value >= 0x8000)
        {
            Reset();
        }
        else if (address == Config)
        {
            Configure(value & 0x3FFF);
        }
    }

    private void Configure(int value)
    {
        Registers[Config] = value;
        _converting = 0;
        if ((value & 3) != 0)
        {
            Registers[Bus] &= ~Cnvr;
            BeginRound(Now);
        }
    }

    private long Length(int register) => (long)(_microseconds[(Registers[Config] >> (register == Shunt ? 3 : 7)) & 15] / OscillatorSpeed);

    private void BeginRound(long at) => Begin((ModeBits & 1) != 0 ? Shunt : Bus, at);

    private void Begin(int register, long at)
    {
        _converting = register;
        _endsAt = at + Length(register);
    }

    // Equations 4 and 5.
    private void Multiply()
    {
        int current = (short)Registers[Shunt] * Registers[Cal] / 4096;
        long power = (long)(current < 0 ? -current : current) * (Registers[Bus] >> 3) / 5000;
        bool overflow = current is < short.MinValue or > short.MaxValue || power > 0xFFFF;
        Registers[Current] = current & 0xFFFF;
        Registers[Power] = (int)(power & 0xFFFF);
        Registers[Bus] = (Registers[Bus] & ~7) | Cnvr | (overflow ? Ovf : 0);
    }
}
