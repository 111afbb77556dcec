using System.Text;
using System.Xml.Linq;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>Each parser gets <see cref="Rounds"/> inputs of at most 64 KiB. The round is the seed, and a failure names it.</summary>
public sealed class FuzzTests
{
    private const int Rounds = 3000;

    private static readonly PeDouble Tests = PeDouble.Tests()
        .Class("Base : 0/Other.Type", "[TestMethod] Inherited")
        .Class("[TestClass] My.A : 0", "[Setup] Up", "[TestMethod] First", "[DataRow] [DataRow] Rows", "[Cleanup] Down")
        .Class("[TestClass] Inner in 1", "[TestMethod] Add");

    private static readonly byte[] TestsPe = Tests.ToBytes();

    [Fact]
    public void NoDamageToAnImageGoesUnnoticed()
    {
        byte[] image = [.. PeDouble.I2c().ToBytes(), .. TestsPe];
        ForEachSeed(random =>
        {
            byte[] damaged = Mutate(random, image);

            // All that may pass is whole assemblies, unchanged, and then erased flash.
            if (Refusal(() => DeploymentImage.Parse(damaged, "f.bin"), out DeploymentImage parsed) == null)
            {
                Assert.Equal(image.Take(parsed.Size), parsed.ToBytes());
            }
        });
    }

    [Fact]
    public void NonsenseWithRightCrcsIsReadOrRefusedByName()
    {
        int read = 0;
        ForEachSeed(random =>
        {
            byte[] pe = [.. TestsPe];
            for (int changes = random.Next(1, 6); changes > 0; changes--)
            {
                pe[random.Next(16, pe.Length)] = (byte)(random.Next(3) switch { 0 => random.Next(4), 1 => 0x80, _ => random.Next(256) });
            }

            read += Refusal(() => TestDiscovery.Find(DeploymentImage.Parse(PeDouble.Seal(pe), "f.bin")), out _) == null ? 1 : 0;
        });
        Assert.InRange(read, Rounds / 10, Rounds * 9 / 10);
    }

    [Fact]
    public void EveryWholePacketSurvivesNoiseDamagedNeighboursAndAnySplit() => ForEachSeed(random =>
    {
        var stream = new List<byte>();
        var sent = new List<byte[]>();
        for (int count = random.Next(1, 8); count > 0; count--)
        {
            // If it ended as a signature starts, the next packet could make it whole again.
            byte[] other = BoardDouble.Packet(2, [.. Noise(random, 100), 0x55], crcs: true);
            other[random.Next(16, other.Length - 1)] ^= (byte)random.Next(2);
            stream.AddRange(random.Next(3) switch { 0 => Noise(random, 60), 1 => other, _ => other[..random.Next(other.Length)] });

            // The firmware's text never holds a zero.
            sent.Add([.. Noise(random, random.Next(8) == 0 ? 1025 : 90).Where(value => value != 0)]);
            stream.AddRange(BoardDouble.Packet(1, sent[^1], crcs: random.Next(2) == 0));
        }

        Assert.Equal(sent, Decode(random, [.. stream]).Where(packet => packet.Command == WireCommand.Text).Select(packet => packet.Payload));
    });

    [Fact]
    public void DamagedPacketsWithNoCrcNeverLoseTheStreamForGood() => ForEachSeed(random =>
    {
        byte[] damaged = Mutate(random, [.. BoardDouble.Text("one"), .. BoardDouble.Text("two"), .. BoardDouble.Text("three")]);

        // With no CRC, a packet that lost its last few bytes can take the start of the next one, but no more.
        List<WirePacket> packets = Decode(random, [.. damaged, .. BoardDouble.Text("at risk"), .. BoardDouble.Text("safe")]);

        Assert.Equal("safe"u8, packets[^1].Payload);
    });

    [Fact]
    public void DamagedDetailsNeverMakeAMismatchPass()
    {
        byte[] details = Encoding.UTF8.GetBytes(new NanoffDouble("2.5.162").Details);
        DeploymentImage image = DeploymentImage.Parse(PeDouble.I2c(0x12345678).ToBytes(), "f.bin");
        ForEachSeed(random => Assert.Throws<InvalidDataException>(
            () => DeviceDetails.Parse(Encoding.UTF8.GetString(Mutate(random, details)).Split('\n'), "details").CheckRuns(image)));
    }

    [Fact]
    public void DamagedTestOutputGivesValidXmlAndNeverHidesAFailure()
    {
        IReadOnlyList<TestCase> cases = TestDiscovery.Find(DeploymentImage.Parse(TestsPe, "f.bin"));
        string[] passes = ["My.A.Up.0", "Base.Inherited.0", "My.A.Rows.0", "My.A.Rows.1", "My.A.Down.0", "My.A+Inner.Add.0"];
        byte[] output = Encoding.UTF8.GetBytes(
            $"Ready.\r\nTest failed,My.A.First.0,<a>\n°\r\n{string.Concat(passes.Select(name => $"Test passed,{name},9223372036854775807\r\n"))}Done.\r\n");
        ForEachSeed(random =>
        {
            var run = new TestRun(cases, _ => { });
            var lines = new LineSplitter(line => run.Add(line));
            Split(random, Mutate(random, output), lines.Add);
            lines.Flush();
            TestReport report = run.Finish(fault: null);

            Assert.False(report.Succeeded);
            Assert.True(report.Results.Count(result => result.Case.IsTest) >= 5, "A test has no entry.");
            Assert.Equal(report.Results.Count, XElement.Parse(JUnitReport.Format(report)).Descendants("testcase").Count());
        });
    }

    [Fact]
    public void EndlessOutputIsKeptWithinItsLimits()
    {
        var run = new TestRun([new TestCase("A", "A", "B", TestRole.TestMethod)], _ => { });
        var lines = new LineSplitter(line =>
        {
            Assert.InRange(line.Text.Length, 0, LineSplitter.MaxLineLength);
            run.Add(line);
        });
        byte[] flood = [.. Enumerable.Repeat((byte)'x', 1 << 20)];

        lines.Add([.. flood, .. "\r\nTest failed,A.B.0,"u8, .. flood, .. "\r\n"u8]);

        TestResult result = Assert.Single(run.Finish(fault: null).Results);
        Assert.InRange(result.Output.Length, 1, TestRun.MaxTextLength);
        Assert.InRange(result.Message.Length, 1, TestRun.MaxTextLength + LineSplitter.MaxLineLength);
    }

    private static void ForEachSeed(Action<Random> check)
    {
        for (int seed = 0; seed < Rounds; seed++)
        {
            Exception failure = Record.Exception(() => check(new Random(seed)));
            Assert.True(failure == null, $"Seed {seed}: {failure}");
        }
    }

    private static string Refusal<T>(Func<T> parse, out T result)
    {
        result = default;
        try
        {
            result = parse();
            return null;
        }
        catch (InvalidDataException refusal)
        {
            Assert.Contains("f.bin", refusal.Message);
            return refusal.Message;
        }
    }

    private static byte[] Noise(Random random, int limit) => random.GetItems<byte>([.. "NFPKTV\r\n"u8, 0, 0x1B, 0x80, 0xFF, (byte)random.Next(256)], random.Next(limit));

    private static byte[] Mutate(Random random, byte[] bytes)
    {
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            int at = random.Next(bytes.Length);
            bytes = random.Next(4) switch
            {
                0 => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
                1 => [.. bytes[..at], .. Noise(random, 20), .. bytes[at..]],
                2 => [.. bytes[..at], .. bytes.Skip(at + random.Next(1, 20))],
                _ => bytes[..at],
            };
        }

        return bytes;
    }

    private static void Split(Random random, byte[] bytes, Action<ReadOnlySpan<byte>> add)
    {
        foreach (byte[] piece in bytes.Chunk(random.Next(1, 200)))
        {
            add(piece);
        }
    }

    private static List<WirePacket> Decode(Random random, byte[] bytes)
    {
        var packets = new List<WirePacket>();
        var decoder = new WireDecoder(packets.Add, _ => { }, () => { });
        Split(random, bytes, piece =>
        {
            decoder.Add(piece);
            Assert.InRange(decoder.HeldBytes, 0, 32 + 1024);
        });
        return packets;
    }
}
