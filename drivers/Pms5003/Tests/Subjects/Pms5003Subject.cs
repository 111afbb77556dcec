using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Pms5003Subject : ConformanceSubject
{
    private Pms5003Model _chip;
    private Device _device;

    public Pms5003Subject()
    {
        HasChecksum = true;
        DetectsReset = true;
        PowerUpMilliseconds = 2000;
        Mode("Active", () => _device.EnterActive(), () => !_chip.IsAsleep && !_chip.IsPassive);
        Mode("Passive", () => _device.EnterPassive(), () => !_chip.IsAsleep && _chip.IsPassive);
        Mode("Sleep", () => _device.EnterSleep(), () => _chip.IsAsleep);
        Reading("Pm2_5", value => _chip.Pm2_5 = (int)value, () => _device.Read().Pm2_5, 0, 65_535).Queued().In("Active");
        Reading("Pm10", value => _chip.Pm10 = (int)value, () => _device.Read().Pm10, 0, 65_535).In("Passive");
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedSerialConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((ISerialConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISerialConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_chip.Pm2_5, device.Read().Pm2_5), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var told = mode switch
        {
            "Active" => Device.OperatingMode.Active,
            "Passive" => Device.OperatingMode.Passive,
            _ => Device.OperatingMode.Sleep,
        };
        _device = Device.Reattach((ISerialConnection)Wrapped(connection), keptPower: keptPower, mode: told);
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(ISerialConnection), typeof(Pms5003))]
    private sealed partial class Device;

    [Aggregate(typeof(ISerialConnection), typeof(Pms5003), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
