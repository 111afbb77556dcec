using System;

namespace DeviceFramework.Drivers;

public sealed partial class Nmea
{
    // Numbers are read from the bytes: double.Parse needs a string, follows the culture on .NET and is inexact on nanoFramework.
    public sealed partial class Sentence
    {
        private const int MaxFields = 64;
        private const int MaxWhole = 999_999_999;

        // The place of the '$' or ',' before each field, and then of the end of the last.
        private readonly byte[] _separators = new byte[MaxFields + 1];
        private int _start;
        private int _end;
        private int _fieldCount;

        /// <summary>How many fields it has, up to 64. Field 0 is the address, such as "GPGGA".</summary>
        public int FieldCount => _fieldCount != 0 ? _fieldCount : Split();

        internal byte[] Bytes { get; } = new byte[Traits.MaxMessageBytes];

        /// <summary>A field's text; empty if there is no such field.</summary>
        public string GetField(int index) => index >= 0 && index < FieldCount ? Text(_separators[index] + 1, _separators[index + 1]) : string.Empty;

        /// <summary>A field's number, or NaN. A sign, spaces around it and digits on either side of the point are optional.</summary>
        public double GetNumber(int index) => Digits(index, out double scale) / scale;

        /// <summary>The sentence as it was sent, without its line ending.</summary>
        public override string ToString() => Text(_start, _end);

        // A field's number is these digits over the scale. Up to 15 digits both are exact, so their quotient is the nearest double.
        private double Digits(int index, out double scale)
        {
            scale = 1;
            if (index < 0 || index >= FieldCount)
            {
                return double.NaN;
            }

            byte[] bytes = Bytes;
            int at = _separators[index] + 1;
            int end = _separators[index + 1];
            while (at < end && bytes[at] == ' ')
            {
                at++;
            }

            while (at < end && bytes[end - 1] == ' ')
            {
                end--;
            }

            int sign = at < end ? bytes[at] : 0;
            if (sign is '-' or '+')
            {
                at++;
            }

            double digits = 0;
            int first = at;
            int point = -1;
            for (; at < end; at++)
            {
                int digit = bytes[at] - '0';
                if (digit is >= 0 and <= 9)
                {
                    digits = (digits * 10) + digit;
                    if (point >= 0)
                    {
                        scale *= 10;
                    }
                }
                else if (digit == '.' - '0' && point < 0)
                {
                    point = at;
                }
                else
                {
                    return double.NaN;
                }
            }

            return end - first == (point < 0 ? 0 : 1) ? double.NaN : sign == '-' ? 0 - digits : digits;
        }

        private int Split()
        {
            if (_end == _start)
            {
                return 0;
            }

            byte[] bytes = Bytes;
            byte[] separators = _separators;
            int end = bytes[_end - ChecksumBytes] == '*' ? _end - ChecksumBytes : _end;
            int count = 1;
            int at = _start;
            separators[0] = (byte)at;
            for (; at < end; at++)
            {
                if (bytes[at] == ',')
                {
                    if (count == MaxFields)
                    {
                        break;
                    }

                    separators[count++] = (byte)at;
                }
            }

            separators[count] = (byte)at;
            return _fieldCount = count;
        }

        private string Text(int start, int end)
        {
            char[] characters = new char[end - start];
            for (int i = 0; i < characters.Length; i++)
            {
                characters[i] = (char)Bytes[start + i];
            }

            return characters.Length == 0 ? string.Empty : new string(characters);
        }

        // A field's first character that is not a space, in upper case, or 0.
        private int Letter(int index)
        {
            if (index < FieldCount)
            {
                for (int at = _separators[index] + 1; at < _separators[index + 1]; at++)
                {
                    int character = Bytes[at];
                    if (character != ' ')
                    {
                        return character is >= 'a' and <= 'z' ? character - 'a' + 'A' : character;
                    }
                }
            }

            return 0;
        }

        private bool HasPoint(int index) => Array.IndexOf(Bytes, Point, _separators[index], _separators[index + 1] - _separators[index]) >= 0;

        // On nanoFramework NaN compares as greater than everything, so each of these asks for it first.
        private int Whole(int index)
        {
            double value = GetNumber(index);
            return double.IsNaN(value) || value < 0 || value > MaxWhole ? -1 : (int)value;
        }

        // Degrees times 100, plus minutes. A receiver that rounds up may send 60 minutes.
        private double Angle(int index, int maxDegrees)
        {
            double digits = Digits(index, out double scale);
            double value = digits / scale;
            if (double.IsNaN(value) || value < 0 || value > maxDegrees * 100)
            {
                return double.NaN;
            }

            // Each degree counts 100 here, and 60 in minutes. With one division, 4807.038 is 48.1173 and not 48.11729999999999.
            int degrees = (int)value / 100;
            return value - (degrees * 100) > 60 ? double.NaN : (digits - (degrees * 40 * scale)) / (60 * scale);
        }

        private double Signed(double value, int letterIndex, char positive, char negative)
        {
            int letter = Letter(letterIndex);
            return letter == positive ? value : letter == negative ? 0 - value : double.NaN;
        }

        // hhmmss and any fraction, to the millisecond, or -1. Only the hour's first digit may be missing. Second 60 is a leap second.
        private long Time(int index)
        {
            double value = GetNumber(index);
            if (double.IsNaN(value) || value < 0 || value >= 240000 || _separators[index + 1] - _separators[index] <= 5)
            {
                return -1;
            }

            int whole = (int)value;
            int minutes = whole / 100 % 100;
            int seconds = whole % 100;
            int milliseconds = (int)(((value - whole) * 1000) + 0.5);
            return minutes > 59 || seconds > 60 ? -1 : ((((((whole / 10000 * 60) + minutes) * 60) + seconds) * 1000) + milliseconds) * TimeSpan.TicksPerMillisecond;
        }
    }
}
