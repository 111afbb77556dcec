using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace DeviceFramework.Cli;

/// <summary>The reader of standard output has gone, as <c>head</c> does when it has enough.</summary>
internal sealed class OutputClosedException() : Exception("Standard output is closed.");

/// <summary>Standard output that reports a closed pipe. Console's own stream hides it, so an endless command would never end.</summary>
internal sealed class RedirectedOutput(SafeFileHandle handle) : FileStream(handle, FileAccess.Write, bufferSize: 0)
{
    private const int UnixHandle = 1;
    private const int WindowsHandle = -11;

    public static Stream Open()
    {
        nint handle = OperatingSystem.IsWindows() ? GetStdHandle(WindowsHandle) : UnixHandle;
        var output = new RedirectedOutput(new SafeFileHandle(handle, ownsHandle: false));

        // In a file, FileStream keeps an offset of its own and would overwrite what 2>&1 puts there.
        return output.CanSeek ? Console.OpenStandardOutput() : output;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            base.Write(buffer, offset, count);
        }
        catch (IOException)
        {
            throw new OutputClosedException();
        }
    }

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int which);
}
