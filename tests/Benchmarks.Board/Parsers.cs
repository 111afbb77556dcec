using System;
using DeviceFramework.Drivers;

namespace DeviceFramework.Benchmarks;

/// <summary>NMEA and PMS5003 input through the message reader: clean, and with garbage before each message.</summary>
internal static partial class Parsers
{
    private const int GarbageBytes = 4096;
    private const int BytesToMeasure = 20_000;

    private const string Gga = "$GPGGA,101530.00,4807.03812,N,01131.00045,E,1,08,0.94,545.4,M,46.9,M,,*54\r\n";

    // What a receiver sends in a second.
    private const int BurstSentences = 7;
    private const string Burst = "$GPRMC,101530.00,A,4807.03812,N,01131.00045,E,0.512,84.40,230326,,,A*50\r\n"
        + "$GPVTG,84.40,T,,M,0.512,N,0.948,K,A*06\r\n"
        + Gga
        + "$GPGSA,A,3,04,05,09,12,17,24,25,29,,,,,1.72,0.94,1.44*0D\r\n"
        + "$GPGSV,2,1,08,04,40,083,46,05,17,308,41,09,07,344,39,12,22,228,45*7B\r\n"
        + "$GPGSV,2,2,08,17,63,051,44,24,35,140,42,25,12,201,37,29,54,276,47*7C\r\n"
        + "$GPGLL,4807.03812,N,01131.00045,E,101530.00,A,A*6F\r\n";

    public static Workload[] Workloads() =>
    [
        Sentences("NMEA, clean", Ascii(Burst), BurstSentences),
        Sentences("NMEA, noise", Join(Noise(), Ascii(Gga)), 1),
        Sentences("NMEA, false starts", Join(Repeated(Ascii("$GPGGA,101530.00")), Ascii(Gga)), 1),
        Frames("PMS5003, clean", PmsFrame()),
        Frames("PMS5003, noise", Join(Noise(), PmsFrame())),
        Frames("PMS5003, false starts", Join(Repeated([0x42, 0x4D, 0, 28]), PmsFrame())),
    ];

    private static Workload Sentences(string name, byte[] input, int sentences)
    {
        var receiver = new Receiver(new LoopedLine(input));
        var sentence = new Nmea.Sentence();
        return PerByte(name, input, runs =>
        {
            for (int left = runs * sentences; left > 0; left--)
            {
                receiver.ReadSentence(sentence);
            }

            Check(name, runs == 0 || (int)(sentence.LatitudeDegrees * 1000) == 48_117);
        });
    }

    private static Workload Frames(string name, byte[] input)
    {
        var sensor = new Dust(new LoopedLine(input));
        return PerByte(name, input, runs =>
        {
            while (runs-- > 0)
            {
                Check(name, sensor.Read().Pm2_5 == 12);
            }
        });
    }

    private static Workload PerByte(string name, byte[] input, Loop loop) => new(name, loop, 1 + (BytesToMeasure / input.Length), "byte", input.Length);

    private static void Check(string name, bool isRight)
    {
        if (!isRight)
        {
            throw new InvalidOperationException(name + " gave a wrong value.");
        }
    }

    // Each value is its own offset.
    private static byte[] PmsFrame()
    {
        byte[] frame = new byte[32];
        frame[0] = 0x42;
        frame[1] = 0x4D;
        frame[3] = 28;
        int sum = 0x42 + 0x4D + 28;
        for (int offset = 4; offset < 28; offset += 2)
        {
            sum += frame[offset + 1] = (byte)offset;
        }

        frame[30] = (byte)(sum >> 8);
        frame[31] = (byte)sum;
        return frame;
    }

    // Random gives other numbers on each runtime.
    private static byte[] Noise()
    {
        byte[] noise = new byte[GarbageBytes];
        for (int i = 0, state = 1; i < noise.Length; i++)
        {
            state = ((state * 75) + 74) % 65537;
            noise[i] = (byte)state;
        }

        return noise;
    }

    private static byte[] Repeated(byte[] start)
    {
        byte[] garbage = new byte[GarbageBytes];
        for (int i = 0; i < garbage.Length; i++)
        {
            garbage[i] = start[i % start.Length];
        }

        return garbage;
    }

    private static byte[] Ascii(string text)
    {
        byte[] bytes = new byte[text.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)text[i];
        }

        return bytes;
    }

    private static byte[] Join(byte[] first, byte[] second)
    {
        byte[] both = new byte[first.Length + second.Length];
        first.CopyTo(both, 0);
        second.CopyTo(both, first.Length);
        return both;
    }

    [Aggregate(typeof(LoopedLine), typeof(Nmea))]
    private sealed partial class Receiver;

    [Aggregate(typeof(LoopedLine), typeof(Pms5003Listener))]
    private sealed partial class Dust;
}
