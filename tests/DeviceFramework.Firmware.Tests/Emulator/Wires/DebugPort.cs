using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace DeviceFramework.Firmware.Tests;

/// <summary>The board's Wire Protocol UART, as a Linux pseudo-terminal that devfw can open.</summary>
internal sealed class DebugPort : IUartPeer, IDisposable
{
    private const int ReadWriteNoTerminalNonBlockingCloseOnExec = 0x2 | 0x100 | 0x800 | 0x80000;
    private const int Readable = 0x01;
    private const int HungUp = 0x10;

    // The values of B115200 and B921600 in termios.
    private static readonly Dictionary<int, int> BaudRates = new() { [0x1002] = 115_200, [0x1007] = 921_600 };

    private readonly int _master = posix_openpt(ReadWriteNoTerminalNonBlockingCloseOnExec);
    private readonly int[] _settings = new int[32];
    private readonly byte[] _chunk = new byte[4096];
    private readonly Queue<byte> _toBoard = [];
    private readonly List<byte> _toHost = [];
    private long _lastTaken;
    private int _hostBaudRate;

    public DebugPort()
    {
        Assert.SkipWhen(_master < 0, "This system gave no pseudo-terminal.");
        Assert.Equal((0, 0, 0), (grantpt(_master), unlockpt(_master), ptsname_r(_master, _chunk, _chunk.Length)));
        Name = Encoding.ASCII.GetString(_chunk).TrimEnd('\0');

        // Raw, or the terminal would echo the board's bytes back to it. Once its port has been closed, it reports when nobody has it open.
        Assert.Equal(0, tcgetattr(_master, _settings));
        cfmakeraw(_settings);
        Assert.Equal(0, tcsetattr(_master, 0, _settings));
        Assert.Equal(0, close(open(Encoding.ASCII.GetBytes(Name + '\0'), ReadWriteNoTerminalNonBlockingCloseOnExec)));
    }

    public string Name { get; }

    public void Receive(byte value, UartFormat format, long now) => _toHost.Add(format.Across(value, _hostBaudRate));

    public long NextArrival(UartFormat format, long now) => _toBoard.Count == 0 ? Peripheral.Never : _lastTaken + format.ByteNanoseconds;

    public byte Take(UartFormat format, long now)
    {
        _lastTaken = now;
        return format.Across(_toBoard.Dequeue(), _hostBaudRate);
    }

    /// <inheritdoc cref="Machine.IHost.Poll"/>
    public long Poll(long nanoseconds)
    {
        long start = Stopwatch.GetTimestamp();
        bool isOpen = (Await(0) & HungUp) == 0;
        if (isOpen && _toHost.Count > 0)
        {
            // What does not fit is lost, as in a USB adapter that nobody reads.
            _ = write(_master, [.. _toHost], _toHost.Count);
        }

        _toHost.Clear();
        if (!isOpen)
        {
            _ = nanosleep([0, nanoseconds], 0);
        }
        else if ((Await(nanoseconds) & Readable) != 0)
        {
            foreach (byte value in _chunk.AsSpan(0, (int)Math.Max(0, read(_master, _chunk, _chunk.Length))))
            {
                _toBoard.Enqueue(value);
            }
        }

        _ = tcgetattr(_master, _settings);
        _hostBaudRate = BaudRates.GetValueOrDefault(_settings[2] & 0x100F);
        return (long)Stopwatch.GetElapsedTime(start).TotalNanoseconds;
    }

    public void Dispose() => Assert.Equal(0, close(_master));

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int grantpt(int descriptor);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern int ptsname_r(int descriptor, byte[] name, nint length);

    [DllImport("libc")]
    private static extern int tcgetattr(int descriptor, [Out] int[] termios);

    [DllImport("libc")]
    private static extern int tcsetattr(int descriptor, int when, int[] termios);

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] int[] termios);

    [DllImport("libc")]
    private static extern int ppoll([In, Out] int[] descriptors, nuint count, long[] timeout, nint signals);

    [DllImport("libc")]
    private static extern int nanosleep(long[] time, nint left);

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern nint read(int descriptor, [Out] byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int descriptor, byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern int close(int descriptor);

    // struct pollfd { int fd; short events; short revents; }
    private int Await(long nanoseconds)
    {
        int[] descriptor = [_master, Readable];
        _ = ppoll(descriptor, 1, [0, nanoseconds], 0);
        return descriptor[1] >> 16;
    }
}
