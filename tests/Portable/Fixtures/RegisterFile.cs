using DeviceFramework.Simulation;

namespace DeviceFramework.Portable;

/// <summary>A chip that only stores what is written, and holds zeros at power-on.</summary>
internal sealed class RegisterFile : RegisterChipModel, II2cTarget, ISpiTarget
{
    public RegisterFile(int registerBytes = 1)
        : base(null, i2cAddress: 0x20, registerBytes: registerBytes) => PowerCycle();

    public RegisterFile(VirtualClock clock, int address)
        : base(clock, address) => PowerCycle();

    protected override void Reset() => ClearRegisters();
}
