using System.Net;
using System.Net.Sockets;

namespace DeviceFramework.NanoConnections;

/// <summary>The board's network, and the hosts on it. No real socket is opened.</summary>
public sealed class NativeNetwork(BoardDouble board) : INativeNetwork
{
    public const int MaxSockets = 10;

    /// <summary>Whether an interface is up.</summary>
    public bool IsUp { get; set; } = true;

    /// <summary>The address that DNS gives for each name.</summary>
    public Dictionary<string, string> Names { get; } = [];

    /// <summary>What answers at each "address:port". It makes the far end of each new link; null refuses. Elsewhere there is silence.</summary>
    public Dictionary<string, Func<IStreamConnection>> Servers { get; } = [];

    public List<NativeSocket> Sockets { get; } = [];

    /// <summary>A test cannot name the type, since .NET has one of the same name.</summary>
    public static IPEndPoint EndPoint(string address, int port) => new(new IPAddress(address), port);

    public IPAddress LookUp(string host)
    {
        if (host.Contains(':', StringComparison.Ordinal))
        {
            board.Harm("The look-up kept only four bytes of an IPv6 address.");
        }

        if (char.IsAsciiDigit(host[0]))
        {
            return new IPAddress(host);
        }

        return IsUp && Names.TryGetValue(host, out string address) ? new IPAddress(address) : throw new SocketException(SocketError.InvalidArgument);
    }

    public INativeSocket Create(SocketType type)
    {
        if (Sockets.Count == MaxSockets)
        {
            throw NativeSocket.StaleError();
        }

        Sockets.Add(new NativeSocket(board, type == SocketType.Stream));
        return Sockets[^1];
    }
}
