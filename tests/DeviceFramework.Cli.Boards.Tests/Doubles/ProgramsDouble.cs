using System.Text;

namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for other programs. Each is a function from its arguments to an exit code, which writes as it goes.</summary>
internal sealed class ProgramsDouble : IProgramRunner
{
    /// <summary>Returned by a program that never ends.</summary>
    public const int Hangs = int.MinValue;

    public Dictionary<string, Func<string[], Action<string>, int>> Installed { get; } = [];

    public List<ProgramCall> Calls { get; } = [];

    public async Task<int> RunAsync(ProgramCall call, Action<TextLine> onLine, CancellationToken cancellation)
    {
        Calls.Add(call);
        var lines = new LineSplitter(onLine);
        int exitCode = Installed[call.Name]([.. call.Arguments], text => lines.Add(Encoding.UTF8.GetBytes(text)));
        lines.Flush();
        if (exitCode == Hangs)
        {
            await Task.Delay(Timeout.Infinite, cancellation);
        }

        return exitCode;
    }
}
