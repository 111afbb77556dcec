using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Sht3xDevice() : CommandDevice(typeof(Sht3x), "sht30", "sht31", "sht35", "sht85")
{
    // A single shot, with or without clock stretching, and the fetch of periodic mode.
    protected override CommandMap Map { get; } = new()
    {
        IsMeasurement = command => command is 0x2400 or 0x240B or 0x2416 or 0x2C06 or 0x2C0D or 0x2C10 or 0xE000,
        ReplyBytes = 6,
        I2cAddresses = [0x44, 0x45],
    };

    protected override string[] Keys { get; } = ["celsius", "humidityPercent"];

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Sht3xModel(clock);

    [Aggregate(typeof(II2cConnection), typeof(Sht3x), typeof(Bench))]
    private sealed partial class Sht3xI2c;
}
