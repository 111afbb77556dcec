using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Pms5003WarmStartTests
{
    private readonly Pms5003Model _chip = new();

    [Fact]
    public void NothingIsSentToASensorThatKeptItsPower()
    {
        new Device(Connect()).EnterPassive();
        SimulatedSerialConnection connection = Connect();

        using var sensor = Device.Reattach(connection, keptPower: true, mode: Device.OperatingMode.Passive);

        Assert.Equal(0, connection.Transfers);
        _chip.Pm10 = 77;
        Assert.Equal(77, sensor.Read().Pm10);
    }

    [Fact]
    public void WithNoModeNamedASleepingSensorIsWokenByTheNextSwitch()
    {
        new Device(Connect()).EnterSleep();

        using var sensor = Device.Reattach(Connect(), keptPower: true);

        Assert.Equal(Device.OperatingMode.Unknown, sensor.Mode);
        sensor.EnterPassive();
        Assert.Equal((false, true), (_chip.IsAsleep, _chip.IsPassive));
    }

    private SimulatedSerialConnection Connect() => new(_chip);

    [Aggregate(typeof(ISerialConnection), typeof(Pms5003))]
    private sealed partial class Device;
}
