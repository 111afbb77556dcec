namespace DeviceFramework.Captures;

/// <summary>A capture is unreadable or ambiguous, or lacks what was asked of it. The message names the file, the line and the cause.</summary>
public sealed class CaptureException : IOException
{
    internal CaptureException(string message, long line, Exception? innerException)
        : base(message, innerException)
    {
        Line = line;
    }

    /// <summary>The line, from 1, or 0 if no one line is at fault.</summary>
    public long Line { get; }
}
