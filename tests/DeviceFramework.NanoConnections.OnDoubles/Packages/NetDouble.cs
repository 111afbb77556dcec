using System.Net.Sockets;

// A double of the addresses in nanoFramework.System.Net 1.11.60, as far as they are used.
namespace System.Net;

public abstract class EndPoint;

public sealed class IPAddress(string text)
{
    public static readonly IPAddress Any = new("0.0.0.0");
    public static readonly IPAddress IPv6Any = new("::");

    public AddressFamily AddressFamily => text.IndexOf(':') < 0 ? AddressFamily.InterNetwork : AddressFamily.InterNetworkV6;

    public static IPAddress Parse(string ipString) => new(ipString);

    public override string ToString() => text;
}

public sealed class IPEndPoint(IPAddress address, int port) : EndPoint
{
    public AddressFamily AddressFamily => address.AddressFamily;

    public int Port => port;

    public override string ToString() => address + ":" + port;
}

public sealed class IPHostEntry(IPAddress address)
{
    public IPAddress[] AddressList => [address];
}

public static class Dns
{
    public static IPHostEntry GetHostEntry(string hostNameOrAddress) => new(Socket.Native.LookUp(hostNameOrAddress));
}
