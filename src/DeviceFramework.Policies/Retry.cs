using System;
using System.IO;

namespace DeviceFramework;

/// <summary>
/// Repeats a failed transfer, doubling the wait each time. The aggregate offers it only transfers that are safe to
/// repeat: those that never reached the chip, and those that the driver's traits allow.
/// </summary>
public sealed class Retry
{
    private readonly int _attempts;
    private readonly int _firstDelay;
    private readonly int _maxDelay;

    /// <summary>Sets the bounds.</summary>
    /// <param name="attempts">How often a transfer is tried in all.</param>
    /// <param name="firstDelayMilliseconds">The wait before the second try.</param>
    /// <param name="maxDelayMilliseconds">The longest wait.</param>
    public Retry(int attempts = 3, int firstDelayMilliseconds = 2, int maxDelayMilliseconds = 1000)
    {
        _attempts = Policy.AtLeast(1, attempts, nameof(attempts));
        _firstDelay = Policy.AtLeast(0, firstDelayMilliseconds, nameof(firstDelayMilliseconds));
        _maxDelay = Policy.AtLeast(0, maxDelayMilliseconds, nameof(maxDelayMilliseconds));
    }

    /// <summary>Whether to try again after <paramref name="attempt"/> failures, and how long to wait first.</summary>
    public bool ShouldRetry(Exception error, int attempt, out int delayMilliseconds)
    {
        long delay = (long)_firstDelay << (attempt > 31 ? 31 : attempt - 1);
        delayMilliseconds = delay > _maxDelay ? _maxDelay : (int)delay;

        // A link that is gone stays gone until it is reopened, and any other exception is a bug, not a bad wire.
        return attempt < _attempts && (error is ConnectionException failure
            ? failure.Kind != ConnectionErrorKind.Disconnected
            : error is IOException or TimeoutException);
    }
}
