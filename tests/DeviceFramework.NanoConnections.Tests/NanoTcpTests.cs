using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoTcpOnEsp32Tests() : NanoTcpTests(Firmware.Esp32);

public sealed class NanoTcpOnStm32Tests() : NanoTcpTests(Firmware.Stm32);

public abstract class NanoTcpTests(Firmware firmware) : BoardTests(firmware)
{
    private SimulatedStreamConnection _server;

    private NativeSocket Socket => Assert.Single(Board.Network.Sockets);

    [Fact]
    public void ItConnectsAtTheFirstTransferAndMovesBytesBothWays()
    {
        Board.Network.Names["localhost"] = "127.0.0.1";
        using TcpConnection tcp = Serve("localhost");
        Assert.Empty(Board.Network.Sockets);

        tcp.Write(Buffer, 1, 2);
        _server.Feed([7, 8, 9], delayMilliseconds: 20);
        Clock.Wait(40);

        Assert.Contains("02 03", _server.Log.ToString(), StringComparison.Ordinal);
        Assert.Equal(3, tcp.Read(Buffer, 1, 3));
        Assert.Equal([1, 7, 8, 9], Buffer);

        // lwIP's TCP_NODELAY, SO_KEEPALIVE, and idle time in milliseconds.
        Assert.Equal(["6/1=1", "65535/8=1", "6/8=10000"], Socket.Options.Take(3));
    }

    [Fact]
    public void AnIPv6AddressIsNotLookedUp()
    {
        Board.Network.Servers["::1:502"] = () => new SimulatedStreamConnection(Clock);
        using var tcp = new TcpConnection("::1", 502);
        tcp.Reopen();
        Assert.Equal("TCP [::1]:502", tcp.ToString());
    }

    [Fact]
    public void ASilentHostTimesOutAndLeavesNoSocket()
    {
        using var tcp = new TcpConnection("127.0.0.2", 502) { TimeoutMilliseconds = 200 };

        long least = LeastMicroseconds(() =>
            Assert.False(Check.Fails(ConnectionErrorKind.Timeout, () => tcp.Write(Buffer, 0, 1), "TCP 127.0.0.2:502", "200 ms").MayHaveLanded));

        Assert.InRange(least, 200_000, 220_000);
        Assert.Empty(Board.Network.Sockets);
    }

    [Fact]
    public void EachFailureToConnectIsExplainedAndLeavesNoSocket()
    {
        Board.Network.Servers["127.0.0.1:503"] = () => null;
        Assert.False(Check.Fails(ConnectionErrorKind.Disconnected, new TcpConnection("127.0.0.1", 503).Reopen, "refused").MayHaveLanded);
        Check.Fails(ConnectionErrorKind.Disconnected, new TcpConnection("nowhere.invalid", 502).Reopen, "name was not found");

        using TcpConnection tcp = Serve();
        Board.Network.IsUp = false;
        Check.Fails(ConnectionErrorKind.Disconnected, tcp.Reopen, "network is up");
        Assert.Empty(Board.Network.Sockets);

        Board.Network.IsUp = true;
        for (int i = 0; i < NativeNetwork.MaxSockets; i++)
        {
            Serve().Reopen();
        }

        Check.Fails(ConnectionErrorKind.Other, tcp.Reopen, "no socket left");
    }

    [Fact]
    public void AReadWaitsForItsWholeTime()
    {
        using TcpConnection tcp = Serve();
        Assert.Equal(0, tcp.Read(Buffer, 0, 4, 0));
        Assert.InRange(LeastMicroseconds(() => Assert.Equal(0, tcp.Read(Buffer, 0, 4, 25))), 25_000, 40_000);
        Assert.False(Check.Fails(ConnectionErrorKind.Timeout, () => tcp.Read(Buffer, 0, 4), "500 ms").MayHaveLanded);

        // In microseconds this does not fit 32 bits.
        long start = Clock.Milliseconds;
        Assert.Equal(0, tcp.Read(Buffer, 0, 4, 3_000_000));
        Assert.InRange(Clock.Milliseconds - start, 3_000_000, 3_000_020);
    }

    [Fact]
    public void AWriteThatThePeerDoesNotTakeTimesOut()
    {
        using TcpConnection tcp = Serve();
        tcp.Reopen();
        Socket.IsWindowFull = true;

        long least = LeastMicroseconds(() => Assert.True(Check.Fails(ConnectionErrorKind.Timeout, () => tcp.Write(Buffer, 0, 4)).MayHaveLanded));

        Assert.InRange(least, 500_000, 520_000);
    }

    [Fact]
    public void AfterThePeerClosesItsLastBytesAreReadAndAWriteIsRefused()
    {
        using TcpConnection tcp = Serve();
        tcp.Reopen();
        _server.Feed([7]);
        Clock.Wait(5);
        tcp.Write(Buffer, 0, 1);
        _server.EndInput();

        Assert.Equal(1, tcp.Read(Buffer, 0, 4));
        Assert.Equal(0, tcp.Read(Buffer, 0, 4));
        Check.Fails(ConnectionErrorKind.Disconnected, () => tcp.Read(Buffer, 0, 4, 10), "ended");
        Assert.False(Check.Fails(ConnectionErrorKind.Disconnected, () => tcp.Write(Buffer, 0, 1), "closed").MayHaveLanded);
    }

    [Fact]
    public void AResetIsADisconnectUntilReopened()
    {
        using TcpConnection tcp = Serve();
        tcp.Reopen();
        Socket.IsReset = true;
        Check.Fails(ConnectionErrorKind.Disconnected, () => tcp.Read(Buffer, 0, 4), "lost");
        Check.Fails(ConnectionErrorKind.Disconnected, () => tcp.Write(Buffer, 0, 4), "lost");

        tcp.Reopen();
        tcp.Write(Buffer, 0, 4);

        Assert.False(Socket.IsReset);
        Assert.Equal(4, _server.BytesWritten);
    }

    [Fact]
    public void MisuseIsRefused()
    {
        Assert.Throws<ArgumentException>(() => new TcpConnection(" ", 502));
        Assert.Throws<ArgumentOutOfRangeException>(() => new TcpConnection("localhost", 65536));
        Assert.Throws<ArgumentOutOfRangeException>(() => new TcpConnection("localhost", 502) { TimeoutMilliseconds = 0 });

        TcpConnection tcp = Serve();
        Check.RefusesBadRanges(tcp.Write);
        Check.RefusesBadRanges((buffer, offset, count) => tcp.Read(buffer, offset, count));
        Assert.Throws<ArgumentOutOfRangeException>(() => tcp.Read(Buffer, 0, 1, -1));
        tcp.Reopen();
        tcp.Dispose();
        tcp.Dispose();
        Assert.Empty(Board.Network.Sockets);
        Assert.Throws<ObjectDisposedException>(tcp.Reopen);
        Assert.Throws<ObjectDisposedException>(() => tcp.Write(Buffer, 0, 1));
    }

    private TcpConnection Serve(string host = "127.0.0.1")
    {
        Board.Network.Servers["127.0.0.1:502"] = () =>
        {
            _server = new SimulatedStreamConnection(Clock);
            _server.StartLog();
            return _server;
        };
        return new TcpConnection(host, 502) { TimeoutMilliseconds = 500 };
    }
}
