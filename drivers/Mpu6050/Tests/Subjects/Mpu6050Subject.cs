using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mpu6050Subject : ConformanceSubject
{
    private Mpu6050Model _chip;
    private Device _device;

    public Mpu6050Subject()
    {
        DetectsReset = true;
        Mode("Normal", () => _device.EnterNormal(), () => !_chip.IsAsleep && !_chip.IsCycling && !_chip.IsQueueing);
        Mode("Cycle", () => _device.EnterCycle(), () => _chip.IsCycling && !_chip.IsQueueing);
        Mode("Fifo", () => _device.EnterFifo(), () => !_chip.IsAsleep && !_chip.IsCycling && _chip.IsQueueing);
        Mode("Sleep", () => _device.EnterSleep(), () => _chip.IsAsleep);
        Setting("accelerometer range", () => _device.SetAccelerometerRange(Mpu6050.AccelerometerRange.G8), () => _chip.Peek(0x1C) == 0x10);
        Setting("gyroscope range", () => _device.SetGyroscopeRange(Mpu6050.GyroscopeRange.DegreesPerSecond500), () => _chip.Peek(0x1B) == 0x08).In("Normal");
        Setting("filter", () => _device.SetFilter(Mpu6050.Filter.Hertz21), () => _chip.Peek(0x1A) == 4).In("Normal");
        Setting("divider", () => _device.SetSampleRateDivider(19), () => _chip.Peek(0x19) == 19).In("Normal");
        Setting("bypass", () => _device.SetAuxiliaryBypass(true), () => _chip.Peek(0x37) == 0x22).In("Normal");
        Setting("wake rate", () => _device.EnterCycle().SetWakeRate(Mpu6050.WakeRate.Hertz20), () => _chip.Peek(0x6C) >> 6 == 2).In("Cycle");
        Reading("acceleration", g => _chip.SetAcceleration(0.25, g, 1), () => _device.Read().AccelerationYG, -1.99, 1.99, 0.0003).Settling(800).In("Normal", "Cycle");
        Reading("Celsius", celsius => _chip.Celsius = celsius, () => _device.Read().Celsius, -40, 85, 0.002).Settling(20).In("Normal");
        Reading("rotation", rate => _chip.SetRotation(-10, 20, rate), () => _device.Read().RotationZDegreesPerSecond, -250, 250, 0.01).Settling(20).In("Normal");
        Reading("queued rotation", rate => _chip.SetRotation(-10, 20, rate), ReadQueuedRotation, -250, 250, 0.01).Settling(45).In("Fifo");

        // With the sleep that is 0.3 s, at the declared 50 samples a second. A stalled transfer must not fill the FIFO.
        WakeUp("queued samples", "Fifo", () => _chip.Clock.Wait(100), () =>
            Expect(_device.EnterFifo().ReadFifo(new Mpu6050.Reading[Mpu6050.FifoCapacity]) >= 14, "the samples to be there still"));
        LeftOver("self-test, a stopped clock and every axis on standby", () =>
        {
            _chip.Poke(0x1B, 0xF8);
            _chip.Poke(0x1C, 0xF8);
            _chip.Poke(0x6B, 0x0F);
            _chip.Poke(0x6C, 0x3F);
        });
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_chip.Celsius, device.Read().Celsius, 0.002), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    // The newest in the queue. Each must be whole: a queue that has slipped shows in the axes that do not change.
    private double ReadQueuedRotation()
    {
        var readings = new Mpu6050.Reading[Mpu6050.FifoCapacity];
        int count = _device.EnterFifo().ReadFifo(readings);
        for (int i = 0; i < count; i++)
        {
            Expect(-10, readings[i].RotationXDegreesPerSecond, 0.01);
        }

        return (count > 0 ? readings[count - 1] : _device.Read()).RotationZDegreesPerSecond;
    }

    [Aggregate(typeof(II2cConnection), typeof(Mpu6050))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Mpu6050), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
