using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Tca9548aWarmStartTests
{
    private readonly Tca9548aModel _chip = new();

    [Fact]
    public void TheChannelsStayJoinedAndAreRecovered()
    {
        new Device(Connect()).SelectChannels(0x81);

        using var multiplexer = Device.Reattach(Connect(), _chip.ResetPin);

        Assert.Equal((true, 0x81, 0), (multiplexer.IsReattached, _chip.JoinedChannels, _chip.ResetPin.Writes));
        _chip.PowerCycle();
        multiplexer.Recover();
        Assert.Equal(0x81, _chip.JoinedChannels);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Tca9548a))]
    private sealed partial class Device;
}
