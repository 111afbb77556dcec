using System;
using System.Runtime.InteropServices;

namespace DeviceFramework;

/// <summary>One line of Linux's GPIO character device, version 2. The layouts are those of linux/gpio.h.</summary>
/// <remarks>System.Device.Gpio 4.2.0 reads the same events, but does not pass on their timestamps.</remarks>
internal sealed class GpioLine : IDisposable
{
    private const uint GetLineRequest = 0xC250B407;
    private const uint SetConfigRequest = 0xC110B40D;
    private const uint SetValuesRequest = 0xC010B40F;

    private const ulong Input = 1 << 2;
    private const ulong Output = 1 << 3;
    private const ulong BothEdges = (1 << 4) | (1 << 5);
    private const ulong PullUp = 1 << 8;
    private const ulong PullDown = 1 << 9;

    // struct gpio_v2_line_request
    private const int RequestBytes = 592;
    private const int ConsumerAt = 256;
    private const int ConfigAt = 288;
    private const int LineCountAt = 560;
    private const int EventBufferSizeAt = 564;
    private const int FileAt = 588;
    private const int MostBufferedEvents = 1024;

    // struct gpio_v2_line_config, with its first attribute
    private const int ConfigBytes = 272;
    private const int AttributeCountAt = 8;
    private const int AttributeIdAt = 32;
    private const int AttributeValuesAt = 40;
    private const int AttributeMaskAt = 48;
    private const int OutputValuesAttribute = 2;

    // struct gpio_v2_line_values
    private const int ValuesBytes = 16;
    private const int ValuesMaskAt = 8;

    // struct gpio_v2_line_event
    private const int EventBytes = 48;
    private const int EventIdAt = 8;
    private const int EventNumberAt = 20;
    private const int RisingEdge = 1;

    private const int Interrupted = 4;

    private readonly byte[] _values = new byte[ValuesBytes];
    private readonly byte[] _event = new byte[EventBytes];
    private readonly GpioKernel _kernel;
    private readonly string _name;
    private readonly int _file;

    /// <summary>Takes a line.</summary>
    /// <param name="kernel">The system.</param>
    /// <param name="chip">The chip's device file.</param>
    /// <param name="number">The chip's number for the line.</param>
    /// <param name="config">From <see cref="AsInput"/> or <see cref="AsOutput"/>.</param>
    /// <param name="name">How messages name the connection.</param>
    public GpioLine(GpioKernel kernel, string chip, int number, byte[] config, string name)
    {
        _kernel = kernel;
        _name = name;
        Put(_values, ValuesMaskAt, 1UL);

        byte[] request = new byte[RequestBytes];
        Put(request, 0, number);
        "DeviceFramework"u8.CopyTo(request.AsSpan(ConsumerAt));
        config.CopyTo(request, ConfigAt);
        Put(request, LineCountAt, 1);
        Put(request, EventBufferSizeAt, MostBufferedEvents);

        int chipFile = kernel.Open(chip);
        if (chipFile < 0)
        {
            throw NotOpened(-chipFile, chip, number);
        }

        int result = kernel.Ioctl(chipFile, GetLineRequest, request);
        kernel.Close(chipFile);
        _file = result < 0 ? throw NotOpened(-result, chip, number) : BitConverter.ToInt32(request, FileAt);
    }

    /// <summary>The settings of an input that reports both edges, and is pulled to a level.</summary>
    public static byte[] AsInput(bool pulledHigh)
    {
        byte[] config = new byte[ConfigBytes];
        Put(config, 0, Input | BothEdges | (pulledHigh ? PullUp : PullDown));
        return config;
    }

    /// <summary>The settings of an output that starts at a level.</summary>
    public static byte[] AsOutput(bool high)
    {
        byte[] config = new byte[ConfigBytes];
        Put(config, 0, Output);
        Put(config, AttributeCountAt, 1);
        Put(config, AttributeIdAt, OutputValuesAttribute);
        Put(config, AttributeValuesAt, high ? 1UL : 0UL);
        Put(config, AttributeMaskAt, 1UL);
        return config;
    }

    public void Configure(byte[] config) => Check(_kernel.Ioctl(_file, SetConfigRequest, config));

    public void Write(bool high)
    {
        Put(_values, 0, high ? 1UL : 0UL);
        Check(_kernel.Ioctl(_file, SetValuesRequest, _values));
    }

    /// <summary>Takes the oldest edge that the kernel holds, or waits for one until a moment. Returns null if none came.</summary>
    public Edge? ReadEdge(long untilNanoseconds)
    {
        while (true)
        {
            long left = Math.Max(0, untilNanoseconds - _kernel.Nanoseconds);
            int ready = _kernel.Poll(_file, (int)Math.Min((left + 999_999) / 1_000_000, int.MaxValue));
            if (ready == 0)
            {
                return null;
            }

            int result = ready < 0 ? ready : _kernel.Read(_file, _event);
            if (result != -Interrupted)
            {
                Check(result);
                return new Edge(BitConverter.ToInt64(_event), BitConverter.ToInt32(_event, EventIdAt) == RisingEdge, BitConverter.ToUInt32(_event, EventNumberAt));
            }
        }
    }

    public void Dispose() => _kernel.Close(_file);

    private static void Put<T>(byte[] bytes, int at, T value)
        where T : struct => MemoryMarshal.Write(bytes.AsSpan(at), in value);

    private void Check(int result)
    {
        if (result < 0)
        {
            ConnectionErrorKind kind = -result == LinuxError.NoSuchDevice ? ConnectionErrorKind.Disconnected : ConnectionErrorKind.Other;
            throw new ConnectionException(kind, $"{_name}: the kernel reports: {Marshal.GetPInvokeErrorMessage(-result)}.");
        }
    }

    private ConnectionException NotOpened(int error, string chip, int number)
    {
        string cause = error switch
        {
            LinuxError.NoSuchFile => $"{chip} does not exist. Set Chip to one that 'ls /dev/gpiochip*' lists. A container needs --device {chip}.",
            LinuxError.PermissionDenied or LinuxError.NotPermitted => $"permission to open {chip} was denied. Run 'sudo usermod -aG gpio $USER', then log in again.",
            LinuxError.Busy => $"line {number} is in use. 'gpioinfo' shows what has it.",
            _ => $"line {number} of {chip} cannot be taken ({Marshal.GetPInvokeErrorMessage(error)}). It needs Linux 5.10 or later, "
                + "a line that 'gpioinfo' lists for that chip, and interrupts to measure.",
        };
        ConnectionErrorKind kind = error == LinuxError.NoSuchFile ? ConnectionErrorKind.Disconnected : ConnectionErrorKind.Other;
        return new ConnectionException(kind, $"{_name}: {cause}") { MayHaveLanded = false };
    }

    /// <summary>A change of level. The kernel numbers them, so a gap shows that it dropped some.</summary>
    public readonly record struct Edge(long Nanoseconds, bool High, uint Number);
}
