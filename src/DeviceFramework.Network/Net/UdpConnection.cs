using System;
using System.Linq;
using System.Net;
using System.Net.Sockets;

namespace DeviceFramework;

/// <summary>UDP as a stream. Each write is one datagram; what a read leaves of a datagram serves the next read.</summary>
public sealed class UdpConnection : StreamConnectionBase
{
    private readonly byte[] _datagram = new byte[ushort.MaxValue];
    private readonly string? _host;
    private readonly int _port;
    private readonly IPEndPoint? _local;
    private Socket? _socket;
    private SocketAddress? _sender;
    private bool _senderKnown;
    private Memory<byte> _unread;

    /// <summary>Talks to one peer, and hears no other. The socket opens at the first transfer.</summary>
    /// <param name="host">A host name, or an IPv4 or IPv6 address.</param>
    /// <param name="port">Its port.</param>
    /// <param name="localPort">The port that the peer sends to, if that is fixed.</param>
    public UdpConnection(string host, int port, int localPort = 0)
    {
        Sockets.Check(host, port);
        ArgumentOutOfRangeException.ThrowIfNegative(localPort);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(localPort, IPEndPoint.MaxPort);
        (_host, _port) = (host, port);
        _local = localPort == 0 ? null : new IPEndPoint(Socket.OSSupportsIPv6 ? IPAddress.IPv6Any : IPAddress.Any, localPort);
    }

    /// <summary>Listens for a device that sends unasked, from the first transfer on. It hears anyone, and writes to the last sender.</summary>
    /// <param name="local">The address and port to listen on.</param>
    public UdpConnection(IPEndPoint local) => _local = local ?? throw new ArgumentNullException(nameof(local));

    /// <inheritdoc/>
    public override string ToString() => _host == null ? $"UDP listener {_local}" : $"UDP {Sockets.Name(_host, _port)}";

    /// <inheritdoc/>
    protected override void OpenLink() => _socket = Sockets.Open(SocketType.Dgram, TimeoutMilliseconds, (socket, deadline) =>
    {
        _unread = default;
        _sender ??= new SocketAddress(socket.AddressFamily);
        if (_local != null)
        {
            socket.Bind(_local);
        }

        if (_host != null)
        {
            // UDP cannot try each address until one answers, and devices mostly have only IPv4.
            IPAddress[] addresses = IPAddress.TryParse(_host, out IPAddress? literal) ? [literal] : Dns.GetHostAddressesAsync(_host, deadline).WaitAsync(deadline).GetAwaiter().GetResult();
            socket.Connect(addresses.MinBy(address => address.AddressFamily) ?? throw new SocketException((int)SocketError.NoData), _port);
        }
    });

    /// <inheritdoc/>
    protected override void CloseLink() => _socket?.Dispose();

    /// <inheritdoc/>
    protected override int ReadLink(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (_unread.IsEmpty)
        {
            // A refusal from the peer's host arrives as an error on the socket, which Receive then throws.
            if (!Sockets.WaitForInput(_socket!, timeoutMilliseconds) && !_socket!.Poll(0, SelectMode.SelectError))
            {
                return 0;
            }

            _unread = _datagram.AsMemory(0, _host != null ? _socket!.Receive(_datagram) : _socket!.ReceiveFrom(_datagram, SocketFlags.None, _sender!));
            _senderKnown = true;
        }

        int read = Math.Min(count, _unread.Length);
        _unread.Span[..read].CopyTo(buffer.AsSpan(offset));
        _unread = _unread[read..];
        return read;
    }

    /// <inheritdoc/>
    protected override void WriteLink(byte[] buffer, int offset, int count)
    {
        if (_host != null)
        {
            _socket!.Send(buffer.AsSpan(offset, count));
        }
        else if (_senderKnown)
        {
            _socket!.SendTo(buffer.AsSpan(offset, count), SocketFlags.None, _sender!);
        }
        else
        {
            throw new ConnectionException(ConnectionErrorKind.Other, $"{this}: nobody has sent anything, so there is nobody to write to. Give the connection the device's host and port.")
            {
                MayHaveLanded = false,
            };
        }
    }

    /// <inheritdoc/>
    protected override ConnectionException? Explain(Exception failure) => Sockets.Explain(failure, this);
}
