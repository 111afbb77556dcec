using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Connections.Tests;

public sealed partial class SharingTests : IDisposable
{
    private readonly SimulatedI2cBus _wires = new();
    private readonly Dictionary<int, SimulatedI2cConnection> _links = [];
    private readonly SharedI2cBus _bus;
    private readonly Tca9548aModel _leftChip;
    private readonly Tca9548aModel _rightChip;
    private readonly I2cMultiplexer _left;
    private readonly I2cMultiplexer _right;

    public SharingTests()
    {
        _bus = new SharedI2cBus(address => _links[address] = new SimulatedI2cConnection(_wires, address));
        (_leftChip, _left) = AddSwitch(_wires, _bus, 0x70);
        (_rightChip, _right) = AddSwitch(_wires, _bus, 0x71);
    }

    public void Dispose() => _bus.Dispose();

    [Fact]
    public void AClaimFollowsAChangedAddressAndCoversASelectedOne()
    {
        using IExtendedI2cConnection device = _bus.ConnectExtended(0x29);
        device.ChangeAddress(0x30);
        using II2cConnection below = _left.Channel(1).Connect(0x29);

        Assert.Throws<InvalidOperationException>(() => _left.Channel(1).Connect(0x30));
        Assert.Throws<InvalidOperationException>(() => device.SelectAddress(0x29));
        Assert.Throws<InvalidOperationException>(() => device.ChangeAddress(0x70));
        device.SelectAddress(0x1E);
        Assert.Throws<InvalidOperationException>(() => _left.Channel(1).Connect(0x1E));
    }

    [Fact]
    [Trait("FieldCase", "tca9548a-two-muxes")]
    public void ANeighbouringMultiplexerIsPartedFirst()
    {
        using II2cConnection first = AddDevice(_leftChip, _left, 2, "66 66"), second = AddDevice(_rightChip, _right, 5, "5E B9");
        Assert.Equal("66 66", Read(first));
        Assert.Equal(0x04, _leftChip.JoinedChannels);

        TransferLog[] logs = [_links[0x70].StartLog(), _links[0x71].StartLog()];
        Assert.Equal("5E B9", Read(second));
        Assert.Equal("5E B9", Read(second));
        Assert.Equal(
            ["0x70: 00", "0x71: 20"],
            logs.SelectMany(log => Enumerable.Range(0, log.Count).Select(i => log[i]))
                .Where(transfer => transfer.Written.Length > 0).OrderBy(transfer => transfer.Microseconds)
                .Select(transfer => $"0x{transfer.Address:X2}: {Hex.Text(transfer.Written)}"));
    }

    [Fact]
    public void EightThreadsBehindNestedAndNeighbouringMultiplexersNeverGetEachOthersReadings()
    {
        (Tca9548aModel Chip, I2cMultiplexer Multiplexer)[] switches =
            [(_leftChip, _left), (_rightChip, _right), AddSwitch(_leftChip.Channel(7), _left.Channel(7), 0x72), AddSwitch(_rightChip.Channel(7), _right.Channel(7), 0x72)];
        Check.OnThreads(8, index =>
        {
            (Tca9548aModel chip, I2cMultiplexer multiplexer) = switches[index / 2];
            chip.Channel(index % 2).Attach(new Sht3xModel(_wires.Clock) { Celsius = 10 * index });
            _wires.Clock.Wait(10);
            using var sensor = new Hygrometer(multiplexer.Channel(index % 2).Connect());
            for (int i = 0; i < 300; i++)
            {
                Assert.Equal(10 * index, sensor.Read().Celsius, 0.01);
                Thread.Yield();
            }
        });
        Assert.Equal(0, _wires.Collisions);
    }

    [Fact]
    public void AMultiplexerThatLostPowerIsSelectedAgain()
    {
        (Tca9548aModel innerChip, I2cMultiplexer inner) = AddSwitch(_leftChip.Channel(1), _left.Channel(1), 0x72);
        using II2cConnection device = AddDevice(innerChip, inner, 3, "12 34");
        foreach (Tca9548aModel chip in new[] { _leftChip, innerChip })
        {
            Read(device);
            chip.PowerCycle();
            Assert.Equal("12 34", Read(device));
            chip.PowerCycle();
            Assert.False(device.TryRead(new byte[2], 0, 2));
            Assert.True(device.TryRead(new byte[2], 0, 2));
        }
    }

    [Theory]
    [InlineData(Fault.Refuse)]
    [InlineData(Fault.FailAfterLanding)]
    [InlineData(Fault.FlipWrittenBit)]
    [InlineData(Fault.Stall)]
    public void AFailedSelectIsAnErrorAndIsNotTrusted(Fault fault)
    {
        using II2cConnection first = AddDevice(_leftChip, _left, 0, "11 11"), second = AddDevice(_leftChip, _left, 1, "22 22");
        Read(first);
        _links[0x70].Faults.Inject(fault);
        ConnectionException error = Assert.Throws<ConnectionException>(() => second.TryRead(new byte[2], 0, 2));
        Assert.Contains("multiplexer 0x70 could not be switched", error.Message, StringComparison.Ordinal);
        Assert.False(error.MayHaveLanded);
        Assert.Equal(["11 11", "22 22"], [Read(first), Read(second)]);
    }

    [Fact]
    public void RandomFaultsNeverGiveAnotherDevicesBytes()
    {
        (Tca9548aModel innerChip, I2cMultiplexer inner) = AddSwitch(_leftChip.Channel(7), _left.Channel(7), 0x72);
        string[] answers = ["01 FE", "02 FD", "04 FB", "08 F7", "10 EF"];
        II2cConnection[] devices =
        [
            AddDevice(_leftChip, _left, 0, answers[0]), AddDevice(_leftChip, _left, 1, answers[1]), AddDevice(_rightChip, _right, 0, answers[2]),
            AddDevice(innerChip, inner, 0, answers[3]), AddDevice(innerChip, inner, 1, answers[4]),
        ];
        foreach (int address in new[] { 0x70, 0x71, 0x72 })
        {
            _links[address].Faults.InjectRandomly(address, 0.05, Fault.Refuse, Fault.FailAfterLanding, Fault.FlipWrittenBit, Fault.Stall, Fault.ResetChip);
        }

        var random = new Random(1);
        int failures = 0;
        for (int i = 0; i < 3000; i++)
        {
            int index = random.Next(devices.Length);
            try
            {
                Assert.Equal(answers[index], Read(devices[index]));
            }
            catch (ConnectionException)
            {
                failures++;
            }
        }

        Assert.InRange(failures, 100, 1000);
        Assert.Equal(0, _wires.Collisions);
    }

    [Fact]
    public void ADeadMultiplexerHoldsUpItsNeighbourOnlyIfItMayBeOpen()
    {
        using II2cConnection first = AddDevice(_leftChip, _left, 0, "11 11"), second = AddDevice(_rightChip, _right, 0, "22 22");
        Read(second);
        _wires.Detach(_leftChip);
        Assert.Throws<ConnectionException>(() => Read(first));
        Assert.Equal("22 22", Read(second));

        _wires.Attach(_leftChip);
        Read(first);
        _wires.Detach(_leftChip);
        Check.Fails(ConnectionErrorKind.AddressNotAcknowledged, () => Read(second), "multiplexer 0x70");
        _left.Dispose();
        Assert.Equal("22 22", Read(second));
        Assert.Throws<ObjectDisposedException>(() => Read(first));
    }

    [Fact]
    public void AChannelThatStallsIsPartedAndNamed()
    {
        using II2cConnection device = AddDevice(_leftChip, _left, 4, "11 11");
        Read(device);
        _links[0x44].Faults.Inject(Fault.Stall);
        Check.Fails(ConnectionErrorKind.Timeout, () => Read(device), "channel 4 of multiplexer 0x70", "0x44");
        Assert.Equal(0, _leftChip.JoinedChannels);
    }

    [Fact]
    public void AddressesThatWouldBothAnswerAreRefused()
    {
        II2cConnection device = _left.Channel(0).Connect(0x44);
        Assert.Contains("0x44 on the main bus is already in use on channel 0", Assert.Throws<InvalidOperationException>(() => _bus.Connect(0x44)).Message, StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => _left.Channel(1).Connect().UseDefaults(0x71));
        Assert.Throws<InvalidOperationException>(() => _bus.AddMultiplexer(0x70, connection => new Switch(connection)));
        Assert.Throws<ArgumentOutOfRangeException>(() => _left.Channel(8));
        device.Dispose();
        _bus.Connect(0x44).Dispose();
    }

    [Fact]
    public void ARoutedTransferAllocatesNothingAndDisposeClosesEverything()
    {
        using II2cConnection first = AddDevice(_leftChip, _left, 0, "11 11"), second = AddDevice(_rightChip, _right, 0, "22 22");
        byte[] buffer = new byte[2];
        Assert.Equal(0, Allocations.Of(() => _ = first.Read(buffer, 0, 2) + second.Read(buffer, 0, 2)));
        _bus.Dispose();
        Assert.Equal(0, _rightChip.JoinedChannels);
        Assert.All(_links.Values, link => Assert.True(link.IsDisposed));
        Assert.Throws<ObjectDisposedException>(() => Read(second));
    }

    [Fact]
    public void AnExpandersPinIsAPin()
    {
        var chip = new Mcp23017Model();
        using var expander = new Expander(new SimulatedI2cConnection(chip));
        var pin = new ExpanderPin(expander, 11, chip.Clock);
        pin.Write(true);
        Assert.Equal(0x08, chip.Peek(0x15));
        Assert.True(pin.WaitFor(true, 0));
        long start = chip.Clock.Milliseconds;
        Assert.False(pin.WaitFor(false, 50));
        Assert.InRange(chip.Clock.Milliseconds - start, 50, 52);
        Assert.False(new ExpanderPin(expander, 11).WaitFor(false, 2));
    }

    private static (Tca9548aModel, I2cMultiplexer) AddSwitch(SimulatedI2cBus wires, I2cSegment segment, int address)
    {
        var chip = new Tca9548aModel(wires.Clock, address);
        wires.Attach(chip);
        return (chip, segment.AddMultiplexer(address, connection => new Switch(connection)));
    }

    private static II2cConnection AddDevice(Tca9548aModel chip, I2cMultiplexer multiplexer, int channel, string answer)
    {
        chip.Channel(channel).Attach(new Parrot(chip.Clock, Hex.Bytes(answer)));
        return multiplexer.Channel(channel).Connect(0x44);
    }

    private static string Read(II2cConnection device)
    {
        byte[] bytes = new byte[2];
        device.Read(bytes, 0, 2);
        return Hex.Text(bytes);
    }

    private sealed class Parrot(VirtualClock clock, byte[] answer) : ChipModel(clock), II2cTarget
    {
        private int _next;

        public int I2cAddress => 0x44;

        public bool I2cStart(int address, bool read) => address == I2cAddress;

        public bool I2cWrite(byte value) => true;

        public byte I2cRead() => answer[_next++];

        public void I2cStop() => Reset();

        protected override void Reset() => _next = 0;
    }

    [Aggregate(typeof(II2cConnection), typeof(Tca9548a))]
    private sealed partial class Switch : II2cSwitch;

    [Aggregate(typeof(II2cConnection), typeof(Sht3x))]
    private sealed partial class Hygrometer;

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017))]
    private sealed partial class Expander : IPinExpander;
}
