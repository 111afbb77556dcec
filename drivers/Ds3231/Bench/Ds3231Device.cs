using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Ds3231Device() : RegisterDevice(typeof(Ds3231))
{
    // The driver would wait for ever for a busy flag that was captured while it was set.
    protected override RegisterMap Map { get; } = new()
    {
        Measurement = [.. Range(0x00, 0x06), 0x11, 0x12],
        Status = [0x0F],
        ReadyBits = new Dictionary<int, int> { [0x0F] = 0x04 },
        I2cAddresses = [0x68],
    };

    protected override (string, int[])[] Sources { get; } = [("time", [0x00, 0x01, 0x02, 0x04, 0x05, 0x06]), ("celsius", [0x11, 0x12])];

    public override IChipModel CreateModel(string name, VirtualClock clock)
    {
        var model = new Ds3231Model(clock);
        model.RunFrom(DateTime.UtcNow);
        return model;
    }

    [Aggregate(typeof(II2cConnection), typeof(Ds3231), typeof(Bench))]
    private sealed partial class Ds3231I2c;
}
