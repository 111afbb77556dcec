using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Pms5003Device() : MessageDevice(typeof(Pms5003))
{
    internal static readonly MessageMap Frames = new() { Frame = Pms5003.Frame, IsMeasurement = frame => frame.Length == 32 };

    protected override MessageMap Map => Frames;

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Pms5003Model(clock);

    public override bool SetsThePace(DriverMode? mode) => mode?.Type == typeof(Pms5003.ActiveMode);

    [Aggregate(typeof(IStreamConnection), typeof(Pms5003), typeof(Bench))]
    private sealed partial class Pms5003Stream;
}
