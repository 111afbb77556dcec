using System.Text;
using System.Text.RegularExpressions;

namespace DeviceFramework.Captures;

/// <summary>Tells a file's format and encoding from its start, never from its name.</summary>
internal static partial class FormatDetector
{
    public const int HeadBytes = 1 << 16;

    // UTF-32's little-endian mark starts with UTF-16's, so it comes first.
    private static readonly Encoding[] Marked = [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <returns>The encoding is null where the bytes are to be taken as they are.</returns>
    public static (CaptureFormat Format, Encoding? Encoding) Detect(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("PK\u0003\u0004"u8))
        {
            return (CaptureFormat.SigrokSession, null);
        }

        Encoding? encoding = EncodingOf(head);
        string text = (encoding ?? Encoding.UTF8).GetString(head).TrimStart('\uFEFF').ReplaceLineEndings("\n");
        CaptureFormat format =
            JsonStart().IsMatch(text) ? CaptureFormat.SigrokTrace
            : DumpLine().IsMatch(text) ? CaptureFormat.I2cDump
            : IsText(text) && !Sentence().IsMatch(text) && (HexLine().IsMatch(text) || OctalListing().IsMatch(text)) ? CaptureFormat.Hex
            : CaptureFormat.Raw;
        return (format, encoding);
    }

    private static Encoding? EncodingOf(ReadOnlySpan<byte> head)
    {
        // Binary data may start with the bytes of a mark, so a mark counts only if text follows it.
        foreach (Encoding encoding in Marked)
        {
            if (head.StartsWith(encoding.Preamble) && (encoding is UTF8Encoding || IsMostlyAscii(encoding.GetString(head[encoding.Preamble.Length..]))))
            {
                return encoding;
            }
        }

        foreach (Encoding encoding in (Encoding[])[Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            if (head.Length >= 8 && encoding.GetString(head) is var text && IsText(text) && IsMostlyAscii(text))
            {
                return encoding;
            }
        }

        return null;
    }

    private static bool IsMostlyAscii(string text) => text.Count(c => c is (>= ' ' and <= '~') or '\r' or '\n' or '\t') >= text.Length * 0.75;

    // A copied terminal session has bells, backspaces and escapes; DOS ends a file with Ctrl-Z.
    private static bool IsText(string text) => !text.Any(c => c is < '\a' or (> '\r' and < ' ' and not ('\u001A' or '\u001B')));

    [GeneratedRegex("""\A\s*(\[\s*)?\{\s*"|\A\s*\[\s*\[|^[ \t]*\{\s*"traceEvents" """, RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace | RegexOptions.NonBacktracking)]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^[^\S\n]*([0-9a-fA-F][08]:[^\S\n]+[0-9a-fA-FxX]{2,4}\s|0[^\S\n]+1[^\S\n]+2[^\S\n]+3[^\S\n]+4[^\S\n]|0,8[^\S\n]+1,9)", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex DumpLine();

    // After a logger's timestamp it must be whole, and longer than the text column of a hex listing.
    [GeneratedRegex(@"^[$!][A-Z][A-Z0-9]{3,9},|\$[A-Z][A-Z0-9]{3,9},[^\n$]{10,}\*[0-9A-F]{2}", RegexOptions.Multiline)]
    private static partial Regex Sentence();

    [GeneratedRegex("^0{7}( [0-9a-fA-F]{2}){2}", RegexOptions.Multiline)]
    private static partial Regex OctalListing();

    // Four bytes in any spelling at the start of a line, or a line of fewer.
    [GeneratedRegex("""^[\s{\["']*(((0[xX]|\\x)[0-9a-fA-F]{1,2}|[0-9a-fA-F]{2})[\s,;:"'\-]*)(((0[xX]|\\x)[0-9a-fA-F]{1,2}|[0-9a-fA-F]{2})[\s,;:"'\-]*){3}|\A[\s0-9a-fA-FxX,\-]*[0-9a-fA-F][\s,]*\z""", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex HexLine();
}
