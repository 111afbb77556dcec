using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Mhz19bDevice() : MessageDevice(typeof(Mhz19b))
{
    protected override MessageMap Map { get; } = new() { Frame = Mhz19b.Frame, IsMeasurement = frame => frame[1] == 0x86 };

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Mhz19bModel(clock);

    [Aggregate(typeof(IStreamConnection), typeof(Mhz19b), typeof(Bench))]
    private sealed partial class Mhz19bStream;
}
