using DeviceFramework.Conformance;
using DeviceFramework.Simulation;
using MyNamespace.Models;

namespace MyNamespace.Tests;

/// <summary>Describes the driver to the conformance suite, which makes a new model and sensor for each case.</summary>
internal sealed class MyChipSubject : ConformanceSubject
{
    private MyChipModel _chip = null!;
    private I2cSensor _sensor = null!;

    public MyChipSubject()
    {
        DetectsReset = true;

        // Each step acts through the driver and is judged by the model.
        Mode("OneShot", () => _sensor.EnterOneShot(), () => !_chip.IsContinuous);
        Mode("Continuous", () => _sensor.EnterContinuous(), () => _chip.IsContinuous);
        Setting("averaging", () => _sensor.SetAveraging(MyChip.Averaging.X4), () => _chip.Samples == 4);
        Reading("Celsius", celsius => _chip.Celsius = celsius, () => _sensor.ReadCelsius(), minimum: -40, maximum: 125, tolerance: 1.0 / 128).Settling(80);

        LeftOver("converting on its own, with the most averaging", () => new SimulatedI2cConnection(_chip).Write([0x01, 0x07], 0, 2));
    }

    protected override void CreateModel() => _chip = new MyChipModel();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _sensor = new I2cSensor((SimulatedI2cConnection)connection);

    protected override void Recover() => _sensor.Recover();
}
