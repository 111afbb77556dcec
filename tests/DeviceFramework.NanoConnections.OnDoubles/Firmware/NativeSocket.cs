using System.Net;
using System.Net.Sockets;

namespace DeviceFramework.NanoConnections;

/// <summary>One lwIP socket, as the firmware's NativeSocket shows it.</summary>
public sealed class NativeSocket(BoardDouble board, bool isTcp) : INativeSocket
{
    private const int KeepAliveInterval = 4;
    private const int Hour = 3_600_000;

    private readonly Queue<(byte[] Bytes, EndPoint Sender)> _datagrams = [];
    private readonly List<byte> _received = [];
    private IStreamConnection _peer;
    private bool _isRefused;
    private bool _hasEnded;
    private bool _isClosed;

    public int LocalPort { get; private set; }

    public string Remote { get; private set; }

    /// <summary>Each as "level/name=value".</summary>
    public List<string> Options { get; } = [];

    public List<(string To, byte[] Bytes)> SentDatagrams { get; } = [];

    /// <summary>The peer has reset the link.</summary>
    public bool IsReset { get; set; }

    /// <summary>The peer takes no more data.</summary>
    public bool IsWindowFull { get; set; }

    /// <summary>The firmware reports the code that an earlier call left. After a connect, that is "would block".</summary>
    internal static SocketException StaleError() => new(SocketError.WouldBlock);

    public void Deliver(byte[] datagram, string address, int port)
    {
        IPEndPoint sender = NativeNetwork.EndPoint(address, port);
        if (Remote == null || Remote == sender.ToString())
        {
            _datagrams.Enqueue((datagram, sender));
        }
    }

    public void SetOption(SocketOptionLevel level, SocketOptionName name, int value)
    {
        // LWIP_TCP_KEEPALIVE is an option, which ESP32 firmware has.
        if ((int)name == KeepAliveInterval && !board.IsEsp32)
        {
            throw StaleError();
        }

        Options.Add($"{(int)level}/{(int)name}={value}");
    }

    public void Bind(IPEndPoint local) =>
        LocalPort = local.Port != 0 && board.Network.Sockets.Exists(other => other.LocalPort == local.Port) ? throw StaleError() : local.Port;

    public void BeginConnect(IPEndPoint remote)
    {
        Remote = remote.ToString();
        if (isTcp && board.Network.IsUp && board.Network.Servers.TryGetValue(Remote, out Func<IStreamConnection> accept))
        {
            _peer = accept();
            _isRefused = _peer == null;
        }
    }

    public bool Poll(int microseconds, SelectMode mode)
    {
        board.SpendCall();
        Func<bool> isReady = mode == SelectMode.SelectRead ? IsReadable : IsWriteable;
        if (microseconds < 0 && !isReady())
        {
            board.RunOtherThreads();
        }

        return Wait(microseconds < 0 ? -1 : microseconds / 1000, isReady);
    }

    public void Send(byte[] buffer, int offset, int size, int timeoutMilliseconds, EndPoint remote)
    {
        if (!Wait(timeoutMilliseconds, IsWriteable))
        {
            throw new SocketException(SocketError.TimedOut);
        }

        if (!isTcp)
        {
            SentDatagrams.Add((remote?.ToString() ?? Remote, buffer[offset..(offset + size)]));
        }
        else if (!_hasEnded)
        {
            Pass(() => _peer.Write(buffer, offset, size));
        }
    }

    public int Receive(byte[] buffer, int offset, int size, SocketFlags flags, int timeoutMilliseconds, out EndPoint sender)
    {
        // The socket's own error may still be its connect's "in progress", and then a reset passes for "would block".
        if (!Wait(timeoutMilliseconds, () => IsReadable() && !IsReset))
        {
            throw new SocketException(SocketError.TimedOut);
        }

        sender = null;
        if (!isTcp)
        {
            (byte[] datagram, sender) = _datagrams.Dequeue();
            int kept = Math.Min(size, datagram.Length);
            Array.Copy(datagram, 0, buffer, offset, kept);
            return kept;
        }

        int read = Math.Min(size, _received.Count);
        _received.CopyTo(0, buffer, offset, read);
        _received.RemoveRange(0, flags == SocketFlags.Peek ? 0 : read);
        return read;
    }

    public void Close()
    {
        _isClosed = true;
        board.Network.Sockets.Remove(this);
    }

    private bool Wait(int milliseconds, Func<bool> isReady)
    {
        if (milliseconds != 0 && !isReady())
        {
            board.Sleep(milliseconds < 0 ? Hour : milliseconds, isReady, looksOften: milliseconds is > 0 and < 60_000);
        }

        if (milliseconds < 0 && !isReady())
        {
            board.Harm("A socket waited for ever.");
        }

        return isReady();
    }

    private bool IsWriteable()
    {
        if (_isClosed || _isRefused || IsReset || !board.Network.IsUp)
        {
            throw StaleError();
        }

        return !isTcp || (_peer != null && !IsWindowFull);
    }

    private bool IsReadable()
    {
        if (_isClosed || !board.Network.IsUp)
        {
            throw StaleError();
        }

        if (_peer != null && _received.Count == 0 && !_hasEnded && !IsReset)
        {
            byte[] chunk = new byte[536];
            Pass(() => _received.AddRange(chunk[.._peer.Read(chunk, 0, chunk.Length, 0)]));
        }

        return _datagrams.Count > 0 || _received.Count > 0 || _hasEnded || IsReset;
    }

    // The far end is a simulated stream. The end of its input is a close, and any other failure a reset.
    private void Pass(Action transfer)
    {
        try
        {
            transfer();
        }
        catch (ConnectionException error)
        {
            _hasEnded = error.Message.Contains("has ended", StringComparison.Ordinal);
            IsReset = !_hasEnded;
        }
    }
}
