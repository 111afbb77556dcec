using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ina219Subject : ConformanceSubject
{
    private Ina219Model _chip;
    private Device _device;

    public Ina219Subject()
    {
        DetectsReset = true;
        Mode("Triggered", () => _device.EnterTriggered(), () => _chip.ModeBits == 3);
        Mode("Continuous", () => _device.EnterContinuous(), () => _chip.ModeBits == 7);
        Mode("PowerDown", () => _device.EnterPowerDown(), () => _chip.ModeBits == 0);
        Setting("calibration", () => _device.SetCalibration(0.1, 1.6), () => _chip.Peek(5) == 8388 && (_chip.Peek(0) & 0x1800) == 0x1000);
        Setting("shunt sampling", () => _device.SetShuntSampling(Ina219.Sampling.Average4), () => (_chip.Peek(0) & 0x0078) == 0x0050);
        Setting("bus sampling", () => _device.SetBusSampling(Ina219.Sampling.Average2), () => (_chip.Peek(0) & 0x0780) == 0x0480);
        Reading("Amperes", amperes => _chip.Amperes = amperes, () => _device.Read().Amperes, -1.59, 1.59, 0.0001).Settling(8).In("Triggered", "Continuous");
        Reading("BusVolts", volts => _chip.BusVolts = volts, () => _device.Read().BusVolts, 0, 26, 0.004).Settling(8).In("Triggered", "Continuous");

        LeftOver("the 16 V range, the shunt alone and a calibration that overflows", () =>
        {
            var other = new SimulatedI2cConnection(_chip);
            other.Write([0x05, 0xFF, 0xFE], 0, 3);
            other.Write([0x00, 0x07, 0xFD], 0, 3);
            other.Wait(200);
        });
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_chip.Amperes, device.Read().Amperes, 0.0001), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(Ina219))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Ina219), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
