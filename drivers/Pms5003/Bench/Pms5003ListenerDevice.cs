using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Pms5003ListenerDevice() : MessageDevice(typeof(Pms5003Listener))
{
    protected override MessageMap Map => Pms5003Device.Frames;

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Pms5003Model(clock);

    public override bool SetsThePace(DriverMode? mode) => true;

    [Aggregate(typeof(IStreamConnection), typeof(Pms5003Listener), typeof(Bench))]
    private sealed partial class Pms5003ListenerStream;
}
