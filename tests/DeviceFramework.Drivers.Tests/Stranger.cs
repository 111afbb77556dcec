using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Some other chip at a driver's address: it takes every write, and every byte that it sends is the same.</summary>
internal sealed class Stranger(int i2cAddress, byte answer) : ChipModel(null), II2cTarget
{
    public int I2cAddress => i2cAddress;

    public bool I2cStart(int address, bool read) => address == i2cAddress;

    public bool I2cWrite(byte value) => true;

    public byte I2cRead() => answer;

    public void I2cStop()
    {
    }

    protected override void Reset()
    {
    }
}
