namespace DeviceFramework.Recording;

/// <summary>The app did not do what the recording holds. It is no IOException, so that no retry takes it for a fault on the bus.</summary>
public sealed class ReplayMismatchException : Exception
{
    private const int LongestShown = 200;

    internal ReplayMismatchException(string name, long lineNumber, string expected, string actual)
        : base(Describe(name, lineNumber, expected, actual))
    {
        LineNumber = lineNumber;
        Expected = expected;
        Actual = actual;
    }

    /// <summary>The line that was not matched; the last event's, if the recording had ended.</summary>
    public long LineNumber { get; }

    /// <summary>The recorded call, as the format writes it.</summary>
    public string Expected { get; }

    /// <summary>The call that was made.</summary>
    public string Actual { get; }

    private static string Describe(string name, long lineNumber, string expected, string actual)
    {
        // A long transfer is shown from just before the first difference.
        int from = Math.Max(expected.Length, actual.Length) <= LongestShown ? 0 : Math.Max(0, expected.AsSpan().CommonPrefixLength(actual) - 40);
        string Show(string call) =>
            (from > 0 ? "..." : "") + (call.Length - from > LongestShown ? string.Concat(call.AsSpan(from, LongestShown), "...") : call[from..]);

        return $"{name}, line {lineNumber}: the replay differs.\n  expected: {Show(expected)}\n  actual:   {Show(actual)}";
    }
}
