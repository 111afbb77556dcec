using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mcp23017WarmStartTests
{
    private readonly Mcp23017Model _chip = new();

    [Fact]
    public void ThePinThatFiredIsKept()
    {
        var before = new Device(Connect());
        before.SetInput(10, pullUp: true);
        before.SetInterrupt(10, Mcp23017.Trigger.Change);
        _chip.Force(10, false);
        _chip.Clock.Wait(30);
        _chip.Release(10);

        using var expander = Device.Reattach(Connect());

        Assert.True(expander.IsReattached);
        Assert.Equal(0x0400, expander.ReadInterrupts().Pins);
    }

    [Fact]
    public void EveryChipOnAChipSelectKnowsThatItLostPower()
    {
        var second = new Mcp23017Model(_chip.Clock, hardwareAddress: 1);
        var group = new Mcp23s17Group(_chip.Clock, _chip, second);
        new SpiDevice(new SimulatedSpiConnection(group), hardwareAddress: 0).WritePin(0, true);
        new SpiDevice(new SimulatedSpiConnection(group), hardwareAddress: 1).WritePin(1, true);
        Assert.Equal([true, true], ReattachBoth());

        group.PowerCycle();

        Assert.Equal([false, false], ReattachBoth());

        bool[] ReattachBoth() =>
        [
            SpiDevice.Reattach(new SimulatedSpiConnection(group), hardwareAddress: 0).IsReattached,
            SpiDevice.Reattach(new SimulatedSpiConnection(group), hardwareAddress: 1).IsReattached,
        ];
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        var connection = new SimulatedI2cConnection(new Stranger(_chip.I2cAddress, 0x5A));

        Assert.Contains("IOCON", Assert.Throws<IOException>(() => Device.Reattach(connection)).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017))]
    private sealed partial class Device;

    [Aggregate(typeof(ISpiConnection), typeof(Mcp23017))]
    private sealed partial class SpiDevice;
}
