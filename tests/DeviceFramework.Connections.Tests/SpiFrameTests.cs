namespace DeviceFramework.Connections.Tests;

/// <summary>Full duplex, and a chip select that is held over several calls.</summary>
public sealed class SpiFrameTests
{
    private readonly FakeSpiBus _bus = new();
    private readonly byte[] _buffer = [1, 2, 3, 4];

    private IEnumerable<string> Wires => _bus.Log.Select(entry => entry.Split(": ")[^1]);

    [Fact]
    public void FullDuplexReadsDuringEachByteThatItWrites()
    {
        using var connection = new SpiConnection(_bus.Number, 1) { DeviceFactory = _bus.Open, MaxTransferBytes = 3 };

        connection.TransferFullDuplex(_buffer, 0, _buffer, 1, 3);

        Assert.Equal([1, 0xA0, 0xA1, 0xA2], _buffer);
        Check.Fails(ConnectionErrorKind.Other, () => connection.TransferFullDuplex(_buffer, 0, _buffer, 0, 4), "Nothing was sent");
        Check.RefusesBadRanges((buffer, offset, count) => connection.TransferFullDuplex(_buffer, 0, buffer, offset, count));
        Assert.Equal(["01 02 03"], Wires);
    }

    [Fact]
    public void AHeldPinStaysLowOverSeveralCalls()
    {
        using SpiConnection connection = OnPin("cs");
        using SpiConnection neighbour = OnPin("other");
        _bus.Log.Clear();

        connection.HoldChipSelect();
        connection.Write(_buffer, 0, 1);
        neighbour.Reopen();
        Assert.Contains("ReleaseChipSelect", Assert.Throws<InvalidOperationException>(() => neighbour.Write(_buffer, 0, 1)).Message);
        Assert.Throws<InvalidOperationException>(connection.HoldChipSelect);
        connection.TransferFullDuplex(_buffer, 1, _buffer, 1, 2);
        connection.ReleaseChipSelect();
        connection.ReleaseChipSelect();

        Assert.Equal(["00", "cs low", "01", "02 03", "cs high"], Wires);
    }

    [Fact]
    public void TheBussOwnChipSelectCannotBeHeld()
    {
        using var connection = new SpiConnection(_bus.Number, 1) { DeviceFactory = _bus.Open };

        Assert.Contains("HoldChipSelect needs a pin", Assert.Throws<NotSupportedException>(connection.HoldChipSelect).Message);
    }

    [Fact]
    public void ThreadsNeverEnterEachOthersFrames()
    {
        SpiConnection[] connections = [OnPin("0"), OnPin("1")];
        connections[0].Write(_buffer, 0, 1);
        _bus.Log.Clear();

        Check.OnThreads(2, index =>
        {
            for (int round = 0; round < 100; round++)
            {
                connections[index].HoldChipSelect();
                connections[index].Write([(byte)index], 0, 1);
                Thread.Yield();
                connections[index].Write([(byte)index], 0, 1);
                connections[index].ReleaseChipSelect();
            }
        });

        Assert.Equal(["0 low,00,00,0 high", "1 low,01,01,1 high"], Wires.Chunk(4).Select(frame => string.Join(',', frame)).Distinct().Order());
    }

    [Fact]
    public void AnotherThreadIsToldThatItCannotReleaseAndDisposeFreesTheBus()
    {
        SpiConnection connection = OnPin("cs");
        using SpiConnection neighbour = OnPin("other");
        connection.HoldChipSelect();
        Check.OnThreads(1, _ => Assert.Throws<InvalidOperationException>(connection.ReleaseChipSelect));

        connection.Dispose();

        Check.OnThreads(1, _ => neighbour.Write(_buffer, 0, 1));
        Assert.Equal(["cs low", "cs high", "other low", "01", "other high"], Wires.TakeLast(5));
    }

    [Fact]
    public void AFailureEndsTheFrameAndNoPartOfItCanBeRepeated()
    {
        const int TooLong = 90;
        using SpiConnection connection = OnPin("cs");
        connection.HoldChipSelect();
        _bus.Log.Clear();

        // Outside a frame this error is known to have sent nothing.
        _bus.Errno = TooLong;
        Assert.True(Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 1)).MayHaveLanded);
        _bus.Errno = 0;
        Assert.True(Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 1), "held frame failed").MayHaveLanded);
        Assert.Equal(["cs high"], Wires);

        connection.ReleaseChipSelect();
        connection.Write(_buffer, 0, 1);
        Assert.Equal(["cs low", "01", "cs high"], Wires.TakeLast(3));
    }

    private SpiConnection OnPin(string name) => new(_bus.Number, _bus.Pin(name)) { DeviceFactory = _bus.Open };
}
