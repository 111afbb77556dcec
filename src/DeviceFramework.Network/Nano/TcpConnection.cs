#nullable enable

using System;
using System.Net;
using System.Net.Sockets;

namespace DeviceFramework;

/// <summary>A TCP client, over nanoFramework.System.Net. It connects at the first transfer, so bring the network up before that.</summary>
public sealed class TcpConnection : SocketConnectionBase
{
    private const int KeepAliveMilliseconds = 10_000;

    // lwIP's TCP_KEEPINTVL, in seconds. The firmware passes on the numbers that it does not know.
    private const SocketOptionName KeepAliveInterval = (SocketOptionName)4;

    private readonly byte[] _peeked = new byte[1];
    private readonly string _host;
    private readonly int _port;

    /// <summary>Names the server.</summary>
    /// <param name="host">A host name, or an IPv4 or IPv6 address. The firmware runs no thread while it looks a name up.</param>
    /// <param name="port">Its port.</param>
    public TcpConnection(string host, int port)
    {
        BoardSockets.Check(host, port);
        _host = host;
        _port = port;
    }

    /// <summary>Names the link, as error messages do.</summary>
    public override string ToString() => "TCP " + BoardSockets.Name(_host, _port);

    private protected override Socket OpenSocket()
    {
        IPEndPoint server = BoardSockets.Find(_host, _port, this);
        Socket socket = BoardSockets.Create(server, SocketType.Stream, this);
        SetOptions(socket);

        Exception? failure = null;
        var deadline = new ConnectDeadline(socket, TimeoutMilliseconds);
        try
        {
            socket.Connect(server);
        }
        catch (Exception error)
        {
            failure = error;
        }

        if (!deadline.End())
        {
            string cause = "no answer in " + TimeoutMilliseconds + " ms. Check the address, and that the host is up.";
            throw BoardSockets.NotOpened(this, ConnectionErrorKind.Timeout, cause, failure);
        }

        if (failure != null)
        {
            socket.Close();
            const string Cause = "refused or unreachable. Check the port, that the server is running, and that the network is up.";
            throw BoardSockets.NotOpened(this, ConnectionErrorKind.Disconnected, Cause, failure);
        }

        return socket;
    }

    private protected override int ReadSocket(Socket socket, byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (!WaitForInput(socket, timeoutMilliseconds))
        {
            return 0;
        }

        int read = socket.Receive(buffer, offset, count, SocketFlags.None);
        return read == 0 ? EndOfInput : read;
    }

    private protected override void WriteSocket(Socket socket, byte[] buffer, int offset, int count)
    {
        // The first send to a peer that has closed would seem to succeed.
        if (HasPeerClosed(socket))
        {
            throw Failure(ConnectionErrorKind.Disconnected, "the other end is closed.", mayHaveLanded: false);
        }

        // The firmware sends all of it, or throws.
        socket.Send(buffer, offset, count, SocketFlags.None);
    }

    // Requests are a few bytes each, and a peer that lost power never says goodbye.
    private static void SetOptions(Socket socket)
    {
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.NoDelay, 1);
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, 1);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.KeepAlive, KeepAliveMilliseconds);
            socket.SetSocketOption(SocketOptionLevel.Tcp, KeepAliveInterval, 1);
        }
        catch (SocketException)
        {
            // Firmware that was built without LWIP_TCP_KEEPALIVE refuses the last one, and probes at its own pace.
        }
    }

    // Socket.Available needs an option that firmware may be built without, so we peek.
    private bool HasPeerClosed(Socket socket)
    {
        try
        {
            return WaitForInput(socket, 0) && socket.Receive(_peeked, 0, 1, SocketFlags.Peek) == 0;
        }
        catch (SocketException)
        {
            // Another thread has just read the bytes. Or the link is broken, and then sending fails too.
            return false;
        }
    }
}
