using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed class Bme280OverI2c : Bme280Suite
{
    protected override SimulatedConnection Connect(Bme280Model chip) => new SimulatedI2cConnection(chip);

    protected override IBme280 Open(SimulatedConnection connection) => new Bme280OnI2c((II2cConnection)connection);

    protected override string Written(int address, int value) => $"W {address:X2} {value:X2}";
}

public sealed class Bme280OverSpi : Bme280Suite
{
    protected override SimulatedConnection Connect(Bme280Model chip) => new SimulatedSpiConnection(chip);

    protected override IBme280 Open(SimulatedConnection connection) => new Bme280OnSpi((ISpiConnection)connection);

    protected override string Written(int address, int value) => $"W {address - 0x80:X2} {value:X2}";
}
