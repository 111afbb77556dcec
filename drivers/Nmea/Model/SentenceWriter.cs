namespace DeviceFramework.Models;

/// <summary>Builds one sentence at a time, in bytes, so that neither a culture nor an allocation comes into it.</summary>
internal sealed class SentenceWriter
{
    private int _length;

    public byte[] Bytes { get; } = new byte[200];

    public SentenceWriter Begin(string talker, string type)
    {
        _length = 0;
        return Put("$").Put(talker).Put(type);
    }

    public SentenceWriter Text(string text) => Put(",").Put(text);

    /// <summary>A field with at least this many digits before the point and just so many after it; empty for NaN.</summary>
    public SentenceWriter Number(double value, int digits, int decimals = 0)
    {
        Put(",");
        if (double.IsNaN(value))
        {
            return this;
        }

        long unit = PowerOfTen(decimals);
        long scaled = (long)(((value < 0 ? -value : value) * unit) + 0.5);
        Put(value < 0 ? "-" : "").Digits(scaled / unit, digits);
        return decimals == 0 ? this : Put(".").Digits(scaled % unit, decimals);
    }

    /// <summary>Two fields: degrees and minutes, and the hemisphere.</summary>
    public SentenceWriter Angle(double degrees, int digits, string positive, string negative)
    {
        const long StepsPerMinute = 100_000;
        long steps = (long)(((degrees < 0 ? -degrees : degrees) * 60 * StepsPerMinute) + 0.5);
        long minutes = steps / StepsPerMinute;
        return Put(",").Digits(minutes / 60, digits).Digits(minutes % 60, 2).Put(".").Digits(steps % StepsPerMinute, 5).Text(degrees < 0 ? negative : positive);
    }

    /// <summary>Adds the checksum and the line ending, and returns the length.</summary>
    public int End()
    {
        const string Hex = "0123456789ABCDEF";
        int checksum = 0;
        for (int i = 1; i < _length; i++)
        {
            checksum ^= Bytes[i];
        }

        Put("*");
        Bytes[_length++] = (byte)Hex[checksum / 16];
        Bytes[_length++] = (byte)Hex[checksum % 16];
        return Put("\r\n")._length;
    }

    private SentenceWriter Digits(long value, int atLeast)
    {
        if (value >= 10 || atLeast > 1)
        {
            Digits(value / 10, atLeast - 1);
        }

        Bytes[_length++] = (byte)('0' + (int)(value % 10));
        return this;
    }

    private SentenceWriter Put(string text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            Bytes[_length++] = (byte)text[i];
        }

        return this;
    }

    private static long PowerOfTen(int exponent) => exponent == 0 ? 1 : 10 * PowerOfTen(exponent - 1);
}
