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
    private int _suppliedShunt = -1;
    private int _suppliedBus = -1;

    // The register being converted, or 0 for none.
    private int _converting;
    private long _endsAt;

    /// <summary>A chip that has just been powered, and so converts continuously.</summary>
    /// <param name="shuntOhms">The shunt's resistance.</param>
    /// <param name="i2cAddress">0x40 to 0x4F.</param>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    public Ina219Model(double shuntOhms = 0.1, int i2cAddress = 0x40, VirtualClock? clock = null)
        : base(clock, i2cAddress, registerCount: 6, registerBytes: 2)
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
            _suppliedShunt = -1;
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
            _suppliedBus = -1;
        }
    }

    /// <summary>A conversion's length over its typical one. A real chip's is at most 1.1.</summary>
    public double Slowness { get; set; } = 1;

    /// <summary>The configuration's MODE bits: 0 is power-down, 3 triggered and 7 continuous.</summary>
    public int ModeBits => Registers[Config] & 7;

    /// <summary>Makes later conversions give these register values, until the physical ones are set. The flags stay the chip's own.</summary>
    public void SupplyResults(ushort shunt, ushort bus)
    {
        CatchUp();
        _suppliedShunt = shunt;
        _suppliedBus = bus;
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
                Registers[Shunt] = _suppliedShunt >= 0 ? _suppliedShunt : Quantize(_amperes * ShuntOhms * 100_000, -limit, limit) & 0xFFFF;
            }
            else
            {
                int limit = (Registers[Config] & 0x2000) != 0 ? 8000 : 4000;
                int counts = _suppliedBus >= 0 ? _suppliedBus >> 3 : Quantize(_busVolts * 250, 0, limit);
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

    private long Length(int register) => (long)(_microseconds[(Registers[Config] >> (register == Shunt ? 3 : 7)) & 15] * Slowness);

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
