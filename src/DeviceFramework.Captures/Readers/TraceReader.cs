using System.Globalization;

namespace DeviceFramework.Captures;

/// <summary>Joins the annotations of sigrok's decoders into transfers.</summary>
internal static class TraceReader
{
    public static IEnumerable<CapturedTransfer> Read(Capture capture, Stream utf8)
    {
        BusDecoder[] decoders = [new I2cDecoder(capture), new SpiDecoder(capture), new UartDecoder(capture)];
        bool hasTraffic = false;
        foreach (TraceEvent next in new TraceEventReader(capture, utf8).Read())
        {
            foreach (BusDecoder decoder in decoders)
            {
                if (decoder.Owns(next) && decoder.Take(next) is { } transfer)
                {
                    hasTraffic = true;
                    yield return transfer;
                }
            }
        }

        foreach (CapturedTransfer last in decoders.Select(decoder => decoder.Finish()).OfType<CapturedTransfer>())
        {
            hasTraffic = true;
            yield return last;
        }

        if (!hasTraffic)
        {
            throw capture.Error(0, $"the trace holds no I2C, SPI or UART traffic. sigrok-cli needs -A with {string.Join(" or ", SigrokDecoder.Annotations.Values)}.");
        }
    }
}

/// <summary>Collects one bus's annotations.</summary>
internal abstract class BusDecoder(Capture capture, string name)
{
    private string? _instance;

    protected Capture Capture => capture;

    public bool Owns(TraceEvent next)
    {
        // An instance is "i2c-1"; "i2cfilter-1" is another decoder, stacked on it.
        if (!next.Decoder.StartsWith(name, StringComparison.OrdinalIgnoreCase) || next.Decoder.AsSpan(name.Length) is not ([] or ['-', ..]))
        {
            return false;
        }

        _instance ??= next.Decoder;
        return _instance == next.Decoder
            ? true
            : throw capture.Error(next.Line, $"the trace has two buses, {Capture.Quote(_instance)} and {Capture.Quote(next.Decoder)}. Decode one at a time.");
    }

    /// <returns>The transfer that this annotation shows to be over, if any.</returns>
    public abstract CapturedTransfer? Take(TraceEvent next);

    /// <returns>The transfer under way, if any.</returns>
    public abstract CapturedTransfer? Finish();

    protected static bool Is(ReadOnlySpan<char> text, string expected) => text.Equals(expected, StringComparison.OrdinalIgnoreCase);

    protected byte ByteOf(ReadOnlySpan<char> text, TraceEvent place, string advice = "") =>
        text.Length == 2 && byte.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out byte value)
            ? value
            : throw capture.Error(place.Line, $"{Capture.Quote(text)} is not a byte of two hex digits.{advice}");

    protected void Append(List<byte> data, byte value, TraceEvent place)
    {
        if (data.Count == Capture.MaxTransferBytes)
        {
            throw capture.Error(place.Line, $"a transfer is longer than the limit of {Capture.MaxTransferBytes} bytes.");
        }

        data.Add(value);
    }
}
