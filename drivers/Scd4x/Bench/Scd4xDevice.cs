using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Scd4xDevice() : CommandDevice(typeof(Scd4x), "scd40", "scd41", "scd43")
{
    protected override CommandMap Map { get; } = new() { IsMeasurement = command => command == 0xEC05, ReplyBytes = 9, I2cAddresses = [0x62] };

    protected override string[] Keys { get; } = ["co2Ppm", "celsius", "humidityPercent"];

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Scd4xModel(clock);

    [Aggregate(typeof(II2cConnection), typeof(Scd4x), typeof(Bench))]
    private sealed partial class Scd4xI2c;
}
