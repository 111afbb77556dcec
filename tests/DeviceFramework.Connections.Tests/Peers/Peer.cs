namespace DeviceFramework.Connections.Tests;

/// <summary>The device's end of a real link, which the test sets up and owns.</summary>
internal abstract class Peer : IDisposable
{
    /// <summary>Long enough for any loaded machine. No passing test waits it out.</summary>
    public const int Patience = 30_000;

    public static Peer Create(string kind) => kind switch
    {
        "serial" => new PtyPeer(),
        "tcp" => new TcpPeer(),
        "udp" => new UdpPeer(),
        "pipe" => new PipePeer(),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>A connection to this peer that has not been opened.</summary>
    public abstract StreamConnectionBase Connect(int timeoutMilliseconds = Patience);

    /// <summary>An open connection, which the peer has heard from and so can send to.</summary>
    public StreamConnectionBase Greet(int timeoutMilliseconds = Patience)
    {
        StreamConnectionBase connection = Connect(timeoutMilliseconds);
        connection.Write([0x55], 0, 1);
        Assert.Equal("55", Receive(1));
        return connection;
    }

    public abstract void Send(ReadOnlySpan<byte> bytes);

    /// <summary>Waits for this many bytes, and gives them in hex.</summary>
    public string Receive(int count)
    {
        byte[] bytes = new byte[count];
        for (int done = 0; done < count;)
        {
            int read = ReceiveSome(bytes.AsSpan(done));
            Assert.True(read > 0, "The connection closed or sent too little.");
            done += read;
        }

        return Hex.Text(bytes);
    }

    /// <summary>Goes away, as an unplugged adapter or a stopped server does.</summary>
    public virtual void Stop() => throw new NotSupportedException();

    /// <summary>Comes back under the same name.</summary>
    public virtual void Start() => throw new NotSupportedException();

    public abstract void Dispose();

    protected abstract int ReceiveSome(Span<byte> buffer);
}
