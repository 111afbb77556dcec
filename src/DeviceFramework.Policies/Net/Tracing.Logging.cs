using System;
using Microsoft.Extensions.Logging;

namespace DeviceFramework;

public sealed partial class Tracing
{
    /// <summary>Logs traffic at the Debug level, and failures and dropped bytes as warnings.</summary>
    public Tracing(ILogger logger)
    {
        ArgumentNullException.ThrowIfNull(logger);
        _write = line => Traffic(logger, line);
        _warn = line => Trouble(logger, line);
    }

    [LoggerMessage(1, LogLevel.Debug, "{Line}")]
    private static partial void Traffic(ILogger logger, string line);

    [LoggerMessage(2, LogLevel.Warning, "{Line}")]
    private static partial void Trouble(ILogger logger, string line);
}
