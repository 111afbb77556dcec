using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mhz19bSubject : ConformanceSubject
{
    private Mhz19bModel _chip;
    private Device _device;

    public Mhz19bSubject()
    {
        HasChecksum = true;
        DetectsReset = true;
        AlwaysStartsCold = true;
        Setting("range", () => _device.SetRange(10_000), () => _chip.RangePpm == 10_000);
        Setting("self-calibration", () => _device.SetSelfCalibration(false), () => !_chip.IsSelfCalibrating);
        Reading("Co2Ppm", value => _chip.Co2Ppm = (int)value, () => _device.Read().Co2Ppm, 0, 5000);
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedSerialConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((ISerialConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISerialConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_chip.Co2Ppm, device.Read().Co2Ppm), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((ISerialConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(ISerialConnection), typeof(Mhz19b))]
    private sealed partial class Device;

    [Aggregate(typeof(ISerialConnection), typeof(Mhz19b), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
