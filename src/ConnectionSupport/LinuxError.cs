using System;
using System.Globalization;
using System.IO;

namespace DeviceFramework;

/// <summary>Recovers errno from System.Device.Gpio, which gives it only as text: "Error 121 (Remote I/O error) …".</summary>
internal static class LinuxError
{
    public const int NotPermitted = 1;
    public const int NoSuchFile = 2;
    public const int InputOutput = 5;
    public const int NoSuchAddress = 6;
    public const int PermissionDenied = 13;
    public const int Busy = 16;
    public const int NoSuchDevice = 19;
    public const int InvalidArgument = 22;
    public const int TooLong = 90;
    public const int ShutDown = 108;
    public const int TimedOut = 110;
    public const int RemoteIO = 121;

    private const string Prefix = "Error ";

    /// <summary>Whether a bus library throws this for a failed transfer, and not for a fault of its caller.</summary>
    public static bool IsBusFailure(Exception error) =>
        error is IOException or TimeoutException or UnauthorizedAccessException or PlatformNotSupportedException;

    /// <summary>The errno, or the nearest one for another library's exception, or 0.</summary>
    public static int Of(Exception error)
    {
        if (error is TimeoutException)
        {
            return TimedOut;
        }

        if (error is UnauthorizedAccessException)
        {
            return PermissionDenied;
        }

        ReadOnlySpan<char> digits = error.Message.StartsWith(Prefix, StringComparison.Ordinal) ? error.Message.AsSpan(Prefix.Length) : [];
        int end = digits.IndexOfAnyExceptInRange('0', '9');
        return int.TryParse(end < 0 ? digits : digits[..end], CultureInfo.InvariantCulture, out int number) ? number : 0;
    }

    /// <summary>Says why a bus's device file did not open and what to do, or returns null if that is not what failed.</summary>
    /// <param name="error">What the library threw.</param>
    /// <param name="name">How messages name the connection.</param>
    /// <param name="bus">"i2c" or "spi": the name of the group and of the Raspberry Pi setting.</param>
    /// <param name="path">The device file.</param>
    public static ConnectionException? ExplainOpening(Exception error, string name, string bus, string path)
    {
        int number = Of(error);
        string? advice = number switch
        {
            NoSuchFile => $"{path} does not exist. Turn the bus on (on a Raspberry Pi: sudo raspi-config nonint do_{bus} 0), "
                + $"or pick one that 'ls /dev/{bus}*' lists. A container needs --device {path}.",
            PermissionDenied or NotPermitted => $"permission to open {path} was denied. Run 'sudo usermod -aG {bus} $USER', then log in again.",
            _ when error is PlatformNotSupportedException => "this system has no such bus of its own. "
                + "Pass the connection a USB adapter's bus or device, such as an FT232H's from Iot.Device.Bindings.",
            _ => null,
        };
        ConnectionErrorKind kind = number == NoSuchFile ? ConnectionErrorKind.Disconnected : ConnectionErrorKind.Other;
        return advice == null ? null : new ConnectionException(kind, $"{name}: {advice}", error) { MayHaveLanded = false };
    }

    /// <summary>Describes the failures that I2C and SPI have in common.</summary>
    public static ConnectionException ExplainTransfer(Exception error, string name) => Of(error) switch
    {
        TimedOut or Busy => new(ConnectionErrorKind.Timeout, $"{name}: the transfer timed out. Check that nothing holds a line low.", error),
        NoSuchDevice or ShutDown => new(ConnectionErrorKind.Disconnected, $"{name}: the adapter is gone.", error),
        _ => new(ConnectionErrorKind.Other, $"{name}: {error.Message}", error),
    };
}
