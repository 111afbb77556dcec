using System.Text.RegularExpressions;
using DeviceFramework.Captures;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

internal sealed partial class Bno055Device() : RegisterDevice(typeof(Bno055))
{
    private const int Units = 0x3B;
    private const int OtherUnits = 0x17;

    protected override RegisterMap Map { get; } = new() { Measurement = Range(0x08, 0x35), Constants = [0x00], Settings = [Units], PageRegister = 0x07, I2cAddresses = [0x28, 0x29] };

    protected override (string, int[])[] Sources { get; } =
    [
        ("acceleration", Range(0x08, 0x0D)),
        ("magneticField", Range(0x0E, 0x13)),
        ("rotation", Range(0x14, 0x19)),
        ("heading", [0x1A, 0x1B]),
        ("roll", [0x1C, 0x1D]),
        ("pitch", [0x1E, 0x1F]),
        ("quaternion", Range(0x20, 0x27)),
        ("linearAcceleration", Range(0x28, 0x2D)),
        ("gravity", Range(0x2E, 0x33)),
        ("celsius", [0x34]),
        ("calibration", [0x35]),
    ];

    public override IChipModel CreateModel(string name, VirtualClock clock) => new Bno055Model(clock: clock);

    // The axis goes before the unit, as in the MPU-6050's keys: accelerationXG.
    public override Field[] Read(Sensor sensor) =>
        [.. base.Read(sensor).Select(field => field with { Key = Words.CamelCase(UnitAndAxis().Replace(field.Key, "$2$1").Replace("orientation", "", StringComparison.Ordinal)) })];

    protected override Field[] Decode(RegisterFeed feed, Sensor sensor)
    {
        if ((feed.ValueOf(Units) & OtherUnits) > 0)
        {
            throw new InvalidDataException($"{feed.Place}: UNIT_SEL is 0x{feed.ValueOf(Units):X2}, but the driver reads only the chip's default units.");
        }

        // A quaternion of zeros shows that fusion was off, or had not started.
        sensor.Enter(Range(0x20, 0x27).All(address => feed.ValueOf(address) == 0) ? "Amg" : sensor.Plan.Mode!.Name);
        return sensor.Read();
    }

    [GeneratedRegex("(G|Microtesla|DegreesPerSecond)([XYZ])$")]
    private static partial Regex UnitAndAxis();

    [Aggregate(typeof(II2cConnection), typeof(Bno055), typeof(Bench))]
    private sealed partial class Bno055I2c;

    [Aggregate(typeof(IStreamConnection), typeof(Bno055), typeof(Bench), Bus = "Serial")]
    private sealed partial class Bno055Serial;
}
