using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Sht3xSubject : ConformanceSubject
{
    private Sht3xModel _chip;
    private Device _device;

    public Sht3xSubject()
    {
        HasChecksum = true;
        DetectsReset = true;
        Mode("SingleShot", () => _device.EnterSingleShot(), () => _chip.PeriodMilliseconds == 0);
        Mode("Periodic", () => _device.EnterPeriodic(), () => _chip.PeriodMilliseconds != 0);
        Setting("alert limit", () => _device.SetAlertLimit(Sht3x.AlertLimit.HighClear, 60, 80), () => _chip.PeekAlertLimit(1) == 0xCD33);
        Reading("Celsius", value => _chip.Celsius = value, () => _device.Read().Celsius, -40, 125, 0.01).Settling(1000);
        Reading("HumidityPercent", value => _chip.HumidityPercent = value, () => _device.Read().HumidityPercent, 0, 100, 0.01).Settling(1000);
        Operation("serial number", _ => Expect(_chip.SerialNumber, _device.ReadSerialNumber()));
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_chip.Celsius, device.Read().Celsius, 0.01), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var told = mode == "Periodic" ? Device.OperatingMode.Periodic : Device.OperatingMode.SingleShot;
        _device = Device.Reattach((II2cConnection)Wrapped(connection), mode: told);
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(Sht3x))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Sht3x), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
