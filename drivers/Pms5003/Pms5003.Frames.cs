using System;
using System.IO;

namespace DeviceFramework.Drivers;

// A frame is 42 4D, the 16-bit length of the rest, data, and the 16-bit sum of all that came before.
public sealed partial class Pms5003
{
    internal const int MeasurementBytes = 32;

    // Not in the manual: the sensor answers a change of mode with a short frame that repeats the command.
    private const int AcknowledgementBytes = 8;

    private const int FirstByte = 0x42;
    private const int SecondByte = 0x4D;
    private const int HeaderBytes = 4;

    // Bounds the wait for one kind of frame while the other kind keeps coming.
    private const int MostSkippedFrames = 16;

    // Boxed once: nanoFramework's IndexOf takes an object.
    private static readonly object BoxedFirstByte = (byte)FirstByte;

    /// <summary>Finds a measurement or an acknowledgement at <paramref name="offset"/>.</summary>
    /// <returns>Its length; 0 if more bytes are needed; or minus the number of bytes that cannot begin a frame.</returns>
    public static int Frame(byte[] buffer, int offset, int count)
    {
        // A whole run of garbage goes in one call. IndexOf is native on nanoFramework: a tenth of a loop's cost.
        int end = offset + count;
        for (int start = offset; start < end; start++)
        {
            if (buffer[start] != FirstByte && (start = Array.IndexOf(buffer, BoxedFirstByte, start, end - start)) < 0)
            {
                break;
            }

            if (start + 1 < end && buffer[start + 1] != SecondByte)
            {
                continue;
            }

            if (end - start < HeaderBytes)
            {
                return offset - start;
            }

            int length = HeaderBytes + buffer[start + 3];
            if (buffer[start + 2] != 0 || (length != MeasurementBytes && length != AcknowledgementBytes))
            {
                continue;
            }

            if (start > offset || count < length)
            {
                return offset - start;
            }

            int last = start + length - 2;
            int sum = FirstByte + SecondByte + length - HeaderBytes;
            for (int i = start + HeaderBytes; i < last; i += 2)
            {
                sum += buffer[i] + buffer[i + 1];
            }

            if (sum == ((buffer[last] << 8) | buffer[last + 1]))
            {
                return length;
            }
        }

        return -count;
    }

    // Whether a reader that has passed over so many frames already should pass over this one too.
    internal static bool ShouldSkip(int length, int skipped)
    {
        if (length == MeasurementBytes)
        {
            return false;
        }

        return skipped < MostSkippedFrames ? true : throw new IOException("PMS5003: expected a measurement, got only acknowledgements.");
    }
}
