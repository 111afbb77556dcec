namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoUdpTests() : BoardTests(Firmware.Esp32)
{
    private NativeSocket Socket => Assert.Single(Board.Network.Sockets);

    [Fact]
    public void AWriteIsADatagramAndWhatAReadLeavesServesTheNext()
    {
        using var udp = new UdpConnection("127.0.0.1", 5000, localPort: 6000);
        udp.Write(Buffer, 1, 3);
        Socket.Deliver([99], "127.0.0.2", 5000);
        Socket.Deliver([], "127.0.0.1", 5000);
        Socket.Deliver([7, 8, 9], "127.0.0.1", 5000);

        Assert.Equal(6000, Socket.LocalPort);
        Assert.Equal([2, 3, 4], Assert.Single(Socket.SentDatagrams).Bytes);
        Assert.Equal(2, udp.Read(Buffer, 0, 2));
        Assert.Equal(1, udp.Read(Buffer, 2, 2));
        Assert.Equal([7, 8, 9, 4], Buffer);
        Assert.InRange(LeastMicroseconds(() => Assert.Equal(0, udp.Read(Buffer, 0, 4, 25))), 25_000, 40_000);
    }

    [Fact]
    public void AListenerAnswersTheLastSender()
    {
        using var udp = new UdpConnection(NativeNetwork.EndPoint("127.0.0.1", 10110));
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => udp.Write(Buffer, 0, 1), "UDP listener 127.0.0.1:10110", "nobody").MayHaveLanded);
        Socket.Deliver([7], "127.0.0.2", 1);
        Socket.Deliver([8], "127.0.0.3", 2);
        udp.Read(Buffer, 0, 4);
        udp.Read(Buffer, 0, 4);

        udp.Write(Buffer, 0, 1);

        Assert.Equal("127.0.0.3:2", Assert.Single(Socket.SentDatagrams).To);
    }

    [Fact]
    public void ADatagramThatIsTooLongIsAnErrorEitherWay()
    {
        using var udp = new UdpConnection("127.0.0.1", 5000) { ReceiveBufferBytes = 4 };
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => udp.Write(new byte[65_508], 0, 65_508), "too long").MayHaveLanded);
        Socket.Deliver(Pattern(5), "127.0.0.1", 5000);
        Socket.Deliver(Pattern(4), "127.0.0.1", 5000);

        Check.Fails(ConnectionErrorKind.Other, () => udp.Read(Buffer, 0, 4), "ReceiveBufferBytes");
        Assert.Equal(4, udp.Read(Buffer, 0, 4));
    }

    [Fact]
    public void ReopeningDropsWhatWasUnread()
    {
        using var udp = new UdpConnection("127.0.0.1", 5000, localPort: 6000);
        udp.Reopen();
        Socket.Deliver([7, 8], "127.0.0.1", 5000);
        udp.Read(Buffer, 0, 1);

        udp.Reopen();

        Assert.Equal(0, udp.Read(Buffer, 0, 4, 0));
    }

    [Fact]
    public void ATakenPortAndANetworkThatIsDownAreToldApart()
    {
        using var first = new UdpConnection(NativeNetwork.EndPoint("127.0.0.1", 6000));
        first.Reopen();
        Check.Fails(ConnectionErrorKind.Other, new UdpConnection("127.0.0.1", 5000, localPort: 6000).Reopen, "in use");

        Board.Network.IsUp = false;
        Check.Fails(ConnectionErrorKind.Disconnected, new UdpConnection("127.0.0.1", 5000).Reopen, "network is up");
        Check.Fails(ConnectionErrorKind.Disconnected, () => first.Read(Buffer, 0, 1), "network is down");
        Assert.Equal(6000, Socket.LocalPort);
        Assert.Throws<ArgumentOutOfRangeException>(() => new UdpConnection(NativeNetwork.EndPoint("127.0.0.1", 70_000)));
    }
}
