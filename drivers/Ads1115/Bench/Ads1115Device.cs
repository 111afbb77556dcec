using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Ads1115Device() : RegisterDevice(typeof(Ads1115))
{
    // The read of the high threshold, which tells 0 V from a reset.
    public override IReadOnlyList<string> NewerTransfers => ["write-read 03 2"];

    protected override RegisterMap Map { get; } = new() { Measurement = [0x00], Settings = [0x01], RegisterBytes = 2, I2cAddresses = Range(0x48, 0x4B) };

    protected override (string, int[])[] Sources { get; } = [("volts", [0x00])];

    public override IChipModel CreateModel(string name, VirtualClock clock)
    {
        var model = new Ads1115Model(clock: clock);
        for (int pin = 0; pin < 4; pin++)
        {
            model.SetVolts(pin, 1.6 - (0.4 * pin));
        }

        return model;
    }

    // A capture may go round the inputs, each with its own range. The last three range codes are all 0.256 V.
    protected override Field[] Decode(RegisterFeed feed, Sensor sensor)
    {
        int? config = feed.ValueOf(0x01);
        if (config != null)
        {
            sensor.Call(nameof(Ads1115.SetRange), (Ads1115.Range)Math.Min((config.Value >> 9) & 7, (int)Ads1115.Range.Volts0_256));
        }

        return [.. sensor.Read(), Field.Of("input", (Ads1115.Input?)((config >> 12) & 7))];
    }

    [Aggregate(typeof(II2cConnection), typeof(Ads1115), typeof(Bench))]
    private sealed partial class Ads1115I2c;
}
