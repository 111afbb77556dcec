using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>What the tests ask of a BME280 on either bus.</summary>
public interface IBme280 : IDisposable
{
    bool HasHumidity { get; }

    Bme280.Reading Read();

    void SetOversampling(Bme280.Oversampling temperature, Bme280.Oversampling pressure, Bme280.Oversampling humidity);

    void SetFilter(Bme280.Filter filter);

    void SetStandby(Bme280.Standby standby);

    void Recover();

    void Sleep();

    void Force();

    void Cycle();
}

[Aggregate(typeof(II2cConnection), typeof(Bme280))]
public sealed partial class Bme280OnI2c : IBme280
{
    public void Sleep() => EnterSleep();

    public void Force() => EnterForced();

    public void Cycle() => EnterNormal();
}

[Aggregate(typeof(ISpiConnection), typeof(Bme280))]
public sealed partial class Bme280OnSpi : IBme280
{
    public void Sleep() => EnterSleep();

    public void Force() => EnterForced();

    public void Cycle() => EnterNormal();
}

public abstract class Bme280Subject : ConformanceSubject
{
    protected Bme280Subject()
    {
        DetectsReset = true;
        Mode("Forced", () => Device.Force(), () => !Chip.IsCycling);
        Mode("Normal", () => Device.Cycle(), () => Chip.IsCycling);
        Mode("Sleep", () => Device.Sleep(), () => !Chip.IsCycling);
        Setting("standby", () => Device.SetStandby(Bme280.Standby.Milliseconds20), () => Chip.Peek(0xF5) == 0xE0);
        Setting("oversampling", () => Device.SetOversampling(Bme280.Oversampling.X2, Bme280.Oversampling.X16, Bme280.Oversampling.X4), () => Chip.Peek(0xF2) == 3);
        Reading("Celsius", value => Chip.Celsius = value, () => Device.Read().Celsius, -40, 85, 0.01).Settling(160).In("Forced", "Normal");
        Reading("Pascals", value => Chip.Pascals = value, () => Device.Read().Pascals, 30_000, 110_000, 4).Settling(160).In("Forced", "Normal");
        Reading("HumidityPercent", value => Chip.HumidityPercent = value, () => Device.Read().HumidityPercent, 0, 100, 0.02).Settling(160).In("Forced", "Normal");
        LeftOver("a slow filter", () =>
        {
            Chip.Poke(0xF5, 0x10);
            Chip.Poke(0xF4, 0xB7);
        });
    }

    protected Bme280Model Chip { get; private set; }

    protected IBme280 Device { get; set; }

    protected override void CreateModel() => Chip = new();

    protected override void Recover() => Device.Recover();
}

public sealed partial class Bme280I2cSubject : Bme280Subject
{
    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) => Device = new Bme280OnI2c((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(Chip.Celsius, device.Read().Celsius, 0.01), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var told = mode == "Sleep" ? Bme280OnI2c.OperatingMode.Sleep : Bme280OnI2c.OperatingMode.Unknown;
        var device = Bme280OnI2c.Reattach((II2cConnection)Wrapped(connection), mode: told);
        Device = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(II2cConnection), typeof(Bme280), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}

public sealed partial class Bme280SpiSubject : Bme280Subject
{
    protected override SimulatedConnection Connect() => new SimulatedSpiConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) => Device = new Bme280OnSpi((ISpiConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISpiConnection)Wrapped(connection));
        return new LateDevice(() => Expect(Chip.Celsius, device.Read().Celsius, 0.01), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var told = mode == "Sleep" ? Bme280OnSpi.OperatingMode.Sleep : Bme280OnSpi.OperatingMode.Unknown;
        var device = Bme280OnSpi.Reattach((ISpiConnection)Wrapped(connection), mode: told);
        Device = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(ISpiConnection), typeof(Bme280), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
