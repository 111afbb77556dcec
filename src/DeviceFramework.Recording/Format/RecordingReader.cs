using System.Globalization;
using System.Text;

namespace DeviceFramework.Recording;

/// <summary>Reads a recording one event at a time, so that one of any length takes the memory of one line.</summary>
public sealed class RecordingReader : IDisposable
{
    private readonly TextReader _text;
    private readonly StringBuilder _line = new();
    private readonly int _version;
    private long _lineNumber;
    private long _microseconds;
    private bool _afterReturn;

    /// <summary>Reads the header. The reader owns <paramref name="text"/>.</summary>
    /// <param name="text">The recording.</param>
    /// <param name="name">What errors call it.</param>
    /// <exception cref="RecordingFormatException">It is not a recording, or of a later version.</exception>
    public RecordingReader(TextReader text, string name = "recording")
    {
        ArgumentNullException.ThrowIfNull(text);
        _text = text;
        Name = name;
        try
        {
            (Bus, _version) = (NextLine() ?? throw new RecordingFormatException(name, 1, "this is not a recording: it is empty.")).Header();
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    /// <summary>What errors call the recording.</summary>
    public string Name { get; }

    /// <summary>The kind of connection that it was made on.</summary>
    public RecordedBus Bus { get; }

    /// <summary>The limit that the notes read so far give.</summary>
    internal int MaxTransferBytes { get; private set; } = int.MaxValue;

    /// <summary>The clock's step that the notes read so far give, or -1.</summary>
    internal int ClockStepMilliseconds { get; private set; } = -1;

    /// <summary>Opens a file in UTF-8, or in UTF-16 with a byte order mark. It may still be being written.</summary>
    /// <exception cref="RecordingFormatException">It is not a recording, or of a later version.</exception>
    public static RecordingReader Open(string path) =>
        new(new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)), path);

    /// <summary>The next event, or null at the end.</summary>
    /// <exception cref="RecordingFormatException">The next line is malformed.</exception>
    public RecordedEvent? Read()
    {
        RecordedEvent? e = NextLine()?.Event(Bus, _version);
        if (e?.Microseconds < _microseconds)
        {
            throw new RecordingFormatException(Name, _lineNumber, "its time is earlier than the line before.");
        }

        _microseconds = e?.Microseconds ?? _microseconds;
        return e;
    }

    /// <summary>Closes the text.</summary>
    public void Dispose() => _text.Dispose();

    // A line that is not exactly a note is an ordinary comment, which version 1 never refuses.
    private static int? Note(string line, string start) =>
        line.StartsWith(start, StringComparison.Ordinal)
        && int.TryParse(line.AsSpan(start.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int value)
            ? value
            : null;

    private LineParser? NextLine()
    {
        while (ReadLine() is { } line)
        {
            if (line.TrimStart(' ', '\t') is [not '#', ..])
            {
                return new LineParser(line, Name, _lineNumber);
            }

            MaxTransferBytes = Note(line, RecordingFormat.LimitNote) ?? MaxTransferBytes;
            ClockStepMilliseconds = Note(line, RecordingFormat.ClockStepNote) ?? ClockStepMilliseconds;
        }

        return null;
    }

    // TextReader.ReadLine would take a file with no line break into memory whole.
    private string? ReadLine()
    {
        int c = _text.Read();
        if ((c == '\n' && _afterReturn) || (c == '\uFEFF' && _lineNumber == 0))
        {
            c = _text.Read();
        }

        if (c < 0)
        {
            return null;
        }

        _lineNumber++;
        for (_line.Clear(); c is >= 0 and not ('\n' or '\r'); c = _text.Read())
        {
            if (_line.Length == RecordingFormat.MaxLineLength)
            {
                throw new RecordingFormatException(Name, _lineNumber, $"it is longer than {RecordingFormat.MaxLineLength} characters.");
            }

            _line.Append((char)c);
        }

        _afterReturn = c == '\r';
        return _line.ToString();
    }
}
