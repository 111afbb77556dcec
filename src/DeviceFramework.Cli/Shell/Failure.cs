using System.ComponentModel;
using System.Net.Sockets;
using System.Reflection;

namespace DeviceFramework.Cli;

/// <summary>What the process returns.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>The device or the input failed.</summary>
    public const int Failed = 1;

    public const int WrongUsage = 2;
}

/// <summary>The one place where an exception becomes a message and an exit code.</summary>
internal static class Failure
{
    public static int Report(Exception failure, Terminal terminal)
    {
        switch (failure)
        {
            case TargetInvocationException or AggregateException when failure.InnerException is { } cause:
                return Report(cause, terminal);
            case OutputClosedException:
                return ExitCode.Success;
            case UsageException:
                terminal.Fail(failure.Message);
                return ExitCode.WrongUsage;
            case OperationCanceledException:
                terminal.Fail("Interrupted.");
                return ExitCode.Failed;
            default:
                terminal.Fail(IsExpected(failure) ? failure.Message : $"{failure.Message} ({failure.GetType().Name})");
                return ExitCode.Failed;
        }
    }

    private static bool IsExpected(Exception failure) =>
        failure is IOException or InvalidDataException or TimeoutException or UnauthorizedAccessException or FormatException
            or SocketException or Win32Exception or NotSupportedException or InvalidOperationException
        || failure.GetType().Namespace?.StartsWith(nameof(DeviceFramework), StringComparison.Ordinal) == true;
}
