using DeviceFramework.Simulation;

namespace MyNamespace.Models;

/// <summary>A MyChip, written from its datasheet and with no constant of the driver's.</summary>
public sealed class MyChipModel : RegisterChipModel, II2cTarget, ISpiTarget
{
    private const long Never = long.MaxValue;

    private double _celsius = 20;
    private long _conversionEnds;

    /// <summary>A chip that has just been powered.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    public MyChipModel(VirtualClock? clock = null)
        : base(clock, i2cAddress: 0x48, registerCount: 5) => PowerCycle();

    /// <summary>The chip's temperature. A conversion that has already ended keeps the one before.</summary>
    public double Celsius
    {
        get => _celsius;
        set
        {
            CatchUp();
            _celsius = value;
        }
    }

    /// <summary>Whether it converts on its own.</summary>
    public bool IsContinuous => (Registers[1] & 0x01) != 0;

    /// <summary>How many samples it averages.</summary>
    public int Samples => 1 << ((Registers[1] >> 1) & 0x03);

    private long ConversionMicroseconds => Samples * 10_000L;

    /// <inheritdoc/>
    public override bool AcceptsSpiClock(int clockMode, int hertz) => clockMode == 0 && hertz <= 5_000_000;

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Registers[0] = 0x5A;
        _conversionEnds = Never;
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        if (Now < _conversionEnds)
        {
            return;
        }

        int counts = Quantize(_celsius * 128, short.MinValue, short.MaxValue);
        Registers[2] = 0x01;
        Registers[3] = (counts >> 8) & 0xFF;
        Registers[4] = counts & 0xFF;
        _conversionEnds = IsContinuous ? Now + ConversionMicroseconds - ((Now - _conversionEnds) % ConversionMicroseconds) : Never;
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        // The other registers are read-only.
        if (address != 1)
        {
            return;
        }

        bool wasContinuous = IsContinuous;
        Registers[1] = value & 0x07;
        if ((value & 0x80) != 0 || (IsContinuous && !wasContinuous))
        {
            Registers[2] = 0x00;
            _conversionEnds = Now + ConversionMicroseconds;
        }
    }
}
