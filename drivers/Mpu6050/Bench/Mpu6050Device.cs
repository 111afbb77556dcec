using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Mpu6050Device() : RegisterDevice(typeof(Mpu6050))
{
    // The driver takes its scales from GYRO_CONFIG and ACCEL_CONFIG as the chip shows them.
    protected override RegisterMap Map { get; } = new() { Measurement = Range(0x3B, 0x48), Constants = [0x75], Status = [0x1B, 0x1C], Fifo = [0x74], I2cAddresses = [0x68, 0x69] };

    protected override (string, int[])[] Sources { get; } =
    [
        ("accelerationX", [0x3B, 0x3C]),
        ("accelerationY", [0x3D, 0x3E]),
        ("accelerationZ", [0x3F, 0x40]),
        ("celsius", [0x41, 0x42]),
        ("rotationX", [0x43, 0x44]),
        ("rotationY", [0x45, 0x46]),
        ("rotationZ", [0x47, 0x48]),
    ];

    public override IChipModel CreateModel(string name, VirtualClock clock)
    {
        var model = new Mpu6050Model(clock: clock);
        model.SetAcceleration(0, 0, 1);
        return model;
    }

    public override bool CanPlay(DriverMode mode) => !SetsThePace(mode);

    public override bool SetsThePace(DriverMode? mode) => mode?.Type == typeof(Mpu6050.FifoMode);

    // A chip that has not left sleep since power-on holds only zeros.
    protected override bool Has(RegisterFeed feed, string key) => base.Has(feed, key) && Map.Measurement.Any(address => feed.ValueOf(address) != 0);

    [Aggregate(typeof(II2cConnection), typeof(Mpu6050), typeof(Bench))]
    private sealed partial class Mpu6050I2c;
}
