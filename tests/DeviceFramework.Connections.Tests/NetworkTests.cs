using System.Net;

namespace DeviceFramework.Connections.Tests;

public sealed class NetworkTests
{
    private readonly byte[] _buffer = new byte[8];

    [Fact]
    public void ARefusedConnectionNamesTheServerAndTheCause()
    {
        using var peer = new TcpPeer();
        peer.Stop();
        using StreamConnectionBase connection = peer.Connect();
        Assert.False(Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Write(_buffer, 0, 1), $"TCP 127.0.0.1:{peer.Port}: refused").MayHaveLanded);
    }

    [Fact]
    public void WhatATcpServerSentBeforeClosingIsStillRead()
    {
        using var peer = new TcpPeer();
        using StreamConnectionBase connection = peer.Greet();
        peer.Send([3]);
        peer.Stop();
        Assert.Equal(1, connection.Read(_buffer, 0, 8));
        Assert.Equal(0, connection.Read(_buffer, 0, 8));
        Assert.False(Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Write(_buffer, 0, 1)).MayHaveLanded);
    }

    [Fact]
    public void AnEmptyDatagramIsNotTheEnd()
    {
        using var peer = new UdpPeer();
        using StreamConnectionBase connection = peer.Greet();
        peer.Send([]);
        peer.Send([4]);
        Assert.Equal(1, connection.Read(_buffer, 0, 8));
    }

    [Fact]
    public void ARefusedDatagramIsADisconnect()
    {
        // A socket that is connected elsewhere keeps its port and refuses everyone else.
        using UdpPeer peer = new(), other = new();
        peer.Socket.Connect(other.EndPoint);
        using StreamConnectionBase connection = peer.Connect();
        connection.Write(_buffer, 0, 1);
        Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Read(_buffer, 0, 1), "UDP 127.0.0.1");
    }

    [Fact]
    public void AListenerAnswersTheLastSender()
    {
        using UdpPeer device = new(), holder = new();
        IPEndPoint local = holder.EndPoint;
        using var connection = new UdpConnection(local) { TimeoutMilliseconds = Peer.Patience };
        Check.Fails(ConnectionErrorKind.Other, connection.Reopen, "port is in use");
        holder.Dispose();
        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 1), "nobody to write to");

        device.Socket.SendTo([1, 2], local);
        Assert.Equal(2, connection.Read(_buffer, 0, 8));
        connection.Write([9], 0, 1);
        Assert.Equal("09", device.Receive(1));
    }

    [Theory]
    [InlineData("", 80)]
    [InlineData("127.0.0.1", 0)]
    [InlineData("127.0.0.1", 65536)]
    public void ABadEndPointIsRefusedAtOnce(string host, int port)
    {
        Assert.ThrowsAny<ArgumentException>(() => new TcpConnection(host, port));
        Assert.ThrowsAny<ArgumentException>(() => new UdpConnection(host, port));
    }
}
