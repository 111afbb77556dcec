using System.Device.I2c;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Tca9548aTests : IDisposable
{
    private readonly Tca9548aModel _chip = new() { JoinedChannels = 0x81 };
    private readonly SimulatedI2cConnection _connection;

    public Tca9548aTests() => _connection = new SimulatedI2cConnection(_chip);

    public void Dispose() => _connection.Dispose();

    [Fact]
    public void StartUpPartsWhatWasLeftJoined()
    {
        using var device = new Device(_connection);
        Assert.Equal(0, _chip.JoinedChannels);
        Assert.Equal((2, 1, 1), _connection.TakeCounts());
    }

    // At the end of a stream the buffer still holds the byte that was written.
    [Fact]
    public void AReadOfNothingIsNoReadBack() => Assert.Contains("got no byte", Assert.Throws<IOException>(() => new OnStream(new MemoryStream())).Message);

    [Theory]
    [InlineData(0, "W 01; R 01")]
    [InlineData(5, "W 20; R 20")]
    [InlineData(7, "W 80; R 80")]
    public void ASelectionIsOneByteAndItsReadBack(int channel, string traffic)
    {
        using var device = new Device(_connection);
        TransferLog log = _connection.StartLog();
        device.SelectChannel(channel);
        Assert.Equal(traffic, log.ToString());
        Assert.True(_chip.IsChannelOn(channel));
    }

    [Fact]
    public void ChannelsThatDoNotExistAreRefusedBeforeAnythingIsSent()
    {
        using var device = new Device(_connection);
        _connection.ResetCounters();
        Assert.Throws<ArgumentOutOfRangeException>(() => device.SelectChannel(8));
        Assert.Throws<ArgumentOutOfRangeException>(() => device.SelectChannel(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => device.SelectChannels(0x100));
        Assert.Equal(0, _connection.Transfers);
    }

    [Fact]
    public void ACorruptedSelectionIsAnErrorAndIsNotRestored()
    {
        using var device = new Device(_connection);
        device.SelectChannels(0x03);
        _connection.Faults.Inject(Fault.FlipWrittenBit);
        Assert.StartsWith("TCA9548A: selected channels 0x10, read back", Assert.Throws<IOException>(() => device.SelectChannel(4)).Message, StringComparison.Ordinal);
        device.Recover();
        Assert.Equal(0x03, device.ReadChannels());
    }

    [Fact]
    public void TheResetPinFreesAStuckBus()
    {
        using var device = new Device(_connection, _chip.ResetPin);
        device.SelectChannel(3);
        _connection.Unplug();
        _chip.ResetPin.Changed += _ => _connection.PlugIn();
        device.DeselectAll();
        Assert.Equal(0, _chip.JoinedChannels);
        Assert.True(_chip.ResetPin.Read());
    }

    [Fact]
    public void SwitchingAllocatesNothing()
    {
        using var device = new Device(_connection);
        Assert.Equal(0, Allocations.Of(() => device.SelectChannel(2)));
    }

    [Fact]
    public void TheModelKeepsTheLastByteAndSwitchesAtTheStop()
    {
        Assert.True(_chip.I2cStart(0x70, read: false));
        _chip.I2cWrite(0x02);
        _chip.I2cWrite(0x04);
        Assert.Equal(0x81, _chip.JoinedChannels);
        _chip.I2cStop();
        Assert.Equal(0x04, _chip.JoinedChannels);
    }

    [Fact]
    public void IotBindingReachesOneOfTwoChipsWithTheSameAddress()
    {
        var wires = new SimulatedI2cBus();
        var chip = new Tca9548aModel(wires.Clock);
        wires.Attach(chip);
        chip.Channel(2).Attach(new Tca9548aModel(wires.Clock, 0x71) { JoinedChannels = 0x22 });
        chip.Channel(5).Attach(new Tca9548aModel(wires.Clock, 0x71) { JoinedChannels = 0x55 });
        using var bus = new BusOf(wires);
        using var peer = new Iot.Device.Tca954x.Tca9548A(bus.CreateDevice(0x70), bus);
        using I2cDevice first = peer[2].CreateDevice(0x71), second = peer[5].CreateDevice(0x71);

        Assert.Equal((0x22, 0x04), (first.ReadByte(), chip.JoinedChannels));
        Assert.Equal((0x55, 0x20), (second.ReadByte(), chip.JoinedChannels));
    }

    private sealed class BusOf(SimulatedI2cBus wires) : I2cBus
    {
        public override I2cDevice CreateDevice(int deviceAddress) => new SimulatedI2cDevice(new SimulatedI2cConnection(wires, deviceAddress));

        public override void RemoveDevice(int deviceAddress)
        {
        }
    }

    [Aggregate(typeof(Stream), typeof(Tca9548a))]
    private sealed partial class OnStream;

    [Aggregate(typeof(II2cConnection), typeof(Tca9548a))]
    private sealed partial class Device;
}
