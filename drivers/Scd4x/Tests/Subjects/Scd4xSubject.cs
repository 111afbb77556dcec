using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Scd4xSubject : ConformanceSubject
{
    private Scd4xModel _chip;
    private Device _device;

    public Scd4xSubject()
    {
        HasChecksum = true;
        DetectsReset = true;
        Mode("Idle", () => _device.EnterIdle(), () => !_chip.IsAsleep && _chip.PeriodMilliseconds == 0);
        Mode("Periodic", () => _device.EnterPeriodic(), () => _chip.PeriodMilliseconds == 5000);
        Mode("LowPower", () => _device.EnterLowPower(), () => _chip.PeriodMilliseconds == 30_000);
        Mode("SingleShot", () => _device.EnterSingleShot(), () => !_chip.IsAsleep && _chip.PeriodMilliseconds == 0);
        Mode("PowerDown", () => _device.EnterPowerDown(), () => _chip.IsAsleep);
        Setting("self-calibration", () => _device.SetSelfCalibration(false), () => _chip.PeekSetting(0x2416) == 0);
        Setting("pressure", () => _device.SetAmbientPressure(83_000), () => _chip.PeekSetting(0xE000) == 830).In("Idle", "Periodic");
        Reading("Co2Ppm", value => _chip.Co2Ppm = (int)value, () => _device.Read().Co2Ppm, 400, 40_000)
            .Settling(30_000).In("Periodic", "LowPower", "SingleShot");
        Reading("Celsius", value => _chip.Celsius = value, () => _device.Read().Celsius, -10, 60, 0.01).Settling(5000).In("Periodic");
        Reading("HumidityPercent", value => _chip.HumidityPercent = value, () => _device.EnterSingleShot().ReadTemperatureAndHumidity().HumidityPercent, 0, 100, 0.01)
            .In("SingleShot");
        Operation("serial number", _ => Expect(_chip.SerialNumber, _device.ReadSerialNumber())).In("Idle", "Periodic", "PowerDown");
        WakeUp("a result", "LowPower", () => _chip.Clock.Wait(30_000), () => Expect(_device.TryRead(out _), "the result to be there still"));
        LeftOver("a self-test", () =>
        {
            var other = new SimulatedI2cConnection(_chip, 0x62);
            other.Wait(30);
            other.Write([0x36, 0x39], 0, 2);
        });
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(device.IsSelfCalibrating() && device.Chip == Scd4x.Variant.Scd41, "an SCD41 with its stored settings"), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var told = mode switch
        {
            "Periodic" => Device.OperatingMode.Periodic,
            "LowPower" => Device.OperatingMode.LowPower,
            "SingleShot" => Device.OperatingMode.SingleShot,
            "PowerDown" => Device.OperatingMode.PowerDown,
            _ => Device.OperatingMode.Unknown,
        };
        _device = Device.Reattach(
            (II2cConnection)Wrapped(connection),
            keptPower: keptPower,
            variant: Scd4x.Variant.Scd41,
            ambientPressurePascals: 83_000,
            selfCalibrationOff: true,
            mode: told);
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(Scd4x))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Scd4x), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
