using System.Text;

namespace DeviceFramework.BoardProtocol;

public enum LineEnd
{
    /// <summary>The input ended, or the line reached <see cref="LineSplitter.MaxLineLength"/>.</summary>
    None,
    LineFeed,

    /// <summary>A carriage return alone, as a progress display writes before it redraws.</summary>
    Return,
    ReturnAndLineFeed,
}

public readonly record struct TextLine(string Text, LineEnd End);

/// <summary>Makes lines of UTF-8 that arrives in pieces of any size, in bounded memory.</summary>
public sealed class LineSplitter(Action<TextLine> onLine)
{
    public const int MaxLineLength = 16 * 1024;

    private readonly Decoder _decoder = Encoding.UTF8.GetDecoder();
    private readonly StringBuilder _line = new();
    private bool _afterReturn;

    public void Add(ReadOnlySpan<byte> bytes) => Decode(bytes, flush: false);

    /// <summary>Gives up a line that has no end yet.</summary>
    public void Flush()
    {
        Decode([], flush: true);
        if (_afterReturn || _line.Length > 0)
        {
            Emit(_afterReturn ? LineEnd.Return : LineEnd.None);
        }
    }

    private void Decode(ReadOnlySpan<byte> bytes, bool flush)
    {
        char[] text = new char[Encoding.UTF8.GetMaxCharCount(bytes.Length) + 4];
        foreach (char character in text.AsSpan(0, _decoder.GetChars(bytes, text, flush)))
        {
            Add(character);
        }
    }

    private void Add(char character)
    {
        switch (character)
        {
            case '\n':
                Emit(_afterReturn ? LineEnd.ReturnAndLineFeed : LineEnd.LineFeed);
                break;
            case '\r':
                _afterReturn = true;
                break;
            default:
                if (_afterReturn || (_line.Length >= MaxLineLength && !char.IsLowSurrogate(character)))
                {
                    Emit(_afterReturn ? LineEnd.Return : LineEnd.None);
                }

                _line.Append(character);
                break;
        }
    }

    private void Emit(LineEnd end)
    {
        var line = new TextLine(_line.ToString(), end);
        _line.Clear();
        _afterReturn = false;
        onLine(line);
    }
}
