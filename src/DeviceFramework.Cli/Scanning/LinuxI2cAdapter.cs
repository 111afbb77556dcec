using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace DeviceFramework.Cli;

/// <summary>Sends an address alone, which System.Device.I2c cannot: it would read a byte, and a read can pop a FIFO or clear a flag.</summary>
internal sealed class LinuxI2cAdapter : IDisposable
{
    // <linux/i2c-dev.h>, <linux/i2c.h> and <errno.h>.
    private const int SetAddress = 0x0703;
    private const int GetFunctions = 0x0705;
    private const int SmbusTransfer = 0x0720;
    private const int CanQuickWrite = 0x00010000;
    private const int Busy = 16;
    private const int TimedOut = 110;

    private readonly string _path;
    private readonly SafeFileHandle _file;

    public LinuxI2cAdapter(string path)
    {
        _path = path;
        try
        {
            _file = OperatingSystem.IsLinux() ? File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite) : throw new NotSupportedException("Scanning a bus needs Linux.");
        }
        catch (FileNotFoundException failure)
        {
            throw new IOException($"{path} does not exist. Turn the bus on, or pick one that 'ls /dev/i2c*' lists.", failure);
        }
        catch (UnauthorizedAccessException failure)
        {
            throw new IOException($"Permission to open {path} was denied. Join the group i2c, then log in again.", failure);
        }

        nint[] functions = [0];
        if (Control(_file, GetFunctions, functions) < 0 || (functions[0] & CanQuickWrite) == 0)
        {
            _file.Dispose();
            throw new NotSupportedException($"{path} cannot send an address alone, and any other probe could change a chip's state. 'i2cdetect -r' takes that risk.");
        }
    }

    public ProbeResult Probe(int address)
    {
        if (Control(_file, SetAddress, address) < 0)
        {
            return Marshal.GetLastPInvokeError() == Busy ? ProbeResult.UsedByKernel : throw new IOException($"{_path}: {Marshal.GetLastPInvokeErrorMessage()}.");
        }

        // An i2c_smbus_ioctl_data of zeros is a quick write. Adapters report a refusal with several different errors.
        return Control(_file, SmbusTransfer, new nint[3]) >= 0 ? ProbeResult.Present
            : Marshal.GetLastPInvokeError() is TimedOut or Busy ? throw new IOException($"{_path}: the bus is stuck. Check that nothing holds SDA or SCL low.")
            : ProbeResult.Absent;
    }

    public void Dispose() => _file.Dispose();

    [DllImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static extern int Control(SafeFileHandle file, nuint request, nint argument);

    [DllImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static extern int Control(SafeFileHandle file, nuint request, [In, Out] nint[] argument);
}
