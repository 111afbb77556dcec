using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Pms5003ListenerSubject : ConformanceSubject
{
    private Pms5003Model _chip;
    private Device _device;

    public Pms5003ListenerSubject()
    {
        HasChecksum = true;
        DetectsReset = true;
        AlwaysStartsCold = true;
        Reading("Pm2_5", value => _chip.Pm2_5 = (int)value, () => _device.Read().Pm2_5, 0, 65_535).Queued();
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
        _device = Device.Reattach((ISerialConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(ISerialConnection), typeof(Pms5003Listener))]
    private sealed partial class Device;

    [Aggregate(typeof(ISerialConnection), typeof(Pms5003Listener), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
