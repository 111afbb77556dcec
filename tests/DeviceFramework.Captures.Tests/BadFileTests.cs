using System.Text;

namespace DeviceFramework.Captures.Tests;

public class BadFileTests
{
    private const string Row = "00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e";

    public static TheoryData<string, int, string> Cases => new()
    {
        { "", 0, "empty" },
        { "424d001c\r\n424d0\r\n", 2, "odd number of hex digits" },
        { "424d001c\n\n42 4O\n", 3, "'4O' is not hex" },
        { "42 4d 00 1c\n0x424D\n", 2, "order of its bytes is ambiguous" },
        { "42 4d 00 1c XX\n", 1, "not read" },
        { "00000000  42 4d  |BM|\n*\n", 2, "hexdump -Cv" },
        { $"$ i2cdump\n80: {Row}    .??????????????\n", 2, "row 80" },
        { $"80: {Row}\n", 1, "only 15 cells" },
        { $"80: {Row} 0f 10\n", 1, "over 16 cells" },
        { $"80: {Row} 0g    ................\n", 1, "'0g'" },
        { $"80: {Row} 0f\n80: {Row} 0f\n", 2, "appears twice" },
        { $"80: {Row} 0f\n9O: {Row} 0f\n", 2, "does not start with their address" },
        { "devfw-recording 1 i2c\n", 0, "this is a recording" },
        { Sample.Dump("XX"), 2, "no chip answered" },
        { Sample.I2c("45 W 24")[..200], 4, "cut off" },
        { "$ cat\n{\"traceEvents\": [\n{\"ts\": 1,5}]}", 3, "not valid JSON" },
        { "{\"events\": []}", 0, "traceEvents" },
        { Sample.Trace([Sample.Event("spi-1", "MOSI data", "00")]), 0, "mosi-transfer" },
        { Sample.I2c("8A W 24"), 4, "7-bit" },
        { Sample.I2c("45 R 24").Replace("Data read", "Data\\nread"), 8, @"'Data\x0Aread: 24' is not one of" },
        { Sample.Spi("F2 00/E5"), 2, "2 bytes on MOSI but 1 on MISO" },
        { Sample.Uart("RX B"), 2, "format=hex" },
        { Sample.Trace([Sample.Event("i2c-1", "", "Start"), Sample.Event("i2c-2", "", "Start")]), 4, "two buses" },
        { Sample.Uart("RX 01") + Sample.Uart("RX 02"), 5, "more JSON follows" },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_message_has_the_line_and_the_cause(string text, int line, string cause)
    {
        var failure = Assert.Throws<CaptureException>(() => Sample.Read(text));
        Assert.Contains(cause, failure.Message);
        Assert.Equal(line, failure.Line);
        Assert.StartsWith(line == 0 ? "test: " : $"test, line {line}: ", failure.Message);
    }

    [Theory]
    [InlineData("", "424d", "line is longer")]
    [InlineData("80: 00 ", " ", "line is longer")]
    [InlineData("{\"traceEvents\": [{\"name\": \"", "a", "value is longer")]
    [InlineData("{\"traceEvents\": ", "[", "nested deeper")]
    [InlineData("[", "{\"ph\":\"B\",\"pid\":\"i2c\",\"name\":\"Data read: 00\"},", "transfer is longer")]
    public void An_endless_input_is_refused_at_a_limit(string start, string repeated, string cause)
    {
        using var capture = Capture.Open(new RepeatingStream(start, repeated));
        Assert.Contains(cause, Assert.Throws<CaptureException>(() => capture.ReadTransfers().Count()).Message);
    }

    [Theory]
    [InlineData("", "42 4d 00 1c\n")]
    [InlineData("", "\0\u0001")]
    [InlineData("", "     0  1  2  3  4  5\n80: " + Row + " 0f\n")]
    [InlineData("[", "{\"ph\":\"B\",\"pid\":\"uart\",\"tid\":\"RX\",\"name\":\"00\"},")]
    public void An_endless_input_is_read_only_as_far_as_it_is_used(string start, string repeated)
    {
        var input = new RepeatingStream(start, repeated);
        using var capture = Capture.Open(input);
        Assert.Equal(20, capture.ReadTransfers().Take(20).Count());
        Assert.InRange(input.Served, 1, 1 << 19);
    }

    [Fact]
    public void Endless_plain_bytes_are_refused_at_once_for_a_chip_with_registers()
    {
        using var capture = Capture.Open(new RepeatingStream("", "\0"));
        Assert.Contains("plain bytes", Assert.Throws<CaptureException>(() => FeedTests.AnyFeed(capture, 0).Next()).Message);
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_told_apart()
    {
        using var folder = new TemporaryFolder();
        Assert.Contains("no such file", Assert.Throws<CaptureException>(() => Capture.Open(folder.PathOf("absent"))).Message);
        Assert.Contains("folder", Assert.Throws<CaptureException>(() => Capture.Open(folder.Root)).Message);
    }

    public static TheoryData<string> Formats => new(SavedFileTests.Files.Keys);

    [Theory]
    [MemberData(nameof(Formats))]
    public void Fuzzed_files_are_read_or_refused(string format)
    {
        var random = new Random(20261221);
        byte[] clean = Encoding.UTF8.GetBytes(SavedFileTests.Files[format].Text);
        CaptureFormat? detected = Sample.Open(clean).Format;
        int refused = 0;
        for (int i = 0; i < 1500; i++)
        {
            var options = new CaptureOptions { Format = i % 2 == 0 ? detected : null };
            using var capture = Capture.Open(new MemoryStream(Sample.Mutate(clean, random)), "fuzz", options);
            CaptureFeed feed = FeedTests.AnyFeed(capture, i / 2);
            try
            {
                while (feed.Next())
                {
                }
            }
            catch (CaptureException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, 1499);
    }

    [Fact]
    public void Any_bytes_survive_any_spelling()
    {
        var random = new Random(42);
        for (int i = 0; i < 300; i++)
        {
            byte[] bytes = new byte[random.Next(4, 200)];
            random.NextBytes(bytes);
            string joint = new[] { "", " ", "-", ", ", "\r\n" }[i % 5];
            string prefix = i % 3 == 0 && joint != "" ? "0x" : "";
            string digits = i % 2 == 0 ? "x2" : "X2";
            Assert.Equal(Hex.Text(bytes), Sample.Read(string.Join(joint, bytes.Select(value => prefix + value.ToString(digits, null)))));
        }
    }

    private sealed class RepeatingStream(string start, string repeated) : MemoryStream
    {
        public long Served { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            for (int i = 0; i < count; i++, Served++)
            {
                buffer[offset + i] = (byte)(Served < start.Length ? start[(int)Served] : repeated[(int)((Served - start.Length) % repeated.Length)]);
            }

            return count;
        }
    }
}
