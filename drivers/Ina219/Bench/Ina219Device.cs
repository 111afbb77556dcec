using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Ina219Device() : RegisterDevice(typeof(Ina219))
{
    // The conversion-ready flag is clear in a capture that read the power register first.
    protected override RegisterMap Map { get; } = new()
    {
        Measurement = [0x01, 0x02],
        Settings = [0x00],
        ReadyBits = new Dictionary<int, int> { [0x02] = 0x0002 },
        RegisterBytes = 2,
        I2cAddresses = Range(0x40, 0x4F),
    };

    protected override (string, int[])[] Sources { get; } = [("busVolts", [0x02]), ("shuntVolts", [0x01]), ("amperes", [0x01]), ("watts", [0x01, 0x02])];

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Ina219Model(clock: clock) { BusVolts = 5, Amperes = 0.25 };

    // At a higher gain than the driver's, the shunt voltage is clipped sooner than the driver can tell.
    protected override Field[] Decode(RegisterFeed feed, Sensor sensor)
    {
        bool isClipped = Math.Abs((int)(short)(feed.ValueOf(0x01) ?? 0)) >= 4000 << ((feed.ValueOf(0x00) >> 11) & 3);
        return [.. sensor.Read().Select(field => !isClipped || field.Key == "busVolts" ? field : field with { Value = field.Key == "overflow" ? true : null })];
    }

    [Aggregate(typeof(II2cConnection), typeof(Ina219), typeof(Bench))]
    private sealed partial class Ina219I2c;
}
