using System.Text;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

[Aggregate(typeof(ISerialConnection), typeof(Nmea))]
internal sealed partial class NmeaReceiver;

/// <summary>Gives the driver text to read.</summary>
internal static class NmeaText
{
    /// <summary>What stands between '$' and '*', made into a line.</summary>
    public static string Line(string body) => $"${body}*{body.Aggregate(0, (sum, character) => sum ^ character):X2}\r\n";

    public static NmeaReceiver Hearing(string text, int split = int.MaxValue, bool requireChecksum = true)
    {
        var line = new SimulatedSerialConnection { MaxReadBytes = split };
        var receiver = new NmeaReceiver(line, requireChecksum);
        line.Feed(Encoding.Latin1.GetBytes(text));
        return receiver;
    }

    public static List<Nmea.Sentence> Sentences(string text, int split = int.MaxValue, bool requireChecksum = true)
    {
        using NmeaReceiver receiver = Hearing(text, split, requireChecksum);
        List<Nmea.Sentence> sentences = [];
        try
        {
            while (true)
            {
                sentences.Add(receiver.ReadSentence());
            }
        }
        catch (TimeoutException)
        {
            return sentences;
        }
    }

    public static Nmea.Sentence Parse(string body) => Assert.Single(Sentences(Line(body)));
}
