#nullable enable

using System;
using System.Net;
using System.Net.Sockets;

namespace DeviceFramework;

/// <summary>UDP as a stream, over nanoFramework.System.Net. Each write is one datagram; what a read leaves of a datagram serves the next read.</summary>
public sealed class UdpConnection : SocketConnectionBase
{
    private const int LongestDatagram = 65_507;

    private readonly string? _host;
    private readonly int _port;
    private readonly int _localPort;
    private readonly IPEndPoint? _listenOn;
    private readonly int _receiveBufferBytes = 1472;
    private byte[]? _datagram;
    private EndPoint? _sender;
    private int _unreadFrom;
    private int _unread;

    /// <summary>Talks to one peer, and hears no other. The socket opens at the first transfer.</summary>
    /// <param name="host">A host name, or an IPv4 or IPv6 address. The firmware runs no thread while it looks a name up.</param>
    /// <param name="port">Its port.</param>
    /// <param name="localPort">The port that the peer sends to, if that is fixed.</param>
    public UdpConnection(string host, int port, int localPort = 0)
    {
        BoardSockets.Check(host, port);
        _host = host;
        _port = port;
        _localPort = localPort is >= 0 and <= BoardSockets.MaxPort ? localPort : throw new ArgumentOutOfRangeException(nameof(localPort));
    }

    /// <summary>Listens for a device that sends unasked, from the first transfer on. It hears anyone, and writes to the last sender.</summary>
    /// <param name="local">The address and port to listen on.</param>
    public UdpConnection(IPEndPoint local)
    {
        _listenOn = local ?? throw new ArgumentNullException(nameof(local));

        // A board's IPEndPoint takes any number.
        _localPort = local.Port is >= 0 and <= BoardSockets.MaxPort ? local.Port : throw new ArgumentOutOfRangeException(nameof(local));
    }

    /// <summary>The longest datagram that can be received: 1,472 bytes, which fill an Ethernet frame, unless set. A longer one fails the read.</summary>
    public int ReceiveBufferBytes
    {
        get => _receiveBufferBytes;
        init => _receiveBufferBytes = value is > 0 and <= LongestDatagram ? value : throw new ArgumentOutOfRangeException(nameof(ReceiveBufferBytes));
    }

    /// <summary>Names the link, as error messages do.</summary>
    public override string ToString() => _host == null ? "UDP listener " + _listenOn : "UDP " + BoardSockets.Name(_host, _port);

    private protected override Socket OpenSocket()
    {
        _unread = 0;
        IPEndPoint? peer = _host == null ? null : BoardSockets.Find(_host, _port, this);
        IPEndPoint local = _listenOn ?? new IPEndPoint(peer!.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any, _localPort);
        Socket socket = BoardSockets.Create(local, SocketType.Dgram, this);
        bool isBound = false;
        try
        {
            socket.Bind(local);
            isBound = true;
            if (peer != null)
            {
                socket.Connect(peer);
            }

            return socket;
        }
        catch (SocketException error)
        {
            socket.Close();
            throw isBound
                ? BoardSockets.NotOpened(this, ConnectionErrorKind.Disconnected, "unreachable. Check that the network is up.", error)
                : BoardSockets.NotOpened(this, ConnectionErrorKind.Other, "the local port is in use. Dispose the connection that has it, or pick another.", error);
        }
    }

    private protected override int ReadSocket(Socket socket, byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (_unread == 0)
        {
            ReceiveDatagram(socket, timeoutMilliseconds);
        }

        int read = count < _unread ? count : _unread;
        if (read > 0)
        {
            Array.Copy(_datagram!, _unreadFrom, buffer, offset, read);
            _unreadFrom += read;
            _unread -= read;
        }

        return read;
    }

    private protected override void WriteSocket(Socket socket, byte[] buffer, int offset, int count)
    {
        if (count > LongestDatagram)
        {
            throw Failure(ConnectionErrorKind.Other, "the write is too long for one datagram.", mayHaveLanded: false);
        }

        if (_host != null)
        {
            socket.Send(buffer, offset, count, SocketFlags.None);
        }
        else if (_sender != null)
        {
            socket.SendTo(buffer, offset, count, SocketFlags.None, _sender);
        }
        else
        {
            const string Cause = "nobody has sent anything, so there is nobody to write to. Give the connection the device's host and port.";
            throw Failure(ConnectionErrorKind.Other, Cause, mayHaveLanded: false);
        }
    }

    // A datagram with no bytes does not end the wait.
    private void ReceiveDatagram(Socket socket, int timeoutMilliseconds)
    {
        SteadyWallClock? clock = null;
        long start = 0;
        if (timeoutMilliseconds > 0)
        {
            clock = new SteadyWallClock();
            start = clock.Milliseconds;
        }

        for (long left = timeoutMilliseconds; left >= 0 && WaitForInput(socket, (int)left);)
        {
            _unreadFrom = 0;
            _unread = TakeDatagram(socket);
            if (_unread > 0 || clock == null)
            {
                return;
            }

            left = timeoutMilliseconds - (clock.Milliseconds - start);
        }
    }

    private int TakeDatagram(Socket socket)
    {
        // The firmware cuts a datagram to the buffer with no error. One spare byte shows that it did.
        byte[] datagram = _datagram ??= new byte[_receiveBufferBytes + 1];
        int length;
        if (_listenOn == null)
        {
            length = socket.Receive(datagram, 0, datagram.Length, SocketFlags.None);
        }
        else
        {
            EndPoint sender = _listenOn;
            length = socket.ReceiveFrom(datagram, 0, datagram.Length, SocketFlags.None, ref sender);
            _sender = sender;
        }

        if (length > _receiveBufferBytes)
        {
            string cause = "a datagram of over " + _receiveBufferBytes + " bytes was dropped. Set ReceiveBufferBytes higher.";
            throw Failure(ConnectionErrorKind.Other, cause, mayHaveLanded: true);
        }

        return length;
    }
}
