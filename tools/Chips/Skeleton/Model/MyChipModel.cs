using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A MyChip, written from its datasheet and with no constant of the driver's.</summary>
public sealed class MyChipModel : RegisterChipModel, II2cTarget
{
    private long _enabledAt;

    /// <summary>A chip that has just been powered.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    public MyChipModel(VirtualClock? clock = null)
        : base(clock, i2cAddress: 0x4C, registerCount: 5) => PowerCycle();

    /// <summary>The chip's temperature.</summary>
    public double Celsius { get; set; } = 20;

    /// <summary>Whether the noise filter is on.</summary>
    public bool IsFiltering => (Registers[1] & 0x02) != 0;

    private bool IsEnabled => (Registers[1] & 0x01) != 0;

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Registers[0] = 0x5A;
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        if (!IsEnabled || Now < _enabledAt + 10_000)
        {
            return;
        }

        int counts = Quantize(Celsius * 128, short.MinValue, short.MaxValue);
        Registers[2] = 0x01;
        Registers[3] = (counts >> 8) & 0xFF;
        Registers[4] = counts & 0xFF;
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        // The other registers are read-only.
        if (address != 1)
        {
            return;
        }

        if (!IsEnabled)
        {
            _enabledAt = Now;
        }

        Registers[1] = value & 0x03;
    }
}
