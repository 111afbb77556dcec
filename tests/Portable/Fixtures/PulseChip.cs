using System.Collections;
using DeviceFramework.Simulation;

namespace DeviceFramework.Portable;

/// <summary>A chip that keeps the trains that it is sent, and answers with a given one.</summary>
internal sealed class PulseChip(VirtualClock clock = null) : ChipModel(clock), IPulseTarget
{
    /// <summary>A <c>double[]</c> for each train.</summary>
    public ArrayList Received { get; } = [];

    public double[] Last => (double[])Received[Received.Count - 1];

    public int[] Answer { get; set; } = [];

    public int DelayMicroseconds { get; set; } = 30;

    /// <summary>A DHT22's answer: 80 µs low and 80 high, then for each bit 50 low and 26 or 70 high, then 50 low.</summary>
    public static int[] Dht22(byte[] bytes)
    {
        int[] widths = new int[3 + (16 * bytes.Length)];
        widths[0] = 80;
        widths[1] = 80;
        for (int bit = 0; bit < 8 * bytes.Length; bit++)
        {
            widths[2 + (2 * bit)] = 50;
            widths[3 + (2 * bit)] = (bytes[bit / 8] & (0x80 >> (bit % 8))) != 0 ? 70 : 26;
        }

        widths[widths.Length - 1] = 50;
        return widths;
    }

    public void ReceivePulses(double[] microseconds) => Received.Add(microseconds);

    public int[] AnswerPulses(out int delayMicroseconds)
    {
        delayMicroseconds = DelayMicroseconds;
        return Answer;
    }

    protected override void Reset() => Received.Clear();
}
