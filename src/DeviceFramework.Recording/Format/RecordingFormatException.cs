namespace DeviceFramework.Recording;

/// <summary>A file is not a recording that can be used. The message names the file and the line.</summary>
public sealed class RecordingFormatException : FormatException
{
    internal RecordingFormatException(string name, long lineNumber, string problem)
        : base($"{name}, line {lineNumber}: {problem}") => LineNumber = lineNumber;

    /// <summary>The line at fault, from 1.</summary>
    public long LineNumber { get; }
}
