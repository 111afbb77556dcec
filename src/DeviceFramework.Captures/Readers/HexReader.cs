using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace DeviceFramework.Captures;

/// <summary>Bytes spelt <c>42 4D</c>, <c>424d</c>, <c>42-4D</c> or <c>0x42, 0x4D</c>, or listed by xxd, <c>hexdump -C</c> or <c>od -tx1</c>.</summary>
internal static partial class HexReader
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t,;:-\u2013{}[]\"'\\");
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789abcdefABCDEF");

    public static IEnumerable<CapturedTransfer> Read(Capture capture, IEnumerable<TextLine> lines)
    {
        var bytes = new List<byte>();
        bool isListing = false;
        foreach (TextLine line in lines)
        {
            bytes.Clear();
            if (Parse(BytesOf(line.Text, ref isListing), bytes) is not { } problem)
            {
                if (bytes.Count > 0)
                {
                    yield return new SerialTransfer([.. bytes], isTransmitLine: false) { Line = line.Number };
                }
            }
            else if (!Prompt().IsMatch(line.Text))
            {
                throw capture.Error(line.Number, problem);
            }
        }
    }

    /// <summary>The part of a line that is neither a comment nor a listing's offset and text.</summary>
    private static ReadOnlySpan<char> BytesOf(string line, ref bool isListing)
    {
        if (Listing().Match(line) is { Success: true } listing)
        {
            isListing = true;
            return listing.Groups["bytes"].ValueSpan;
        }

        // With no text column to go by, only a first offset of zero shows that the lines start with offsets.
        if (BareListing().Match(line) is { Success: true } bare && (isListing || !bare.Groups["offset"].ValueSpan.ContainsAnyExcept('0')))
        {
            isListing = true;
            return bare.Groups["bytes"].ValueSpan;
        }

        ReadOnlySpan<char> text = line.AsSpan().Trim();
        if (isListing && text.Length is >= 6 and <= 8 && !text.ContainsAnyExcept(Digits))
        {
            return [];
        }

        int comment = Comment().Match(line) is { Success: true } found ? found.Index : line.Length;
        return line.AsSpan(0, comment);
    }

    /// <returns>What is wrong, or null.</returns>
    private static string? Parse(ReadOnlySpan<char> text, List<byte> bytes)
    {
        foreach (Range range in text.SplitAny(Separators))
        {
            ReadOnlySpan<char> word = text[range];
            int prefix = word is ['0', 'x' or 'X', _, ..] ? 2 : word is ['x', _, _] ? 1 : 0;
            ReadOnlySpan<char> digits = word[prefix..];
            if (word is "*")
            {
                return "'*' stands for repeated lines that are left out. List the file again with hexdump -Cv or od -v.";
            }

            if (word.Equals("XX", StringComparison.OrdinalIgnoreCase))
            {
                return "'XX' is a byte that was not read, which only an i2cdump table may have.";
            }

            if (digits.IndexOfAnyExcept(Digits) is >= 0 and int wrong)
            {
                return $"{Capture.Quote(word)} is not hex: it has {Capture.Quote(digits.Slice(wrong, 1))}. Start a comment with #.";
            }

            if (prefix > 0 && digits.Length > 2)
            {
                return $"{Capture.Quote(word)} is wider than a byte, so the order of its bytes is ambiguous. Write one byte after each 0x.";
            }

            if (prefix == 0 && digits.Length % 2 != 0)
            {
                return $"{Capture.Quote(word)} has an odd number of hex digits, so its bytes are ambiguous. Write two digits for each byte.";
            }

            for (int i = 0; i < digits.Length; i += 2)
            {
                bytes.Add(byte.Parse(digits.Slice(i, Math.Min(2, digits.Length - i)), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture));
            }
        }

        return null;
    }

    [GeneratedRegex(@"^[0-9a-fA-F]{8}(:(?<bytes>( [0-9a-fA-F]{2,8}){1,64})  | (?<bytes>( {1,2}[0-9a-fA-F]{2}){1,16}) +\|)")]
    private static partial Regex Listing();

    [GeneratedRegex(@"^(?<offset>[0-9a-fA-F]{6,8}|[0-9a-fA-F]{4,8}(?=:|  )):?(?<bytes>( {1,2}[0-9a-fA-F]{2}){1,32})( {3}.*| *)$")]
    private static partial Regex BareListing();

    [GeneratedRegex("#|//")]
    private static partial Regex Comment();

    // "$ xxd", "pi@host:~ $ xxd", "[me@host dir]$", "root@host:~#", "(venv) me@mac dir %", "PS C:\> type", "C:\logs>type".
    [GeneratedRegex(@"^\s{0,80}([$%>❯➜](\s|$)|(\(\S{1,80}\) )?(\S{1,80}@\S|PS |[A-Za-z]:\\|[a-z]{0,2}sh-\d|~).{0,400}[$#%>])")]
    private static partial Regex Prompt();
}
