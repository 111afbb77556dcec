#nullable enable

using System;
using System.Net;
using System.Net.Sockets;

namespace DeviceFramework;

/// <summary>Addresses and new sockets, for TCP and UDP on a board.</summary>
internal static class BoardSockets
{
    public const int MaxPort = 65535;

    public static void Check(string host, int port)
    {
        if (host == null || host.Trim().Length == 0)
        {
            throw new ArgumentException("A host's name or address is needed.", nameof(host));
        }

        if (port is <= 0 or > MaxPort)
        {
            throw new ArgumentOutOfRangeException(nameof(port));
        }
    }

    public static string Name(string host, int port) => (IsIPv6(host) ? "[" + host + "]" : host) + ":" + port;

    /// <summary>A time-out that cannot end early. The firmware counts from the last timer tick.</summary>
    public static int WholeTimeout(int milliseconds)
    {
        int tick = BoardFirmware.IsStm32 ? 1 : 10;
        return milliseconds == 0 || milliseconds > int.MaxValue - tick ? milliseconds : milliseconds + tick;
    }

    public static IPEndPoint Find(string host, int port, SocketConnectionBase connection)
    {
        try
        {
            // The firmware's look-up takes an IPv4 address as it is, but keeps only four bytes of an IPv6 one.
            return new IPEndPoint(IsIPv6(host) ? IPAddress.Parse(host) : Dns.GetHostEntry(host).AddressList[0], port);
        }
        catch (Exception error)
        {
            throw NotOpened(connection, ConnectionErrorKind.Disconnected, "the host's name was not found. Check it, and that the network is up.", error);
        }
    }

    public static Socket Create(IPEndPoint endPoint, SocketType type, SocketConnectionBase connection)
    {
        try
        {
            return new Socket(endPoint.AddressFamily, type, type == SocketType.Stream ? ProtocolType.Tcp : ProtocolType.Udp)
            {
                SendTimeout = WholeTimeout(connection.TimeoutMilliseconds),

                // We receive only what Poll has announced. But the firmware can take a reset for "not yet", and would then wait for ever.
                ReceiveTimeout = 1,
            };
        }
        catch (SocketException error)
        {
            throw NotOpened(connection, ConnectionErrorKind.Other, "the firmware has no socket left. Dispose the connections that are not in use.", error);
        }
    }

    public static ConnectionException NotOpened(SocketConnectionBase connection, ConnectionErrorKind kind, string cause, Exception? error) =>
        new(kind, connection + ": " + cause, error) { MayHaveLanded = false };

    private static bool IsIPv6(string host) => host.IndexOf(':') >= 0;
}
