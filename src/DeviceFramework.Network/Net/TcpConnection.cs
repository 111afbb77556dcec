using System;
using System.Net.Sockets;

namespace DeviceFramework;

/// <summary>A TCP client: a serial server, a gateway or a device with a network port. It connects at the first transfer.</summary>
public sealed class TcpConnection : StreamConnectionBase
{
    private const int KeepAliveSeconds = 10;

    private readonly string _host;
    private readonly int _port;
    private Socket? _socket;

    /// <summary>Names the server.</summary>
    /// <param name="host">A host name, or an IPv4 or IPv6 address.</param>
    /// <param name="port">Its port.</param>
    public TcpConnection(string host, int port)
    {
        Sockets.Check(host, port);
        (_host, _port) = (host, port);
    }

    /// <inheritdoc/>
    public override string ToString() => $"TCP {Sockets.Name(_host, _port)}";

    /// <inheritdoc/>
    protected override void OpenLink() => _socket = Sockets.Open(SocketType.Stream, TimeoutMilliseconds, (socket, deadline) =>
    {
        socket.ConnectAsync(_host, _port, deadline).AsTask().GetAwaiter().GetResult();

        // Requests are a few bytes each, and a peer that lost power never says goodbye.
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, KeepAliveSeconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
    });

    /// <inheritdoc/>
    protected override void CloseLink() => _socket?.Dispose();

    /// <inheritdoc/>
    protected override int ReadLink(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (!Sockets.WaitForInput(_socket!, timeoutMilliseconds))
        {
            return 0;
        }

        int read = _socket!.Receive(buffer.AsSpan(offset, count));
        return read == 0 ? EndOfInput : read;
    }

    /// <inheritdoc/>
    protected override void WriteLink(byte[] buffer, int offset, int count)
    {
        // The first send to a peer that has closed would seem to succeed. The second look rules out bytes that another thread has just read.
        if (Sockets.WaitForInput(_socket!, 0) && _socket!.Available == 0 && Sockets.WaitForInput(_socket, 0) && _socket.Available == 0)
        {
            throw new ConnectionException(ConnectionErrorKind.Disconnected, $"{this}: the other end is closed.") { MayHaveLanded = false };
        }

        for (int sent = 0; sent < count;)
        {
            sent += _socket!.Send(buffer.AsSpan(offset + sent, count - sent));
        }
    }

    /// <inheritdoc/>
    protected override ConnectionException? Explain(Exception failure) => Sockets.Explain(failure, this);
}
