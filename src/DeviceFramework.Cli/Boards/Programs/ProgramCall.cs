namespace DeviceFramework.Cli.Boards;

/// <summary>A program and its arguments. They reach it as a list: no shell reads them.</summary>
internal sealed record ProgramCall(string Program, IReadOnlyList<string> Arguments)
{
    public string Name => Path.GetFileNameWithoutExtension(Program);

    /// <summary>The call as one would type it: in PowerShell on Windows, elsewhere in a POSIX shell.</summary>
    public string Display(bool windows)
    {
        string line = string.Join(' ', Arguments.Prepend(Program).Select(Quote));
        return windows && line.StartsWith('\'') ? $"& {line}" : line;

        string Quote(string word) =>
            word.Length > 0 && word.All(character => char.IsAsciiLetterOrDigit(character) || (windows ? @"-_./:=\" : "-_./:=+").Contains(character))
                ? word
                : $"'{word.Replace("'", windows ? "''" : @"'\''", StringComparison.Ordinal)}'";
    }
}

internal interface IProgramRunner
{
    /// <summary>Runs a program to its end and returns its exit code. Cancelling ends it and its children.</summary>
    /// <param name="call">What to run.</param>
    /// <param name="onLine">Takes the lines of both output streams as they come, one at a time.</param>
    /// <param name="cancellation">Stops the program.</param>
    Task<int> RunAsync(ProgramCall call, Action<TextLine> onLine, CancellationToken cancellation);
}
