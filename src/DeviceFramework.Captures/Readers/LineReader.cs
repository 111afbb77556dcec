using System.Text;

namespace DeviceFramework.Captures;

internal readonly record struct TextLine(long Number, string Text);

/// <summary>Lines that end in LF, CRLF or CR. Unlike <see cref="TextReader.ReadLine"/>, it stops at a limit.</summary>
internal static class LineReader
{
    public static IEnumerable<TextLine> Read(Capture capture, TextReader reader)
    {
        var line = new StringBuilder();
        long number = 1;
        for (int previous = 0, next; (next = reader.Read()) >= 0; previous = next)
        {
            if (next == '\r' || (next == '\n' && previous != '\r'))
            {
                yield return new TextLine(number++, line.ToString());
                line.Clear();
            }
            else if (line.Length == Capture.MaxLineLength)
            {
                throw capture.Error(number, $"the line is longer than the limit of {Capture.MaxLineLength} characters. Break it into lines.");
            }
            else if (next is not ('\n' or '\uFEFF' or '\u001A'))
            {
                // Joined files have a byte-order mark in the middle, and web pages give other kinds of space.
                line.Append(char.IsWhiteSpace((char)next) && next != '\t' ? ' ' : (char)next);
            }
        }

        if (line.Length > 0)
        {
            yield return new TextLine(number, line.ToString());
        }
    }
}
