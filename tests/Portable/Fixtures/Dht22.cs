using System.IO;

namespace DeviceFramework.Portable;

/// <summary>As much of a DHT22's driver as shows a port on a pulse line.</summary>
public sealed class Dht22(Dht22.IPort port)
{
    private const int DataWidths = 81;

    private readonly int[] _widths = new int[DataWidths + 2];

    public interface IPort
    {
        int MeasurePulses(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds);
    }

    public int ReadPermille()
    {
        int first = port.MeasurePulses(1100, _widths, 0, _widths.Length, 20) - DataWidths;
        if (first < 0)
        {
            throw new IOException("DHT22: its answer is too short.");
        }

        int value = 0;
        for (int bit = 0; bit < 16; bit++)
        {
            value = (value << 1) | (_widths[first + (2 * bit) + 1] > 48 ? 1 : 0);
        }

        return value;
    }

    public static class Traits
    {
        public static class Pulse
        {
            public const bool IdleHigh = true;
            public const int QuietMicroseconds = 200;
        }
    }
}
