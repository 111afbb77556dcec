using System;
using System.Net;
using System.Net.Sockets;
using System.Threading;

namespace DeviceFramework;

/// <summary>What TCP and UDP have in common.</summary>
internal static class Sockets
{
    public static void Check(string host, int port)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(host);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(port);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(port, IPEndPoint.MaxPort);
    }

    public static string Name(string host, int port) => host.Contains(':', StringComparison.Ordinal) ? $"[{host}]:{port}" : $"{host}:{port}";

    /// <summary>Makes a socket and sets it up within the time, or disposes it.</summary>
    public static Socket Open(SocketType type, int timeoutMilliseconds, Action<Socket, CancellationToken> setUp)
    {
        var socket = new Socket(type, type == SocketType.Stream ? ProtocolType.Tcp : ProtocolType.Udp);
        try
        {
            using var deadline = new CancellationTokenSource(timeoutMilliseconds);
            socket.SendTimeout = timeoutMilliseconds;
            setUp(socket, deadline.Token);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public static bool WaitForInput(Socket socket, int timeoutMilliseconds) => socket.Poll(timeoutMilliseconds * 1000, SelectMode.SelectRead);

    public static ConnectionException? Explain(Exception error, StreamConnectionBase connection)
    {
        (ConnectionErrorKind kind, string? cause) = error switch
        {
            OperationCanceledException => (ConnectionErrorKind.Timeout, $"no answer in {connection.TimeoutMilliseconds} ms. Check the address, and that the host is up."),
            ObjectDisposedException => (ConnectionErrorKind.Disconnected, "the socket is closed."),
            SocketException failure => Explain(failure),
            _ => default,
        };
        return cause == null ? null : new ConnectionException(kind, $"{connection}: {cause}", error);
    }

    private static (ConnectionErrorKind, string) Explain(SocketException error) => error.SocketErrorCode switch
    {
        SocketError.TimedOut or SocketError.WouldBlock => (ConnectionErrorKind.Timeout, "timed out; the other end is not taking data."),
        SocketError.ConnectionRefused => (ConnectionErrorKind.Disconnected, "refused. Check the port, and that the server is running."),
        SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain => (ConnectionErrorKind.Disconnected, "the host's name was not found."),
        SocketError.AddressAlreadyInUse => (ConnectionErrorKind.Other, "the local port is in use. Stop the program that has it, or pick another."),
        SocketError.AccessDenied => (ConnectionErrorKind.Other, "permission was denied. Check the firewall; a local port below 1024 needs privileges."),
        SocketError.MessageSize => (ConnectionErrorKind.Other, "the write is too long for one datagram."),
        _ => (ConnectionErrorKind.Disconnected, error.Message.TrimEnd('.') + "."),
    };
}
