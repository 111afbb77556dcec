using System.Runtime.InteropServices;
using System.Text;

namespace DeviceFramework.Connections.Tests;

/// <summary>A pseudo-terminal, reached through a link that keeps its name as one under /dev/serial/by-id does.</summary>
internal sealed class PtyPeer : Peer
{
    private const int ReadWriteNoTerminalCloseOnExec = 0x2 | 0x100 | 0x80000;

    private readonly TemporaryFolder _folder;
    private int _master = -1;

    public PtyPeer()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists("/dev/ptmx"), "This system has no Linux pseudo-terminals.");
        _folder = new TemporaryFolder();
        Start();
    }

    public string PortName => _folder.PathOf("port");

    /// <summary>The Bnnn constant of the line's speed, from termios.c_cflag.</summary>
    public int SpeedCode
    {
        get
        {
            int[] termios = new int[32];
            Assert.Equal(0, tcgetattr(_master, termios));
            return termios[2] & 0x100F;
        }
    }

    public override StreamConnectionBase Connect(int timeoutMilliseconds = Patience) => new SerialConnection(PortName) { TimeoutMilliseconds = timeoutMilliseconds };

    public override void Send(ReadOnlySpan<byte> bytes) => Assert.Equal(bytes.Length, write(_master, bytes.ToArray(), bytes.Length));

    public override void Start()
    {
        _master = posix_openpt(ReadWriteNoTerminalCloseOnExec);
        Assert.SkipWhen(_master < 0, "This system gave no pseudo-terminal.");
        byte[] name = new byte[128];
        Assert.Equal((0, 0, 0), (grantpt(_master), unlockpt(_master), ptsname_r(_master, name, name.Length)));
        File.CreateSymbolicLink(PortName, Encoding.ASCII.GetString(name).TrimEnd('\0'));
    }

    public override void Stop()
    {
        // The link goes first: the terminal's number may next be someone else's.
        File.Delete(PortName);
        if (_master >= 0)
        {
            Assert.Equal(0, close(_master));
            _master = -1;
        }
    }

    public override void Dispose()
    {
        Stop();
        _folder.Dispose();
    }

    /// <summary>Gives what has arrived, or nothing after a while.</summary>
    public int ReceiveWithin(Span<byte> buffer, int milliseconds)
    {
        // struct pollfd { int fd; short events; short revents; }, asking for POLLIN. A signal can interrupt the wait.
        int ready;
        while ((ready = poll([_master, 1], 1, milliseconds)) < 0)
        {
        }

        byte[] bytes = new byte[buffer.Length];
        int count = ready == 1 ? (int)read(_master, bytes, bytes.Length) : 0;
        bytes.CopyTo(buffer);
        return count;
    }

    protected override int ReceiveSome(Span<byte> buffer) => ReceiveWithin(buffer, Patience);

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int grantpt(int descriptor);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern int ptsname_r(int descriptor, byte[] name, nint length);

    [DllImport("libc")]
    private static extern int tcgetattr(int descriptor, int[] termios);

    [DllImport("libc")]
    private static extern int poll(int[] descriptors, nuint count, int milliseconds);

    [DllImport("libc")]
    private static extern nint read(int descriptor, byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int descriptor, byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern int close(int descriptor);
}
