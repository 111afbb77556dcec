using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A DS3231, after its datasheet (19-5170, revision 10). It keeps perfect time, whatever its aging offset.</summary>
public sealed class Ds3231Model : RegisterChipModel, II2cTarget
{
    private const int ControlRegister = 0x0E;
    private const int StatusRegister = 0x0F;
    private const int TemperatureMsb = 0x11;
    private const int Conv = 0x20;
    private const int Bsy = 0x04;
    private const long Second = 1_000_000;
    private const long ConversionLength = 125_000;

    // The bits that exist in registers 0x00 to 0x06.
    private readonly int[] _timeBits = [0x7F, 0x7F, 0x7F, 0x07, 0x3F, 0x9F, 0xFF];
    private readonly int[] _waveHertz = [1, 1024, 4096, 8192];
    private readonly Ds3231Calendar _calendar;
    private double _celsius = 25;
    private long _tickedAt;
    private long _conversionEndsAt;
    private long _nextConversionAt;

    /// <summary>A new chip at 25 °C: its clock starts at the year 2000, with the oscillator-stopped flag set.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    public Ds3231Model(VirtualClock? clock = null)
        : base(clock, 0x68, registerCount: 0x13)
    {
        _calendar = new Ds3231Calendar(Registers);
        InterruptPin = new SimulatedPin(this, InterruptLevel);
        PowerCycle();
        HasBattery = true;
    }

    /// <summary>INT/SQW, with its pull-up.</summary>
    public SimulatedPin InterruptPin { get; }

    /// <summary>Whether the chip keeps its time and settings through a loss of power. It does by default.</summary>
    public bool HasBattery { get; set; }

    /// <summary>The die's temperature, which the registers show after the next conversion.</summary>
    public double Celsius
    {
        get => _celsius;
        set
        {
            CatchUp();
            _celsius = value;
        }
    }

    /// <inheritdoc/>
    public override long NextEventMicroseconds => (Registers[ControlRegister] & 0x04) != 0 ? _tickedAt + Second : Now + (Second / 4 / WaveHertz());

    /// <summary>Makes it a clock that was set earlier and shows this time now, from 2000 to 2199, with Monday as day 1.</summary>
    public void RunFrom(DateTime time)
    {
        if (time.Year is < 2000 or > 2199)
        {
            throw new ArgumentOutOfRangeException(nameof(time), "The chip counts from 2000 to 2199.");
        }

        CatchUp();
        _calendar.Set(time);
        Registers[StatusRegister] &= 0x7F;
        _tickedAt = Now;
    }

    /// <summary>Puts raw bytes in the registers from <paramref name="address"/> on, as a clock that was set earlier would hold them.</summary>
    public void Supply(int address, byte[] bytes)
    {
        if (bytes is null || address < 0 || bytes.Length > Registers.Length - address)
        {
            throw new ArgumentOutOfRangeException(nameof(address), "The chip has registers 0x00 to 0x12.");
        }

        CatchUp();
        _tickedAt = Now;
        Registers[StatusRegister] &= ~(0x80 | Bsy);
        for (int i = 0; i < bytes.Length; i++)
        {
            Registers[address + i] = bytes[i];
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        if (HasBattery)
        {
            // With EOSC set, the oscillator stops for as long as the battery is all there is.
            Registers[StatusRegister] |= Registers[ControlRegister] & 0x80;
            return;
        }

        ClearRegisters();
        Registers[3] = 1;
        Registers[4] = 1;
        Registers[5] = 1;
        Registers[ControlRegister] = 0x1C;
        Registers[StatusRegister] = 0x88;
        _tickedAt = Now;
        _nextConversionAt = Now;
        Update();
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        long seconds = (Now - _tickedAt) / Second;
        _tickedAt += seconds * Second;
        Registers[StatusRegister] |= _calendar.Advance(seconds);

        EndConversionIfDue();
        while (_nextConversionAt <= Now)
        {
            BeginConversion(_nextConversionAt);
            EndConversionIfDue();
            long rounds = (Now - _nextConversionAt) / (64 * Second);
            _nextConversionAt += (rounds > 1 ? rounds : 1) * 64 * Second;
        }
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        if (address < _timeBits.Length)
        {
            Registers[address] = value & _timeBits[address];
            _tickedAt = address == 0 ? Now : _tickedAt;
        }
        else if (address == ControlRegister)
        {
            if ((value & Conv) != 0)
            {
                BeginConversion(Now);
            }

            Registers[address] = value | (Registers[address] & Conv);
        }
        else if (address == StatusRegister)
        {
            // OSF, A2F and A1F can only be cleared.
            Registers[address] = (Registers[address] & (Bsy | (value & 0x83))) | (value & 0x08);
        }
        else if (address < TemperatureMsb)
        {
            Registers[address] = value;
        }
    }

    private void BeginConversion(long at)
    {
        if ((Registers[StatusRegister] & Bsy) == 0)
        {
            Registers[StatusRegister] |= Bsy;
            _conversionEndsAt = at + ConversionLength;
        }
    }

    private void EndConversionIfDue()
    {
        if ((Registers[StatusRegister] & Bsy) != 0 && _conversionEndsAt <= Now)
        {
            int quarters = Quantize(_celsius * 4, -512, 511);
            Registers[TemperatureMsb] = (quarters >> 2) & 0xFF;
            Registers[TemperatureMsb + 1] = (quarters & 3) << 6;
            Registers[StatusRegister] &= ~Bsy;
            Registers[ControlRegister] &= ~Conv;
        }
    }

    private int WaveHertz() => _waveHertz[(Registers[ControlRegister] >> 3) & 3];

    private bool InterruptLevel() => (Registers[ControlRegister] & 0x04) != 0
        ? (Registers[ControlRegister] & Registers[StatusRegister] & 3) == 0
        : (Now - _tickedAt) * WaveHertz() * 2 / Second % 2 == 1;
}
