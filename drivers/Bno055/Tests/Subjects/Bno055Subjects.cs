using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public abstract class Bno055Subject : ConformanceSubject
{
    private const int OprMode = 0x3D;
    private const int PwrMode = 0x3E;

    protected Bno055Subject()
    {
        DetectsReset = true;
        Setting("axes", () => Sensor.SetAxes(Bno055.Axis.PlusY, Bno055.Axis.MinusX, Bno055.Axis.PlusZ), () => Chip.Peek(0x41) == 0x21 && Chip.Peek(0x42) == 2);
        Setting("calibration", () => Sensor.SetCalibration(Pattern(1, 22)), () => Chip.Peek(0x55) == Pattern(1, 22)[0] && Chip.Peek(0x6A) == Pattern(1, 22)[21]);
        Reading("pitch", value => Chip.PitchDegrees = value, () => Sensor.Read().Orientation.PitchDegrees, -180, 180, 0.04).In("Ndof");
        Reading("pitch alone", value => Chip.PitchDegrees = value, () => Sensor.ReadOrientation().PitchDegrees, -180, 180, 0.04).In("Ndof");
        Reading("roll alone", value => Chip.RollDegrees = value, () => Sensor.ReadOrientation().RollDegrees, -90, 90, 0.04).In("Ndof");
        Reading("acceleration", value => Chip.SetAcceleration(0, 0, value), () => Sensor.Read().AccelerationG.Z, -4, 4, 0.001).In("Ndof", "Amg");
        Reading("Celsius", value => Chip.Celsius = value, () => Sensor.Read().Celsius, -40, 85).In("Amg");
        Operation("unique id", _ => Expect(Chip.Peek(0x80 + 0x5F), Sensor.ReadUniqueId()[15])).In("Ndof");
        LeftOver("page 1", () => Chip.Poke(0x07, 1));
        LeftOver("other units", () => Chip.Poke(0x3B, 0x97));
        LeftOver("still starting", () => Chip.PowerCycle());
    }

    public interface ISensor : IDisposable
    {
        Bno055.Reading Read();

        Bno055.Orientation ReadOrientation();

        byte[] ReadUniqueId();

        void SetAxes(Bno055.Axis x, Bno055.Axis y, Bno055.Axis z);

        void SetCalibration(byte[] profile);

        void Recover();
    }

    protected Bno055Model Chip { get; private set; }

    protected ISensor Sensor { get; set; }

    // The other fusion modes differ from NDOF in their code alone.
    protected void DeclareModes(Action ndof, Action amg, Action config, Action suspend)
    {
        Mode("Ndof", ndof, () => IsIn(0x0C, 0));
        Mode("Amg", amg, () => IsIn(0x07, 0));
        Mode("Config", config, () => IsIn(0x00, 0));
        Mode("Suspend", suspend, () => IsIn(0x00, 2));
    }

    protected override void CreateModel() => Chip = new Bno055Model();

    protected override void Recover() => Sensor.Recover();

    private bool IsIn(int operation, int power) => (Chip.Peek(OprMode) & 0x0F) == operation && Chip.Peek(PwrMode) == power;
}

public sealed partial class Bno055I2cSubject : Bno055Subject
{
    private Device _device;

    public Bno055I2cSubject() => DeclareModes(() => _device.EnterNdof(), () => _device.EnterAmg(), () => _device.EnterConfig(), () => _device.EnterSuspend());

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) => Sensor = _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(() => Expect(Chip.PitchDegrees, device.Read().Orientation.PitchDegrees, 0.04), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        Sensor = _device = Device.Reattach((II2cConnection)Wrapped(connection), calibration: Pattern(1, 22));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(II2cConnection), typeof(Bno055))]
    private sealed partial class Device : ISensor;

    [Aggregate(typeof(II2cConnection), typeof(Bno055), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}

public sealed partial class Bno055SerialSubject : Bno055Subject
{
    private Device _device;

    public Bno055SerialSubject() => DeclareModes(() => _device.EnterNdof(), () => _device.EnterAmg(), () => _device.EnterConfig(), () => _device.EnterSuspend());

    protected override SimulatedConnection Connect() => new SimulatedSerialConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) => Sensor = _device = new Device((ISerialConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISerialConnection)Wrapped(connection));
        return new LateDevice(() => Expect(Chip.PitchDegrees, device.Read().Orientation.PitchDegrees, 0.04), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        Sensor = _device = Device.Reattach((ISerialConnection)Wrapped(connection), calibration: Pattern(1, 22));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(ISerialConnection), typeof(Bno055))]
    private sealed partial class Device : ISensor;

    [Aggregate(typeof(ISerialConnection), typeof(Bno055), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
