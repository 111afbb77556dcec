using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class MyChipDevice() : RegisterDevice(typeof(MyChip))
{
    protected override RegisterMap Map { get; } = new() { Measurement = [0x03, 0x04], Settings = [0x01], I2cAddresses = [0x4C] };

    protected override (string, int[])[] Sources { get; } = [("celsius", [0x03, 0x04])];

    public override IChipModel CreateModel(string name, VirtualClock clock) => new MyChipModel(clock);

    [Aggregate(typeof(II2cConnection), typeof(MyChip), typeof(Bench))]
    private sealed partial class MyChipI2c;
}
