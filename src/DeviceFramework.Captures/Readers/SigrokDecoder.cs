using System.IO.Compression;
using System.Text.RegularExpressions;

namespace DeviceFramework.Captures;

/// <summary>Chooses sigrok-cli's decoder for a .sr file from the names of its channels.</summary>
internal static partial class SigrokDecoder
{
    private const int MaxMetadataCharacters = 1 << 16;

    /// <summary>sigrok-cli's -A argument for each decoder.</summary>
    public static IReadOnlyDictionary<string, string> Annotations { get; } = new Dictionary<string, string>
    {
        ["i2c"] = "i2c=addr-data",
        ["spi"] = "spi=mosi-transfer:miso-transfer",
        ["uart"] = "uart=rx-data:tx-data",
    };

    public static string Guess(Capture capture, string path)
    {
        string[] channels = ChannelsOf(capture, path);
        CaptureOptions options = capture.Options;
        string spiMode = $"cpol={(options.SpiClockMode >> 1) & 1 ?? 0}:cpha={options.SpiClockMode & 1 ?? 0}";
        string baudRate = $"baudrate={options.BaudRate ?? 9600}";

        string? Named(params string[] names) =>
            channels.FirstOrDefault(channel => Word().Matches(channel).Any(word => names.Contains(word.Value, StringComparer.OrdinalIgnoreCase)));

        string? i2c = (Named("SCL"), Named("SDA")) is ({ } scl, { } sda) ? $"i2c:scl={scl}:sda={sda}" : null;
        string? spi = (Named("CLK", "SCK", "SCLK", "SCL"), Named("MOSI", "SDI", "COPI", "PICO", "SDA"), Named("MISO", "SDO", "CIPO", "POCI"), Named("CS", "NCS", "CSB", "CSN", "SS", "NSS", "CE"))
            is ({ } clock, { } mosi, { } miso, { } select) ? $"spi:clk={clock}:mosi={mosi}:miso={miso}:cs={select}:{spiMode}" : null;
        string wires = (Named("RX", "RXD") is { } rx ? $"rx={rx}:" : "") + (Named("TX", "TXD") is { } tx ? $"tx={tx}:" : "");
        string? uart = wires == "" ? null : $"uart:{wires}{baudRate}";
        if ((options.BaudRate != null ? uart ?? i2c ?? spi : options.SpiClockMode != null ? spi ?? i2c ?? uart : i2c ?? spi ?? uart) is { } named)
        {
            return named;
        }

        string? byOrder = channels switch
        {
            [var a, var b, var c, var d] when options.SpiClockMode != null => $"spi:clk={a}:mosi={b}:miso={c}:cs={d}:{spiMode}",
            [var a, var b] when options.BaudRate != null => $"uart:rx={a}:tx={b}:{baudRate}",
            [var a] when options.BaudRate != null => $"uart:rx={a}:{baudRate}",
            _ => null,
        };
        if (byOrder == null)
        {
            throw capture.Error(0, $"the names of its channels ({string.Join(", ", channels.Take(16))}) do not say which is which. "
                + "Name them SCL and SDA; CLK, MOSI, MISO and CS; or RX and TX. Or give a decoder, such as i2c:scl=D0:sda=D1.");
        }

        capture.Warn(0, $"its channels' names do not say which is which, so they are taken in order. The decoder is {byOrder}.");
        return byOrder;
    }

    private static string[] ChannelsOf(Capture capture, string path)
    {
        try
        {
            using ZipArchive archive = ZipFile.OpenRead(path);
            using var reader = new StreamReader(archive.GetEntry("metadata")?.Open() ?? throw new InvalidDataException("It has no 'metadata' entry."));
            char[] metadata = new char[MaxMetadataCharacters];
            return [.. Probe().Matches(new string(metadata, 0, reader.ReadBlock(metadata))).Select(probe => probe.Groups[1].Value.Trim())];
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or NotSupportedException)
        {
            throw capture.Error(0, $"this zip file is damaged, or is not a sigrok session. {failure.Message}", failure);
        }
    }

    // A name with one of sigrok-cli's separators in it cannot be given as an option.
    [GeneratedRegex(@"^probe\d+ ?= ?([^:,=\r\n]{1,64})\r?$", RegexOptions.Multiline)]
    private static partial Regex Probe();

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex Word();
}
