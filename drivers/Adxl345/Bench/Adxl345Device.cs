using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Adxl345Device() : RegisterDevice(typeof(Adxl345))
{
    // The driver takes its scale from DATA_FORMAT (0x31) as the chip shows it.
    protected override RegisterMap Map { get; } = new()
    {
        Measurement = Range(0x32, 0x37),
        Constants = [0x00],
        Status = [0x31],
        I2cAddresses = [0x53, 0x1D],
        SpiRegister = first => first & 0x3F,
        SpiBurstFlag = 0x40,
    };

    protected override (string, int[])[] Sources { get; } = [("x", [0x32, 0x33]), ("y", [0x34, 0x35]), ("z", [0x36, 0x37])];

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Adxl345Model(clock) { Z = 1 };

    [Aggregate(typeof(II2cConnection), typeof(Adxl345), typeof(Bench))]
    private sealed partial class Adxl345I2c;

    [Aggregate(typeof(ISpiConnection), typeof(Adxl345), typeof(Bench))]
    private sealed partial class Adxl345Spi;
}
