using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mcp23s17Tests
{
    private readonly Mcp23017Model[] _chips;
    private readonly Mcp23s17Group _group;

    public Mcp23s17Tests()
    {
        var clock = new VirtualClock();
        _chips = [new(clock, 0), new(clock, 1), new(clock, 4)];
        _group = new Mcp23s17Group(clock, _chips);
    }

    // Our IOCON is 0x48: HAEN, and MIRROR.
    [Fact]
    [Trait("FieldCase", "mcp23s17-haen")]
    public void ReachesOnlyItsOwnChipOnASharedSelect()
    {
        var bus = new SimulatedSpiConnection(_group);
        TransferLog log = bus.StartLog();

        using var expander = new SpiExpander(bus, hardwareAddress: 1);
        expander.WritePins(0x00FF, 0x55);

        Assert.Equal(["W 40 0A 48", "W 48 0A 48"], log.ToLines().Where(line => !line.Contains('R')).Take(2));
        Assert.Contains("W 42 14 55", log.ToLines());
        Assert.Equal([0x00, 0x55, 0x00], _chips.Select(chip => chip.Peek(0x14)));
    }

    [Theory]
    [InlineData(0, 1, 4)]
    [InlineData(0, 4, 1)]
    [InlineData(1, 0, 4)]
    [InlineData(1, 4, 0)]
    [InlineData(4, 0, 1)]
    [InlineData(4, 1, 0)]
    public void StartingOneChipDisturbsNoOther(int first, int second, int third)
    {
        foreach (int address in new[] { first, second, third })
        {
            using var expander = new SpiExpander(new SimulatedSpiConnection(_group), hardwareAddress: address);
            expander.WritePins(0x00FF, 0x10 + address);
            expander.SetInterrupt(15, Mcp23017.Trigger.Change);
            expander.SetInterruptOutput(Mcp23017.InterruptOutput.OpenDrain);
        }

        Assert.Equal([(0x10, 0x80, 0x4C), (0x11, 0x80, 0x4C), (0x14, 0x80, 0x4C)], _chips.Select(chip => (chip.Levels, chip.Peek(0x05), chip.Peek(0x0A))));
    }

    [Fact]
    public void StartsFromEveryIoconAtEveryAddressWithoutDisturbingAPin()
    {
        for (int address = 0; address < 8; address++)
        {
            for (int iocon = 0; iocon < 256; iocon += 2)
            {
                var chip = new Mcp23017Model(hardwareAddress: address);
                var earlier = new SimulatedI2cConnection(chip);
                earlier.Send("14 A5 C3");
                earlier.Send("00 00 00");
                earlier.Send($"0A {iocon:X2}");
                chip.ChangedPins = 0;

                using var expander = new SpiExpander(new SimulatedSpiConnection(chip), hardwareAddress: address);

                Assert.Equal((address, iocon, 0, 0xC3A5), (address, iocon, chip.ChangedPins, expander.ReadPins()));
            }
        }
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void AnAbsentChipGivesNoLevels(int stuckAt)
    {
        var bus = new SimulatedSpiConnection(_chips[0]);
        using var expander = new SpiExpander(bus);
        bus.StuckAt = stuckAt;

        Assert.Contains("absent", Assert.Throws<IOException>(() => expander.ReadPin(0)).Message);
        Assert.Throws<IOException>(() => expander.ReadPins());
        Assert.Throws<IOException>(() => new SpiExpander(bus));
    }

    [Fact]
    public void RefusesAHardwareAddressThatIsNone()
    {
        var bus = new SimulatedSpiConnection(_group);

        bus.AssertRefusedUnsent(() => _ = new SpiExpander(bus, hardwareAddress: 8));
    }

    [Fact]
    public void CountsOnTheWireAndAllocatesNothing()
    {
        var bus = new SimulatedSpiConnection(_chips[0]);
        using var expander = new SpiExpander(bus);
        Assert.Equal((13, 46, 29), bus.TakeCounts());

        // A port that is all low or all high takes a second read, to tell it from an absent chip.
        expander.ReadPin(0);
        Assert.Equal((2, 4, 2), bus.TakeCounts());

        expander.WritePin(0, true);
        bus.ResetCounters();
        expander.ReadPin(0);
        Assert.Equal((1, 2, 1), bus.TakeCounts());

        expander.WritePin(0, false);
        Assert.Equal((1, 3, 0), bus.TakeCounts());
        Assert.Equal(0, Allocations.Of(() => expander.WritePin(0, !expander.ReadPin(0))));
    }

    // Only its writes can be tried. Its reads pass TransferFullDuplex buffers of different lengths, which Linux's SpiDevice refuses too.
    [Fact]
    public void IotBindingsWritesAgreeWithTheModel()
    {
        using var peer = new Iot.Device.Mcp23xxx.Mcp23s17(new SimulatedSpiDevice(_chips[0]), 0x20);

        peer.WriteUInt16(Iot.Device.Mcp23xxx.Register.GPIO, 0xA55A);
        peer.WriteByte(Iot.Device.Mcp23xxx.Register.IODIR, 0x00, Iot.Device.Mcp23xxx.Port.PortB);

        Assert.Equal((0xFF00, 0xA500), (_chips[0].Outputs, _chips[0].Levels));
        Assert.Throws<ArgumentException>(() => peer.ReadPortA());
    }

    [Aggregate(typeof(ISpiConnection), typeof(Mcp23017))]
    private sealed partial class SpiExpander;
}
