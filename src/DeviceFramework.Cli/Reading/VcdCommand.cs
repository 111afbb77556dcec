using System.CommandLine;
using DeviceFramework.Recording;

namespace DeviceFramework.Cli;

internal sealed class VcdCommand : Command
{
    private readonly Argument<string> _recording = new("RECORDING") { Description = "A file that 'devfw read --record' or a recording connection made." };

    public VcdCommand(Terminal terminal)
        : base("vcd", "Prints a recording as a Value Change Dump, for PulseView or GTKWave.")
    {
        Add(_recording);
        SetAction(parsed =>
        {
            using var recording = RecordingReader.Open(parsed.GetRequiredValue(_recording));
            terminal.Note($"Drew {VcdExport.Write(recording, terminal.Out)} transfers.");
        });
    }
}
