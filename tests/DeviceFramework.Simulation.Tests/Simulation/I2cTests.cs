using static DeviceFramework.ConnectionErrorKind;

namespace DeviceFramework.Simulation.Tests;

public sealed class I2cTests
{
    private readonly SpyModel _spy = new();

    private string Seen => string.Join(", ", _spy.Seen);

    [Fact]
    public void AWriteReadHasARepeatedStartAndOneStop()
    {
        Assert.Equal("5A 5A", new SimulatedI2cConnection(_spy).Ask("D0", 2));
        Assert.Equal("start 50W, D0, start 50R, read, read, stop", Seen);
    }

    [Fact]
    public void TheAppsAddressBeatsTheDriversWhichBeatsTheModels()
    {
        SimulatedI2cConnection given = new(_spy, 0x51), left = new(_spy);
        Assert.Equal(0x50, left.Address);

        given.UseDefaults(0x33);
        left.UseDefaults(0x33);

        Assert.Equal(0x51, given.Address);
        ConnectionException error = Wire.Fails(AddressNotAcknowledged, () => left.Write("00"));
        Assert.Contains("0x33", error.Message);
        Assert.False(error.MayHaveLanded);
        Assert.False(left.TryRead(new byte[1], 0, 1));
    }

    [Fact]
    public void ABlockAddsToTheAddressAndAnEmptyWriteProbesIt()
    {
        var connection = new SimulatedI2cConnection(_spy);
        connection.SelectBlock(1);

        Assert.True(connection.TryWrite([], 0, 0));
        Assert.Equal("start 51W, stop", Seen);
    }

    [Fact]
    public void ARefusedByteEndsTheTransfer()
    {
        Assert.True(Wire.Fails(DataNotAcknowledged, () => new SimulatedI2cConnection(_spy).Write("01 EE 02")).MayHaveLanded);
        Assert.Equal("start 50W, 01, EE, stop", Seen);
    }

    [Fact]
    public void ATransferTakesNineClocksAByteAndAnyStretch()
    {
        var connection = new SimulatedI2cConnection(_spy) { TimeoutMilliseconds = 20 };
        connection.Bus.Hertz = 100_000;
        _spy.StretchMicroseconds = 15_000;

        connection.Read(2);
        Assert.Equal(15_000 + 270, connection.Clock.Microseconds);

        _spy.StretchMicroseconds = 21_000;
        Wire.Fails(ConnectionErrorKind.Timeout, () => connection.Read(2));
    }

    [Fact]
    public void TwoChipsAtOneAddressCorruptEachOtherOnlyWhileBothAreJoined()
    {
        var bus = new SimulatedI2cBus();
        SwitchModel outer = new(bus.Clock, 0x70), inner = new(bus.Clock, 0x71);
        MemoryModel near = new(bus.Clock), far = new(bus.Clock);
        bus.Attach(outer);
        bus.Attach(near);
        outer.Channel(0).Attach(inner);
        inner.Channel(0).Attach(far);
        near.Poke(0, 0b1100);
        far.Poke(0, 0b1010);
        var connection = new SimulatedI2cConnection(bus, 0x50);

        Assert.False(new SimulatedI2cConnection(bus, 0x71).TryWrite([0, 1], 0, 2));
        new SimulatedI2cConnection(bus, 0x70).Write("00 01");
        Assert.Equal("0C", connection.Ask("00", 1));
        Assert.Equal(0, bus.Collisions);

        new SimulatedI2cConnection(bus, 0x71).Write("00 01");
        Assert.Equal("08", connection.Ask("00", 1));
        Assert.Equal(2, bus.Collisions);

        bus.Detach(near);
        Assert.Equal("0A", connection.Ask("00", 1));
        connection.ResetChip();
        Assert.Equal((0, 1), (far.Peek(0), outer.Peek(0)));
    }

    [Fact]
    public void AModelOnAnotherClockIsRefused() => Assert.Throws<ArgumentException>(() => new SimulatedI2cBus().Attach(_spy));

    [Fact]
    public void ThreadsOnOneBusNeverMixTheirTransfers()
    {
        var bus = new SimulatedI2cBus();
        Parallel.For(0, 8, i =>
        {
            bus.Attach(new MemoryModel(bus.Clock, 0x10 + i));
            var connection = new SimulatedI2cConnection(bus, 0x10 + i);
            for (int n = 0; n < 500; n++)
            {
                connection.Write($"00 {i:X2} {n & 0xFF:X2}");
                connection.Wait(1);
                Assert.Equal($"{i:X2} {n & 0xFF:X2}", connection.Ask("00", 2));
            }
        });

        // 4 and 5 bytes at 400 kHz, each rounded down to a microsecond.
        Assert.Equal(8 * 500 * (1000 + 90 + 112), bus.Clock.Microseconds);
    }

    [Fact]
    public void CountersAndTheLogTellWhatMoved()
    {
        var connection = new SimulatedI2cConnection(_spy);
        TransferLog log = connection.StartLog();

        connection.Write("F4 27");
        connection.Ask("D0", 1);
        connection.TryWrite([0xEE], 0, 1);

        Assert.Equal("W F4 27; W D0 R 5A; W EE failed", log.ToString());
        Assert.Equal((0x50, 3), (log[2].Address, log[2].Number));
        Assert.Equal((3, 3L, 1L), (connection.Transfers, connection.BytesWritten, connection.BytesRead));
    }

    [Fact]
    public void MisuseReachesNoChip()
    {
        var connection = new SimulatedI2cConnection(_spy);

        Assert.Throws<ArgumentOutOfRangeException>(() => connection.Write(new byte[2], 1, 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.Address = 0x80);
        Assert.Throws<InvalidOperationException>(() => new SimulatedI2cConnection(connection.Bus).Read(1));
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Read(1));
        Assert.Empty(_spy.Seen);
    }
}
