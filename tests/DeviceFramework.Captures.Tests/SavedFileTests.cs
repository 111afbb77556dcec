using System.Globalization;
using System.Text;

namespace DeviceFramework.Captures.Tests;

/// <summary>Every text format, saved in every way, reads as the clean file does.</summary>
public class SavedFileTests
{
    internal static readonly Dictionary<string, (string Text, string Expected)> Files = new()
    {
        ["hex"] = ("424d001c\n00ff\n", "42 4D 00 1C 00 FF"),
        ["dump"] = (Sample.Dump("XX", "88: 70 6b", "ff: 0a"), "88=70 89=6B FF=0A"),
        ["ranged dump"] = (Sample.Dump("  ", "8e: 61 62 20 63"), "8E=61 8F=62 90=20 91=63"),
        ["word dump"] = ("     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: 9f39 d007 XXXX \n08:      00ff \n", "00=9F39 01=D007 09=FF"),
        ["i2c"] = (Sample.I2c("45 W 24 0A", "45 R 67 A2", "50 W!"), "45 W 24 0A; 45 R 67 A2; 50 W!"),
        ["spi"] = (Sample.Spi("F2 00/E5 CF", "31 0B/00 00"), "F2 00/E5 CF; 31 0B/00 00"),
        ["uart"] = (Sample.Uart("TX FF 01", "RX FF 86"), "TX FF 01; RX FF 86"),
    };

    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["clean"] = Utf8,
        ["CRLF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["CR"] = text => Utf8(text.Replace('\n', '\r')),
        ["no last line end"] = text => Utf8(text.TrimEnd('\n')),
        ["blank lines"] = text => Utf8("\n" + text.Replace("\n", "\n\n")),
        ["indented"] = text => Utf8("    " + text.Replace("\n", "\n    ")),
        ["BOM"] = text => Utf8("\uFEFF" + text),
        ["PowerShell"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text.Replace("\n", "\r\n")),
        ["UTF-16 BE"] = text => Encoding.BigEndianUnicode.GetBytes("\uFEFF" + text),
        ["UTF-16 unmarked"] = Encoding.Unicode.GetBytes,
        ["UTF-32"] = text => Encoding.UTF32.GetBytes("\uFEFF" + text),
        ["upper case"] = text => Utf8(text.ToUpperInvariant()),
        ["lower case"] = text => Utf8(text.ToLowerInvariant()),
        ["bash"] = text => Utf8($"pi@raspberrypi:~ $ cat log\n{text}pi@raspberrypi:~ $ "),
        ["bash in brackets"] = text => Utf8($"[me@host dir]$ cat log\n{text}[me@host dir]$ "),
        ["root"] = text => Utf8($"root@board:/tmp# cat log\n{text}root@board:/tmp# "),
        ["bare prompt"] = text => Utf8($"$ cat log\n{text}$\n"),
        ["Windows code page"] = text => Encoding.Latin1.GetBytes($"PS C:\\Users\\José> type log\n{text}C:\\>"),
    };

    public static MatrixTheoryData<string, string> Cases => new(Files.Keys, Ways.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Reads_as_the_clean_file(string file, string way) =>
        Assert.Equal(Files[file].Expected, Sample.Read(Sample.Open(Ways[way](Files[file].Text))));

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public void Reads_the_same_in_any_culture(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        Assert.All(Files.Values, file => Assert.Equal(file.Expected, Sample.Read(file.Text.ToUpperInvariant())));
        Assert.Equal(0.5, Sample.Open(Files["spi"].Text).ReadTransfers().First().Microseconds);
    }

    [Theory]
    [InlineData("42 4D 00 1C")]
    [InlineData("424d001c")]
    [InlineData("42-4D-00-1C")]
    [InlineData("42:4d:00:1c")]
    [InlineData("0x42, 0x4D, 0x00, 0x1C,")]
    [InlineData("{ 0x42, 0x4D,\n  0x0, 0X1c }; // a frame")]
    [InlineData("# a frame\n42\t4D\n00\u00A01C")]
    [InlineData("42\n4D\n00\n1C\n")]
    [InlineData(@"\x42\x4d\x00\x1c")]
    [InlineData("00000000: 424d 001c                                BM..")]
    [InlineData("00000000  42 4d 00 1c                                       |BM..|\n00000004\n")]
    [InlineData("0000000 42 4d\n0000002 00 1c\n0000004\n")]
    [InlineData("000000 42 4d\n000002 00 1c\n000004\n")]
    [InlineData("0000  42 4d   BM\n0002  00 1c   ..\n")]
    [InlineData("0000: 42 4D\n0002: 00 1C\n")]
    [InlineData("424d00 1c")]
    public void Hex_has_many_spellings(string text) => Assert.Equal("42 4D 00 1C", Sample.Read(text));

    [Theory]
    [InlineData("42 4D 00 1C 00 00 00 08 00 08 00 00 00 08")]
    [InlineData("FF FE FF 86 02 7C 42 00 00 00 BA")]
    [InlineData("FE FF 42 4D 00 1C 00 00 00 08 00 08")]
    public void Binary_is_taken_as_it_is(string bytes) => Assert.Equal(bytes, Sample.Read(Sample.Open(Hex.Bytes(bytes))));

    [Fact]
    public void Sentences_in_Utf16_become_the_bytes_that_were_sent()
    {
        const string Log = "12345678,A*00\r\n$GPGLL,1,N*00\r\n";
        Assert.Equal(Hex.Text(Utf8(Log)), Sample.Read(Sample.Open(Encoding.Unicode.GetBytes("\uFEFF" + Log))));
    }

    [Fact]
    public void A_timestamp_before_a_sentence_is_not_hex() =>
        Assert.Equal(CaptureFormat.Raw, Sample.Open("[2026-12-21 10:00:00] $GPGLL,1230,N,04530,E*00\n").Format);

    [Fact]
    public void A_table_may_lose_its_spacing_and_its_text_column() =>
        Assert.Equal("80=01 8F=0F", Sample.Read("80:\t01 XX XX XX XX XX XX XX\tXX XX XX XX XX XX XX 0f\n"));

    [Fact]
    public void Each_table_is_a_dump() => Assert.Equal("00=01; 00=02", Sample.Read(Sample.Dump("XX", "00: 01") + "$ again\n" + Sample.Dump("XX", "00: 02")));

    [Fact]
    public void A_trace_may_be_reformatted_and_hold_other_rows() => Assert.Equal("RX 42", Sample.Read("""
        [
          { "name": "Start bit", "ph": "B", "pid": "uart-1", "tid": "RX", "ts": 1 },
          { "name": "1", "ph": "B", "pid": "uart-1", "tid": "RX bits", "ts": 1 },
          { "args": { "name": "00" }, "name": "42",
            "ph": "B", "pid": "uart-1", "tid": "RX", "ts": 2 },
          { "name": "Slave", "ph": "B", "pid": "modbus-1", "tid": "RX", "ts": 2 }
        ]
        """));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
