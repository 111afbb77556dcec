using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Bme280Device() : RegisterDevice(typeof(Bme280), "bmp280")
{
    private static readonly int[] Temperature = [.. Range(0xFA, 0xFC), .. Range(0x88, 0x8D)];

    protected override RegisterMap Map { get; } = new()
    {
        Measurement = Range(0xF7, 0xFE),
        Constants = [.. Range(0x88, 0xA1), 0xD0, .. Range(0xE1, 0xE7)],
        Settings = [0xF2, 0xF4],
        I2cAddresses = [0x76, 0x77],
        SpiRegister = first => first | 0x80,
    };

    protected override (string, int[])[] Sources { get; } =
    [
        ("celsius", Temperature),
        ("pascals", [.. Temperature, .. Range(0xF7, 0xF9), .. Range(0x8E, 0x9F)]),
        ("humidity", [.. Temperature, 0xFD, 0xFE, 0xA1, .. Range(0xE1, 0xE7)]),
    ];

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Bme280Model(clock, isBmp280: name == "bmp280");

    // 80 00 marks a value that was skipped or is not measured yet, unless the capture shows that it was measured.
    protected override bool Has(RegisterFeed feed, string key)
    {
        bool IsMarked(int address) => Word(feed, address) == 0x8000 && (address == 0xFD || feed.ValueOf(address + 2) == 0);
        return base.Has(feed, key) && !(IsMarked(0xFA) && IsMarked(0xF7) && (IsMarked(0xFD) || !feed.Has(0xFD))) && key switch
        {
            "pascals" => !IsMarked(0xF7) || (feed.ValueOf(0xF4) & 0x1C) > 0,
            "humidityPercent" => !IsMarked(0xFD) || (feed.ValueOf(0xF2) & 0x07) > 0,
            _ => true,
        };
    }

    [Aggregate(typeof(II2cConnection), typeof(Bme280), typeof(Bench))]
    private sealed partial class Bme280I2c;

    [Aggregate(typeof(ISpiConnection), typeof(Bme280), typeof(Bench))]
    private sealed partial class Bme280Spi;
}
