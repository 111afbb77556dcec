// A double of the managed half of the sockets in nanoFramework.System.Net 1.11.60, as far as they are used.
namespace System.Net.Sockets;

public enum AddressFamily { InterNetwork = 2, InterNetworkV6 = 23 }

public enum SocketType { Stream = 1, Dgram = 2 }

public enum ProtocolType { Tcp = 6, Udp = 17 }

public enum SelectMode { SelectRead, SelectWrite }

#pragma warning disable CA1711 // The package's name.
public enum SocketFlags { None = 0, Peek = 2 }
#pragma warning restore CA1711

public enum SocketOptionLevel { Tcp = 6, Socket = 0xFFFF }

public enum SocketOptionName { NoDelay = 1, KeepAlive = 8 }

public enum SocketError { InvalidArgument = 10022, WouldBlock = 10035, TimedOut = 10060 }

/// <summary>The half that is in the firmware.</summary>
public interface INativeNetwork
{
    IPAddress LookUp(string host);

    INativeSocket Create(SocketType type);
}

/// <summary>One socket in the firmware. A time-out of -1 never ends.</summary>
public interface INativeSocket
{
    void SetOption(SocketOptionLevel level, SocketOptionName name, int value);

    void Bind(IPEndPoint local);

    void BeginConnect(IPEndPoint remote);

    bool Poll(int microseconds, SelectMode mode);

    void Send(byte[] buffer, int offset, int size, int timeoutMilliseconds, EndPoint remote);

    int Receive(byte[] buffer, int offset, int size, SocketFlags flags, int timeoutMilliseconds, out EndPoint sender);

    void Close();
}

public sealed class SocketException(SocketError errorCode) : Exception
{
    public int ErrorCode => (int)errorCode;
}

public sealed class Socket
{
    private INativeSocket _native;

    public Socket(AddressFamily addressFamily, SocketType socketType, ProtocolType protocolType)
    {
        _ = addressFamily;
        bool isMatch = (socketType == SocketType.Stream) == (protocolType == ProtocolType.Tcp);
        _native = isMatch ? Native.Create(socketType) : throw new SocketException(SocketError.InvalidArgument);
    }

    public static INativeNetwork Native { get; set; }

    public int SendTimeout { get; set; } = -1;

    public int ReceiveTimeout { get; set; } = -1;

    private INativeSocket Open => _native ?? throw new ObjectDisposedException(nameof(Socket));

    public void SetSocketOption(SocketOptionLevel optionLevel, SocketOptionName optionName, int optionValue) => Open.SetOption(optionLevel, optionName, optionValue);

    public void Bind(EndPoint localEP) => Open.Bind((IPEndPoint)localEP);

    public void Connect(EndPoint remoteEP)
    {
        Open.BeginConnect((IPEndPoint)remoteEP);
        Poll(-1, SelectMode.SelectWrite);
    }

    public bool Poll(int microSeconds, SelectMode mode) => Open.Poll(microSeconds, mode);

    public int Send(byte[] buffer, int offset, int size, SocketFlags socketFlags) => SendTo(buffer, offset, size, socketFlags, null);

    public int SendTo(byte[] buffer, int offset, int size, SocketFlags socketFlags, EndPoint remoteEP)
    {
        _ = socketFlags;
        Open.Send(buffer, offset, size, SendTimeout, remoteEP);
        return size;
    }

    public int Receive(byte[] buffer, int offset, int size, SocketFlags socketFlags) => Open.Receive(buffer, offset, size, socketFlags, ReceiveTimeout, out _);

    public int ReceiveFrom(byte[] buffer, int offset, int size, SocketFlags socketFlags, ref EndPoint remoteEP) =>
        remoteEP == null ? throw new ArgumentNullException(nameof(remoteEP)) : Open.Receive(buffer, offset, size, socketFlags, ReceiveTimeout, out remoteEP);

    public void Close()
    {
        _native?.Close();
        _native = null;
    }
}
