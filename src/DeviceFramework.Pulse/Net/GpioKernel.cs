using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace DeviceFramework;

/// <summary>The system calls that a GPIO line needs. Each returns minus errno when it fails. Tests override them.</summary>
internal class GpioKernel
{
    private const string Libc = "libc";
    private const int ReadWriteCloseOnExec = 0x80002;
    private const short PollIn = 1;

    /// <summary>CLOCK_MONOTONIC, which stamps a line's edges, and which Stopwatch reads in nanoseconds on Linux.</summary>
    public virtual long Nanoseconds => Stopwatch.GetTimestamp();

    public virtual int Open(string path) => Result(NativeOpen(Encoding.UTF8.GetBytes(path + "\0"), ReadWriteCloseOnExec));

    public virtual int Ioctl(int file, uint request, byte[] argument) => Result(NativeIoctl(file, request, argument));

    /// <summary>Waits until the file can be read. Returns 0 if the time ran out.</summary>
    public virtual int Poll(int file, int timeoutMilliseconds)
    {
        var entry = new PollEntry { File = file, Events = PollIn, ReturnedEvents = 0 };
        return Result(NativePoll(ref entry, 1, timeoutMilliseconds));
    }

    public virtual int Read(int file, byte[] buffer) => Result((int)NativeRead(file, buffer, (nuint)buffer.Length));

    public virtual void Close(int file) => _ = NativeClose(file);

    private static int Result(int result) => result < 0 ? -Marshal.GetLastPInvokeError() : result;

    [DllImport(Libc, EntryPoint = "open", SetLastError = true)]
    private static extern int NativeOpen(byte[] path, int flags);

    [DllImport(Libc, EntryPoint = "ioctl", SetLastError = true)]
    private static extern int NativeIoctl(int file, nuint request, [In, Out] byte[] argument);

    [DllImport(Libc, EntryPoint = "poll", SetLastError = true)]
    private static extern int NativePoll(ref PollEntry entries, nuint count, int timeoutMilliseconds);

    [DllImport(Libc, EntryPoint = "read", SetLastError = true)]
    private static extern nint NativeRead(int file, [Out] byte[] buffer, nuint count);

    [DllImport(Libc, EntryPoint = "close")]
    private static extern int NativeClose(int file);

    private struct PollEntry
    {
        public int File;
        public short Events;
        public short ReturnedEvents;
    }
}
