using System.Text.RegularExpressions;
using DeviceFramework.Recording;

namespace DeviceFramework.Cli;

/// <summary>
/// The file of <c>--record</c>. It is made when the device first sends something, so that a wrong port or a loose wire
/// neither replaces an earlier recording nor leaves one that is in the way of the next try.
/// </summary>
internal sealed partial class RecordingFile(string path, Action<string> note) : StringWriter
{
    private StreamWriter? _file;
    private bool _isClosed;

    /// <summary>Opens a recording to read it.</summary>
    public static RecordingReader Open(string path) =>
        path == "" ? throw new UsageException("The recording's name is empty.")
        : Directory.Exists(path) ? throw new IOException($"{path}: this is a folder, not a recording.")
        : File.Exists(path) ? RecordingReader.Open(path)
        : throw new FileNotFoundException($"{path}: no such file.");

    /// <summary>The recorder calls this after each line.</summary>
    public override void Flush()
    {
        string lines = ToString();
        if (_file != null || BytesRead().IsMatch(lines))
        {
            GetStringBuilder().Clear();
            _file ??= new StreamWriter(path) { AutoFlush = true };
            _file.Write(lines);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (!_isClosed && _file == null)
        {
            note($"warning: {path} was not written: the device sent nothing.");
        }

        _isClosed = true;
        _file?.Dispose();
        base.Dispose(disposing);
    }

    [GeneratedRegex(@" -> [0-9A-Fa-f]+\s*\z")]
    private static partial Regex BytesRead();
}
