using static DeviceFramework.ConnectionErrorKind;

namespace DeviceFramework.Simulation.Tests;

public sealed class FaultTests
{
    private readonly MemoryModel _chip = new();

    private string Contents => $"{_chip.Peek(0):X2} {_chip.Peek(1):X2} {_chip.Peek(2):X2}";

    [Theory]
    [InlineData("i2c", Fault.Refuse, AddressNotAcknowledged, false, "01 00 77")]
    [InlineData("i2c", Fault.Unplug, AddressNotAcknowledged, false, "01 00 77")]
    [InlineData("i2c", Fault.Stall, ConnectionErrorKind.Timeout, true, "01 00 77")]
    [InlineData("i2c", Fault.CutFrame, Other, true, "AA 00 77")]
    [InlineData("i2c", Fault.FailAfterLanding, Other, true, "AA BB 77")]
    [InlineData("spi", Fault.Refuse, Other, false, "01 00 77")]
    [InlineData("spi", Fault.Unplug, Disconnected, false, "01 00 77")]
    [InlineData("spi", Fault.Stall, ConnectionErrorKind.Timeout, true, "01 00 77")]
    [InlineData("spi", Fault.CutFrame, Other, true, "AA 00 77")]
    [InlineData("spi", Fault.FailAfterLanding, Other, true, "AA BB 77")]
    public void TheNthTransferFails(string bus, Fault fault, ConnectionErrorKind kind, bool mayHaveLanded, string contents)
    {
        SimulatedConnection connection = Connect(bus);
        var writer = (IWriteable)connection;
        connection.Faults.Inject(fault, afterTransfers: 2, position: 2);

        writer.Write("00 01");
        writer.Write("02 77");
        ConnectionException error = Wire.Fails(kind, () => writer.Write("00 AA BB"));

        Assert.Equal((mayHaveLanded, contents), (error.MayHaveLanded, Contents));
        Assert.Equal(fault == Fault.Stall ? 1000 : 0, connection.Milliseconds);
        Assert.Equal(fault == Fault.Unplug, Record.Exception(() => writer.Write("00 01")) != null);
        Assert.Equal((1, 1, 0), (connection.Faults.Injected, connection.Faults.CountOf(fault), connection.Faults.Pending));
    }

    [Theory]
    [InlineData("i2c", "00")]
    [InlineData("spi", "80")]
    public void SilentFaultsChangeTheDataAndThrowNothing(string bus, string read)
    {
        SimulatedConnection connection = Connect(bus);
        connection.Faults.Inject(Fault.FlipBit, position: 15);
        connection.Faults.Inject(Fault.FlipWrittenBit, position: 8);

        ((IWriteable)connection).Write("00 10 20");
        Assert.Equal("11 A0", ((IExchanging)connection).Ask(read, 2));
        Assert.Equal("11 20 00", Contents);

        connection.Faults.Inject(Fault.ResetChip);
        Assert.Equal("00 00", ((IExchanging)connection).Ask(read, 2));
    }

    [Fact]
    public void PluggingInIsAPowerCycle()
    {
        var connection = new SimulatedI2cConnection(_chip);
        connection.Write("00 01");
        connection.PlugIn();
        Assert.Equal("01", connection.Ask("00", 1));

        connection.Unplug();
        connection.PlugIn();
        Assert.Equal("00", connection.Ask("00", 1));
    }

    [Fact]
    public void AFailedReadLeavesNothingOfUseAndIsNoRefusal()
    {
        var connection = new SimulatedI2cConnection(_chip);
        byte[] buffer = new byte[2];
        connection.Faults.Inject(Fault.FailAfterLanding);

        Wire.Fails(Other, () => connection.TryRead(buffer, 0, 2));
        Assert.DoesNotContain((byte)0, buffer);
    }

    [Fact]
    public void RandomFaultsKeepTheirRateAndFollowTheirSeed()
    {
        int[] Refused(int seed)
        {
            var connection = new SimulatedI2cConnection(_chip);
            connection.Faults.InjectRandomly(seed, 0.01, Fault.Refuse);
            return [.. Enumerable.Range(0, 50_000).Where(_ => !connection.TryWrite([0], 0, 1))];
        }

        Assert.All([0, 1, -5, int.MaxValue], seed => Assert.InRange(Refused(seed).Length, 420, 580));
        Assert.Equal(Refused(1), Refused(1));
        Assert.NotEqual(Refused(1), Refused(2));
    }

    [Fact]
    public void BadPlansAreRefused()
    {
        FaultPlan faults = Connect("i2c").Faults;

        Assert.Throws<ArgumentOutOfRangeException>(() => faults.Inject(Fault.None));
        Assert.Throws<ArgumentOutOfRangeException>(() => faults.Inject(Fault.Stall, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => faults.InjectRandomly(1, double.NaN));
    }

    private SimulatedConnection Connect(string bus) => bus == "i2c" ? new SimulatedI2cConnection(_chip) : new SimulatedSpiConnection(_chip);
}
