using System.CommandLine;
using DeviceFramework.Recording;

namespace DeviceFramework.Cli;

internal sealed class VcdCommand : Command
{
    private readonly Argument<string> _recording = new("RECORDING") { Description = "A file that 'devfw read --record' or a recording connection made." };

    public VcdCommand(Terminal terminal)
        : base("vcd", "Print a recording as a Value Change Dump, for PulseView or GTKWave.")
    {
        Add(_recording);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed.GetRequiredValue(_recording), terminal), cancellation).WaitAsync(cancellation));
    }

    private static void Run(string path, Terminal terminal)
    {
        using RecordingReader recording = RecordingFile.Open(path);
        long drawn;
        using (var output = new BatchingWriter(terminal.Out))
        {
            drawn = VcdExport.Write(recording, output);
        }

        terminal.Note($"Drew {drawn} {(drawn == 1 ? "transfer" : "transfers")}.");
    }
}
