using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class MyChipSubject : ConformanceSubject
{
    private const double Tolerance = 1.0 / 128;

    private MyChipModel _chip;
    private Device _device;

    public MyChipSubject()
    {
        DetectsReset = true;
        Setting("filter", () => _device.SetFilter(true), () => _chip.IsFiltering);
        Reading("Celsius", celsius => _chip.Celsius = celsius, () => _device.Read().Celsius, -40, 125, Tolerance).Settling(10);
        LeftOver("stopped, with the filter on", () => new SimulatedI2cConnection(_chip).Write([0x01, 0x02], 0, 2));
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_chip.Celsius, device.Read().Celsius, Tolerance), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(MyChip))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(MyChip), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
