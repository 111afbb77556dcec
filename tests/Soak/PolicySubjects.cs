using DeviceFramework.Conformance;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Soak;

// The drivers' own subjects have no policy. These two show that policies neither leak nor turn a fault into a value.
[PolicyBundle(typeof(Locking), typeof(AutoRecovery), typeof(Retry), typeof(Counters))]
internal sealed class FieldPolicies;

public sealed partial class PoliciesOnI2cSubject : ConformanceSubject
{
    private Bme280Model _chip;
    private Device _device;

    public PoliciesOnI2cSubject()
    {
        DetectsReset = true;
        Mode("Forced", () => _device.EnterForced(), () => !_chip.IsCycling);
        Mode("Normal", () => _device.EnterNormal(), () => _chip.IsCycling);
        Setting("standby", () => _device.SetStandby(Bme280.Standby.Milliseconds20), () => _chip.Peek(0xF5) == 0xE0);
        Reading("Celsius", value => _chip.Celsius = value, () => _device.Read().Celsius, -40, 85, 0.01).Settling(160);
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)connection);

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(Bme280), typeof(FieldPolicies))]
    private sealed partial class Device;
}

public sealed partial class PoliciesOnSerialSubject : ConformanceSubject
{
    private Mhz19bModel _chip;
    private Device _device;

    public PoliciesOnSerialSubject()
    {
        DetectsReset = true;
        HasChecksum = true;
        Reading("CO2", value => _chip.Co2Ppm = (int)value, () => _device.Read().Co2Ppm, 0, 2000);
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedSerialConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((ISerialConnection)connection);

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(ISerialConnection), typeof(Mhz19b), typeof(FieldPolicies))]
    private sealed partial class Device;
}
