using System.Text;
using DeviceFramework.Recording;

namespace DeviceFramework.Simulation.Tests;

public sealed class ReaderTests
{
    private const string I2c = "devfw-recording 1 i2c\n";

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    public void ByteOrderMarksAndLineEndingsMakeNoDifference(string encoding, string lineEnding)
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("copy");
        string text = File.ReadAllText(Recordings.Fixture("i2c")).ReplaceLineEndings(lineEnding);
        File.WriteAllText(path, text, Encoding.GetEncoding(encoding));

        Assert.Equal(Recordings.Lines(RecordingReader.Open(Recordings.Fixture("i2c"))), Recordings.Lines(RecordingReader.Open(path)));
        Assert.Equal(21, Assert.Throws<RecordingFormatException>(() => Recordings.Lines(Recordings.Reader("\uFEFF" + text + "x"))).LineNumber);
    }

    [Theory]
    [InlineData("", 1, "it is empty")]
    [InlineData("{\"traceEvents\": []}", 1, "this is not a recording")]
    [InlineData("devfw-recording 3 can extra", 1, "format version 3, and this release reads versions 1 to 2")]
    [InlineData("# note\ndevfw-recording 1 can", 2, "expected a bus (i2c, spi, serial, stream), but found \"can\"")]
    [InlineData(I2c + "0,5 clock", 2, "expected a time")]
    [InlineData(I2c + "0.1234567 clock", 2, "expected a time")]
    [InlineData(I2c + "1000000000 clock", 2, "expected a time")]
    [InlineData(I2c + "2 clock\n\n1 clock", 4, "earlier than the line before")]
    [InlineData(I2c + "0 wirte 00", 2, "expected a call")]
    [InlineData(I2c + "0 write F4 27", 2, "but found \"27\"")]
    [InlineData(I2c + "0 write F42", 2, "pairs of hex digits")]
    [InlineData(I2c + "0 write 00 -> refused", 2, "expected \"error\"")]
    [InlineData(I2c + "0 read 2", 2, "but found the end of the line")]
    [InlineData(I2c + "0 read 2 -> 01", 2, "asks for 2 bytes and has 1")]
    [InlineData(I2c + "0 read 2000000 -> 01", 2, "from 0 to 1048576")]
    [InlineData(I2c + "0 wait -1", 2, "expected milliseconds")]
    [InlineData(I2c + "0 wait 1\0\0", 2, "expected milliseconds")]
    [InlineData(I2c + "0 defaults address=80", 2, "from 00 to 7F")]
    [InlineData(I2c + "0 defaults baud=9600", 2, "expected the end of the line")]
    [InlineData(I2c + "0 read-within 1 1 -> -", 2, "i2c cannot have \"read-within\"")]
    [InlineData(I2c + "0 write 00 -> error timeout", 2, "whether it landed")]
    public void AnErrorNamesTheLineAndTheCause(string text, int line, string cause)
    {
        string message = Assert.Throws<RecordingFormatException>(() => Recordings.Lines(Recordings.Reader(text))).Message;

        Assert.StartsWith($"test, line {line}: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void AnEndlessRecordingStreamsAndAnEndlessLineIsRefused()
    {
        using var reader = new RecordingReader(new Endless("0 write 00\n"));
        Assert.Equal(1001, Enumerable.Range(0, 1000).Max(_ => reader.Read().LineNumber));

        Assert.Contains("longer than", Assert.Throws<RecordingFormatException>(() => new RecordingReader(new Endless("0")).Read()).Message);
    }

    [Fact]
    public void AMalformedLineFailsTheReplayOnlyWhenItIsReached()
    {
        var replay = new ReplayI2cConnection(Recordings.Reader(I2c + "0 write 00\n0 writ"));

        replay.Write("00");
        replay.Dispose();

        Assert.Throws<RecordingFormatException>(replay.VerifyComplete);
    }

    [Theory]
    [InlineData("i2c")]
    [InlineData("spi")]
    [InlineData("serial")]
    public void ADamagedFileIsReadAndWrittenBackOrRefusedCleanly(string bus)
    {
        string original = File.ReadAllText(Recordings.Fixture(bus));
        string[] pieces = [.. original.Split(' ', '\n'), "", " ", "\n", "\r", "\0", "\u001b", ".", "-", "9", "999999999", "99999999999999999999", "\uD800", "é"];
        var random = new Random(2024);
        int accepted = 0;
        for (int round = 0; round < 3000; round++)
        {
            string text = original;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text = text[..at] + pieces[random.Next(pieces.Length)] + text[Math.Min(text.Length, at + random.Next(4))..];
            }

            try
            {
                List<string> lines = Recordings.Lines(Recordings.Reader(text));
                Assert.Equal(lines, Recordings.Lines(Recordings.Reader($"devfw-recording 1 {bus}\n{string.Join('\n', lines)}")));
                VcdExport.Write(Recordings.Reader(text), TextWriter.Null);
                accepted++;
            }
            catch (RecordingFormatException error)
            {
                Assert.Matches(@"^test, line \d+: \P{C}{10,300}$", error.Message);
            }
        }

        Assert.InRange(accepted, 100, 2000);
    }

    private sealed class Endless(string body) : TextReader
    {
        private int _position;

        public override int Read() => _position < I2c.Length ? I2c[_position++] : body[(_position++ - I2c.Length) % body.Length];
    }
}
