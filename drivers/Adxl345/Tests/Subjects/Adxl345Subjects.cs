using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>What the conformance suite asks of an ADXL345 on either bus.</summary>
public interface IAdxl345 : IDisposable
{
    void SetRange(Adxl345.Range range, bool fullResolution);

    void SetRate(Adxl345.Rate rate, bool lowPower);

    void SetFreeFall(double thresholdG, int milliseconds);

    void SetInterrupts(Adxl345.Interrupts int1, Adxl345.Interrupts int2);

    Adxl345.Interrupts ReadInterrupts();

    void Recover();

    void StandBy();

    void Measure();

    Adxl345.Reading Sample(bool next);
}

[Aggregate(typeof(II2cConnection), typeof(Adxl345))]
public sealed partial class Adxl345OnI2c : IAdxl345
{
    public void StandBy() => EnterStandby();

    public void Measure() => EnterMeasuring();

    public Adxl345.Reading Sample(bool next) => next ? EnterMeasuring().ReadNext() : EnterMeasuring().Read();
}

[Aggregate(typeof(ISpiConnection), typeof(Adxl345))]
public sealed partial class Adxl345OnSpi : IAdxl345
{
    public void StandBy() => EnterStandby();

    public void Measure() => EnterMeasuring();

    public Adxl345.Reading Sample(bool next) => next ? EnterMeasuring().ReadNext() : EnterMeasuring().Read();
}

public abstract class Adxl345Subject : ConformanceSubject
{
    protected Adxl345Subject()
    {
        DetectsReset = true;
        Mode("Standby", () => Device.StandBy(), () => !Chip.IsMeasuring);
        Mode("Measuring", () => Device.Measure(), () => Chip.IsMeasuring);
        Setting("range", () => Device.SetRange(Adxl345.Range.G8, false), () => Chip.Peek(0x31) == 0x02);
        Setting("rate", () => Device.SetRate(Adxl345.Rate.Hertz200, true), () => Chip.Peek(0x2C) == 0x1B);
        Setting("free fall", () => Device.SetFreeFall(0.375, 100), () => Chip.Peek(0x28) == 6 && Chip.Peek(0x29) == 20);
        Setting("interrupts", () => Device.SetInterrupts(Adxl345.Interrupts.DataReady, Adxl345.Interrupts.FreeFall), () => Chip.Peek(0x2E) == 0x84 && (Chip.Peek(0x2F) & 0x84) == 0x04);
        Reading("X", value => Chip.X = value, () => Device.Sample(next: false).X, -2, 1.99, 0.008).Settling(10).In("Measuring");
        Reading("Y", value => Chip.Y = value, () => Device.Sample(next: false).Y, -2, 1.99, 0.008).Settling(10).In("Measuring");
        Reading("Z", value => Chip.Z = value, ReadSecondZ, -2, 1.99, 0.008).In("Measuring");
        WakeUp("a fall", "Measuring", Fall, () => Expect((Device.ReadInterrupts() & Adxl345.Interrupts.FreeFall) != 0, "the fall to be reported"));
        LeftOver("offsets, self-test, sleep and a FIFO", () =>
        {
            Chip.Poke(0x1E, 0x40);
            Chip.Poke(0x31, 0xA7);
            Chip.Poke(0x38, 0x5F);
            Chip.Poke(0x2D, 0x0F);
        });
    }

    protected Adxl345Model Chip { get; private set; }

    protected IAdxl345 Device { get; set; }

    protected override void CreateModel() => Chip = new();

    protected override void Recover() => Device.Recover();

    private void Fall()
    {
        Device.ReadInterrupts();
        Chip.X = Chip.Y = Chip.Z = 0;
        Chip.Clock.Wait(150);
        Chip.Z = 1;
    }

    // The first sample not yet read may be from before the value was set. The second cannot be.
    private double ReadSecondZ()
    {
        Device.Sample(next: true);
        return Device.Sample(next: true).Z;
    }
}

public sealed partial class Adxl345I2cSubject : Adxl345Subject
{
    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) => Device = new Adxl345OnI2c((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(Chip.X, device.EnterMeasuring().Read().X, 0.008), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var device = Adxl345OnI2c.Reattach((II2cConnection)Wrapped(connection));
        Device = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(II2cConnection), typeof(Adxl345), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}

public sealed partial class Adxl345SpiSubject : Adxl345Subject
{
    protected override SimulatedConnection Connect() => new SimulatedSpiConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) => Device = new Adxl345OnSpi((ISpiConnection)Wrapped(connection), Chip.Int1);

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISpiConnection)Wrapped(connection), Chip.Int1);
        return new LateDevice(() => Expect(Chip.X, device.EnterMeasuring().Read().X, 0.008), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var device = Adxl345OnSpi.Reattach((ISpiConnection)Wrapped(connection), Chip.Int1);
        Device = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(ISpiConnection), typeof(Adxl345), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
