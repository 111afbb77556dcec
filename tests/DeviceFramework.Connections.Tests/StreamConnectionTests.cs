namespace DeviceFramework.Connections.Tests;

public sealed class StreamConnectionTests
{
    private readonly byte[] _buffer = new byte[4];

    [Fact]
    public void TheEndIsZeroForAPlainReadAndADisconnectForATimedOne()
    {
        using var connection = new StreamConnection(new MemoryStream([1, 2]));
        Assert.Equal(2, connection.Read(_buffer, 0, 4, 0));
        connection.Reopen();
        Assert.Equal(0, connection.Read(_buffer, 0, 4));
        Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Read(_buffer, 0, 4, 0), "MemoryStream", "ended");
        Check.Fails(ConnectionErrorKind.Disconnected, connection.Reopen, "give the connection a function");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DisposeClosesTheStreamUnlessAskedNotTo(bool leaveOpen)
    {
        var stream = new MemoryStream();
        new StreamConnection(stream, leaveOpen).Dispose();
        Assert.Equal(leaveOpen, stream.CanRead);
    }

    [Fact]
    public void AWriteIsFlushed()
    {
        var inner = new MemoryStream();
        using var connection = new StreamConnection(new BufferedStream(inner));
        connection.Write([1, 2, 3], 1, 2);
        Assert.Equal([2, 3], inner.ToArray());
    }

    [Fact]
    public void ItAllocatesNothingOfItsOwn()
    {
        using var connection = new StreamConnection(new Unseekable(new byte[1000]));
        Assert.Equal(0, Allocations.Of(() =>
        {
            connection.Write(_buffer, 0, 4);
            connection.Read(_buffer, 0, 4, 10);
        }));
    }

    private sealed class Unseekable(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;
    }
}
