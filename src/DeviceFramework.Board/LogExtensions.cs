using Microsoft.Build.Utilities;

namespace DeviceFramework.Board;

internal static class LogExtensions
{
    /// <summary>Logs an error under a code that docs/boards.md lists.</summary>
    public static void Error(this TaskLoggingHelper log, string code, string message) =>
        log.LogError(null, code, null, null, 0, 0, 0, 0, message);
}
