using System;
using System.IO;
using System.IO.Ports;

namespace DeviceFramework;

/// <summary>Says why a port did not open. On Unix the library reports missing, busy and forbidden alike as "access denied".</summary>
internal static class SerialAdvice
{
    // The inner exception's HResult is errno, and these are the same on Linux and macOS.
    private const int Busy = 16;
    private const int NotATerminal = 25;

    public static ConnectionException ExplainOpening(Exception error, SerialPort port)
    {
        bool missing = OperatingSystem.IsWindows() ? error is FileNotFoundException : !Exists(port.PortName);
        string advice = error switch
        {
            _ when missing => $"there is no such port. Check its cable and its name. {ListPorts()}",
            UnauthorizedAccessException when OperatingSystem.IsWindows() || error.InnerException?.HResult == Busy =>
                "another program has it open. Close that program (a serial monitor, ModemManager or gpsd).",
            UnauthorizedAccessException when error.InnerException?.HResult != NotATerminal =>
                "permission was denied. Run 'sudo usermod -aG dialout $USER', then log in again.",
            _ => $"it is not a serial port, or does not take {port.BaudRate} baud with these settings ({error.GetBaseException().Message.TrimEnd('.')}).",
        };
        return new ConnectionException(missing ? ConnectionErrorKind.Disconnected : ConnectionErrorKind.Other, $"Serial port {port.PortName}: {advice}", error)
        {
            MayHaveLanded = false,
        };
    }

    // A link under /dev/serial can outlive its port.
    private static bool Exists(string path) => Path.Exists(path) && (File.ResolveLinkTarget(path, returnFinalTarget: true)?.Exists ?? true);

    private static string ListPorts()
    {
        string[] names = SerialPort.GetPortNames();
        return names.Length == 0 ? "This machine lists no ports." : $"This machine has {string.Join(", ", names)}.";
    }
}
