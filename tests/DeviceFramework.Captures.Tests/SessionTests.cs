using System.IO.Compression;

namespace DeviceFramework.Captures.Tests;

/// <summary>.sr files, through the real sigrok-cli.</summary>
public sealed class SessionTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sht31", null)]
    [InlineData("ds3231", null)]
    [InlineData("mcp23017", null)]
    [InlineData("eeprom-busy", null)]
    [InlineData("adxl345", null)]
    [InlineData("modbus-rtu", "uart:rx=0:tx=1:baudrate=19200:parity=even:invert_rx=yes:invert_tx=yes")]
    public void A_real_session_reads_as_its_trace(string name, string? decoder)
    {
        ExternalTool.Require("sigrok-cli", "sigrok-cli");
        var options = new CaptureOptions { Decoder = decoder, SpiClockMode = 3 };
        Assert.Equal(Sample.Read(Capture.Open(ThirdPartyCaptures.PathOf($"{name}.json"))), Sample.Read(Capture.Open(ThirdPartyCaptures.PathOf($"{name}.sr"), options)));
    }

    [Fact]
    public void The_decoder_comes_from_a_channel_name()
    {
        ExternalTool.Require("sigrok-cli", "sigrok-cli");
        Assert.Equal("RX 42 4D", Sample.Read(Capture.Open(Session("uart_rxd"), new CaptureOptions { BaudRate = 9600 })));
    }

    [Fact]
    public void A_guess_by_order_is_reported()
    {
        ExternalTool.Require("sigrok-cli", "sigrok-cli");
        List<string> warnings = [];
        Assert.Equal("RX 42 4D", Sample.Read(Capture.Open(Session("D0"), new CaptureOptions { BaudRate = 9600, Warn = warnings.Add })));
        Assert.Contains("uart:rx=D0:baudrate=9600", Assert.Single(warnings));
    }

    [Fact]
    public void A_wrong_decoder_gets_sigroks_own_complaint()
    {
        ExternalTool.Require("sigrok-cli", "sigrok-cli");
        string path = Session("RX");
        List<string> warnings = [];
        Sample.Read(Capture.Open(path, new CaptureOptions { Decoder = "uart:rx=absent:baudrate=9600", Warn = warnings.Add }));
        Assert.Contains("absent", Assert.Single(warnings));
        Assert.Contains("sigrok-cli failed", Failure(path, "uart:rx=RX:colour=red"));
    }

    [Fact]
    public void Channels_that_say_nothing_are_listed() => Assert.Contains("(D7) do not say", Failure(Session("D7")));

    [Fact]
    public void Only_a_known_decoder_is_run() => Assert.Contains("not i2c, spi or uart", Failure(Session("RX"), "can:can_rx=RX"));

    [Fact]
    public void Fuzzed_sessions_are_refused()
    {
        var random = new Random(7);
        byte[] clean = File.ReadAllBytes(Session("D7"));
        for (int i = 0; i < 300; i++)
        {
            File.WriteAllBytes(_folder.PathOf("fuzz.sr"), Sample.Mutate(clean, random));
            Assert.Contains("fuzz.sr: ", Failure(_folder.PathOf("fuzz.sr")));
        }
    }

    private static string Failure(string path, string decoder = null) => Assert.Throws<CaptureException>(
        () => Sample.Read(Capture.Open(path, new CaptureOptions { Decoder = decoder, Format = CaptureFormat.SigrokSession }))).Message;

    /// <summary>One channel with 42 4D at 9600 baud, ten samples a bit.</summary>
    private string Session(string channel)
    {
        const string Bits = "11" + "0" + "01000010" + "1" + "0" + "10110010" + "1" + "11";
        string path = _folder.PathOf("-a session.sr");
        using ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Create);
        Add("version", "2");
        Add("metadata", $"[device 1]\ncapturefile=logic-1\ntotal probes=1\nsamplerate=96 kHz\nprobe1={channel}\nunitsize=1\n");
        Add("logic-1-1", string.Concat(Bits.Select(bit => new string((char)(bit - '0'), 10))));
        return path;

        void Add(string name, string content)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name).Open());
            writer.Write(content);
        }
    }
}
