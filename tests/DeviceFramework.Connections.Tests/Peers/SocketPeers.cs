using System.Net;
using System.Net.Sockets;

namespace DeviceFramework.Connections.Tests;

/// <summary>A TCP server on loopback. While stopped it keeps its port and refuses connections.</summary>
internal sealed class TcpPeer : Peer
{
    private Socket _listener;
    private Socket _client;

    public TcpPeer()
    {
        Bind();
        Start();
    }

    public int Port { get; private set; }

    private Socket Client
    {
        get
        {
            if (_client == null)
            {
                Assert.True(_listener.Poll(Patience * 1000, SelectMode.SelectRead), "Nobody connected.");
                _client = _listener.Accept();
                (_client.NoDelay, _client.ReceiveTimeout) = (true, Patience);
            }

            return _client;
        }
    }

    public override StreamConnectionBase Connect(int timeoutMilliseconds = Patience) => new TcpConnection("127.0.0.1", Port) { TimeoutMilliseconds = timeoutMilliseconds };

    public override void Send(ReadOnlySpan<byte> bytes) => Client.Send(bytes);

    public override void Start() => _listener.Listen();

    public override void Stop()
    {
        Dispose();
        Bind();
    }

    public override void Dispose()
    {
        _client?.Dispose();
        _client = null;
        _listener.Dispose();
    }

    protected override int ReceiveSome(Span<byte> buffer) => Client.Receive(buffer);

    private void Bind()
    {
        _listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        _listener.Bind(new IPEndPoint(IPAddress.Loopback, Port));
        Port = ((IPEndPoint)_listener.LocalEndPoint).Port;
    }
}

/// <summary>A UDP socket on loopback, which sends to whoever it last heard.</summary>
internal sealed class UdpPeer : Peer
{
    private EndPoint _sender = new IPEndPoint(IPAddress.Loopback, 0);

    public UdpPeer() => Socket.Bind(_sender);

    public Socket Socket { get; } = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveTimeout = Patience };

    public IPEndPoint EndPoint => (IPEndPoint)Socket.LocalEndPoint;

    public override StreamConnectionBase Connect(int timeoutMilliseconds = Patience) => new UdpConnection("127.0.0.1", EndPoint.Port) { TimeoutMilliseconds = timeoutMilliseconds };

    public override void Send(ReadOnlySpan<byte> bytes) => Socket.SendTo(bytes, _sender);

    public override void Dispose() => Socket.Dispose();

    protected override int ReceiveSome(Span<byte> buffer) => Socket.ReceiveFrom(buffer, ref _sender);
}
