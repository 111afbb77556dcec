using System;

namespace DeviceFramework.Drivers;

// A message is the blanks before a sentence, then the sentence up to its checksum. So any line ending will do, or
// none at the end of a file. Searches use Array.IndexOf, which on nanoFramework is native: a tenth of a loop's cost.
public sealed partial class Nmea
{
    // The standard allows 82, but receivers with many decimals send more.
    private const int MaxSentenceBytes = 240;
    private const int MaxBlankBytes = 16;
    private const int ChecksumBytes = 3;
    private const int MinAddressBytes = 3;

    // Boxed once: nanoFramework's IndexOf takes an object.
    private static readonly object Dollar = (byte)'$';
    private static readonly object Star = (byte)'*';
    private static readonly object Point = (byte)'.';

    /// <summary>Finds a sentence with a right checksum.</summary>
    /// <returns>Its length, 0 for "need more", or minus the number of bytes to drop.</returns>
    public int Frame(byte[] buffer, int offset, int count)
    {
        int end = offset + count;
        int start = offset;
        while (start < end && IsBlank(buffer[start]))
        {
            start++;
        }

        if (start - offset > MaxBlankBytes)
        {
            return offset + MaxBlankBytes - start;
        }

        int stop = start == end ? 0 : buffer[start] == '$' ? SentenceEnd(buffer, start, end) : -1;
        return stop == 0 ? 0 : stop > 0 ? stop - offset : offset - NextStart(buffer, start + 1, end);
    }

    // Where the sentence at start ends, 0 for "need more", or -1 if it is not one.
    private int SentenceEnd(byte[] buffer, int start, int end)
    {
        int limit = start + MaxSentenceBytes - ChecksumBytes;
        bool full = end > limit;

        // A line that arrives in pieces is summed once, not once for each piece.
        if (!full && _requireChecksum && Array.IndexOf(buffer, Star, start, end - start) < 0)
        {
            return 0;
        }

        int sum = 0;
        for (int at = start + 1, stop = full ? limit + 1 : end; at < stop; at++)
        {
            int character = buffer[at];
            if (character <= '*' || character > '~')
            {
                bool hasAddress = at - start > MinAddressBytes;
                if (character == '*')
                {
                    return at + ChecksumBytes > end ? 0
                        : hasAddress && ((HexDigit(buffer[at + 1]) << 4) | HexDigit(buffer[at + 2])) == sum ? at + ChecksumBytes
                        : -1;
                }

                if (character < ' ' || character > '~' || character == '$')
                {
                    return !_requireChecksum && hasAddress && character is '\r' or '\n' ? at : -1;
                }
            }

            sum ^= character;
        }

        return full ? -1 : 0;
    }

    // The next '$', with the blanks that belong to it, however the input was split.
    private static int NextStart(byte[] buffer, int from, int end)
    {
        int dollar = Array.IndexOf(buffer, Dollar, from, end - from);
        int next = dollar < 0 ? end : dollar;
        while (next > from && IsBlank(buffer[next - 1]))
        {
            next--;
        }

        return next;
    }

    private static bool IsBlank(int character) => character is '\r' or '\n' or ' ' or '\t';

    private static int HexDigit(int character) => character switch
    {
        >= '0' and <= '9' => character - '0',
        >= 'A' and <= 'F' => character - 'A' + 10,
        >= 'a' and <= 'f' => character - 'a' + 10,
        _ => -1,
    };
}
