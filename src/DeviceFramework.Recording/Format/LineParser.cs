using System.Buffers;
using System.Globalization;
using static DeviceFramework.Recording.RecordingFormat;

namespace DeviceFramework.Recording;

/// <summary>Reads the fields of one line, from left to right.</summary>
internal sealed class LineParser(string text, string name, long lineNumber)
{
    private static readonly char[] Blanks = [' ', '\t'];

    private int _position;

    public (RecordedBus Bus, int Version) Header()
    {
        string magic = Next();
        if (magic != Magic)
        {
            throw Problem($"this is not a recording: one starts with \"{Magic}\", and this with {Quote(magic)}.");
        }

        int version = Number(Next(), "the format's version", 1, int.MaxValue);
        if (version > LatestVersion)
        {
            throw Problem($"this recording has format version {version}, and this release reads versions {FirstVersion} to {LatestVersion}. Use a later release.");
        }

        RecordedBus bus = Word(Buses.Where(bus => Since(bus.Key) <= version).ToDictionary(), "a bus");
        End();
        return (bus, version);
    }

    public RecordedEvent Event(RecordedBus bus, int version)
    {
        long time = Time();
        var e = new RecordedEvent(Word(Calls, "a call", isOffered: call => bus.Has(call))) { LineNumber = lineNumber, Microseconds = time };
        if (!bus.Has(e.Call))
        {
            throw Problem($"a recording of {Buses[bus]} cannot have \"{Calls[e.Call]}\".");
        }

        if (Since(e.Call) > version)
        {
            throw Problem($"\"{Calls[e.Call]}\" needs format version {Since(e.Call)}, and this recording has version {version}.");
        }

        e.Written = e.Writes ? Bytes(Next(), "the bytes written") : default;
        e.ReadCount = e.Reads ? Number(Next(), "the number of bytes to read", 0, MaxTransferBytes) : 0;
        switch (e.Call)
        {
            case RecordedCall.ReadWithin or RecordedCall.Wait:
                e.Argument = Number(Next(), "milliseconds", 0, int.MaxValue);
                break;
            case RecordedCall.Block:
                e.Argument = Number(Next(), "a block", 0, 0x7F);
                break;
            case RecordedCall.Defaults or RecordedCall.Given:
                e.Settings = Settings(bus);
                break;
            case RecordedCall.SelectAddress or RecordedCall.ChangeAddress:
                e.Settings = Settings(bus);
                if (e.Call == RecordedCall.ChangeAddress && e.Settings.Address < 0)
                {
                    throw Expected("\"address=\" and an address", Next());
                }

                break;
            case RecordedCall.SendPulses:
                e.Arguments = Numbers(Next(), "widths");
                break;
            case RecordedCall.PulseDefaults or RecordedCall.SendPulseBits or RecordedCall.MeasurePulses:
                string three = Next();
                e.Arguments = Numbers(three, "three numbers") is { Length: 3 } numbers ? numbers : throw Expected("three numbers, with commas between", three);
                break;
            case RecordedCall.WriteBit:
                e.Argument = Number(Next(), "a bit", 0, 1);
                break;
            case RecordedCall.FullDuplex when e.ReadCount != e.Written.Length:
                throw Problem($"a full-duplex transfer reads as many bytes as it writes, and this one writes {e.Written.Length} and reads {e.ReadCount}.");
            case RecordedCall.SelectRom when e.Written.Length != RomBytes.Length:
                throw Problem($"a ROM code has {RomBytes.Length} bytes, and this one has {e.Written.Length}.");
        }

        Result(e, bus);
        End();
        return e;
    }

    private static string Quote(string field) =>
        field.Length == 0 ? "the end of the line" : $"\"{OneLine(field, 24)}{(field.Length > 24 ? "..." : "")}\"";

    private void Result(RecordedEvent e, RecordedBus bus)
    {
        if (!e.Reads && !e.Answers && e.Call != RecordedCall.MeasurePulses
            && (Peek() != Arrow || e.Call is RecordedCall.Block or RecordedCall.Given or RecordedCall.Wait or RecordedCall.Clock))
        {
            return;
        }

        string arrow = Next();
        if (arrow != Arrow)
        {
            throw Expected($"\"{Arrow}\" and a result", arrow);
        }

        string result = Next();
        if (result == Error)
        {
            e.Error = new RecordedError(Word(ErrorKinds, "a kind of error"), Word(Landings, "whether it landed"), OneLine(text[_position..].TrimStart(), MaxMessageLength));
            _position = text.Length;
        }
        else if (result == Refused && e.Call is RecordedCall.TryRead or RecordedCall.TryWrite or RecordedCall.ResetWire)
        {
            e.Refused = true;
        }
        else if (e.Call == RecordedCall.MeasurePulses)
        {
            e.Widths = Numbers(result, "widths");
            if (e.Widths.Length > e.Arguments.Span[1])
            {
                throw Problem($"the measurement asks for {e.Arguments.Span[1]} widths and has {e.Widths.Length}.");
            }
        }
        else if (e.Answers)
        {
            e.Read = Answer(e.Call, result);
        }
        else
        {
            e.Read = e.Reads ? Bytes(result, "the bytes read") : throw Expected($"\"{Error}\"", result);
            if (bus.IsStream() ? e.Read.Length > e.ReadCount : e.Read.Length != e.ReadCount)
            {
                throw Problem($"the read asks for {e.ReadCount} bytes and has {e.Read.Length}.");
            }
        }
    }

    private byte[] Answer(RecordedCall call, string field)
    {
        byte[] bytes = Bytes(field, "the bytes read");
        return call switch
        {
            RecordedCall.ReadBit => bytes is [0 or 1] ? bytes : throw Expected("00 or 01", field),
            RecordedCall.Rom => bytes.Length == RomBytes.Length ? bytes : throw Expected("a ROM code of 8 bytes", field),
            _ => bytes.Length % RomBytes.Length == 0 ? bytes : throw Expected("ROM codes of 8 bytes each", field),
        };
    }

    private RecordedSettings Settings(RecordedBus bus) => bus switch
    {
        RecordedBus.I2c => new(Address: Setting("address=") is { } address ? Address(address) : -1),
        RecordedBus.Spi => new(ClockMode: Setting("mode=", 0, 3), Hertz: Setting("hertz=", 1, int.MaxValue)),
        _ => new(BaudRate: Setting("baud=", 1, int.MaxValue)),
    };

    private string? Setting(string prefix) => Peek().StartsWith(prefix, StringComparison.Ordinal) ? Next()[prefix.Length..] : null;

    private int Setting(string prefix, int minimum, int maximum) =>
        Setting(prefix) is { } value ? Number(value, $"a value for {prefix[..^1]}", minimum, maximum) : -1;

    private int Address(string field) =>
        Bytes(field, "an address") is [<= 0x7F and var address] ? address : throw Expected("an address from 00 to 7F", field);

    private long Time()
    {
        string field = Next();
        string[] parts = field.Split('.', 2);
        string fraction = parts.Length == 2 ? parts[1] : "0";
        return Digits(parts[0]) is >= 0 and <= MaxSeconds and var seconds && fraction.Length is >= 1 and <= 6 && Digits(fraction.PadRight(6, '0')) is >= 0 and var microseconds
            ? (seconds * 1_000_000) + microseconds
            : throw Expected("a time in seconds, with up to nine digits and six decimals", field);
    }

    // TryParse alone would take trailing NULs, which is what a file cut by a power failure ends in.
    private static long Digits(string field) =>
        field.All(char.IsAsciiDigit) && long.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : -1;

    private int Number(string field, string what, int minimum, int maximum) =>
        Digits(field) is var value && value >= minimum && value <= maximum ? (int)value : throw Expected($"{what}, from {minimum} to {maximum}", field);

    private int[] Numbers(string field, string what)
    {
        if (field.AsSpan().Count(',') >= MaxWidths)
        {
            throw Problem($"a train has at most {MaxWidths} widths.");
        }

        return field == NoBytes ? [] : Array.ConvertAll(field.Split(','), number => Number(number, $"{what}, with commas between", 0, int.MaxValue));
    }

    private byte[] Bytes(string field, string what)
    {
        if (field == NoBytes)
        {
            return [];
        }

        if (field.Length > MaxTransferBytes * 2)
        {
            throw Problem($"a transfer has at most {MaxTransferBytes} bytes each way.");
        }

        byte[] bytes = new byte[field.Length / 2];
        return field.Length > 0 && field.Length % 2 == 0 && Convert.FromHexString(field, bytes, out _, out _) == OperationStatus.Done
            ? bytes
            : throw Expected($"{what}, as pairs of hex digits with no spaces", field);
    }

    private T Word<T>(IReadOnlyDictionary<T, string> words, string what, Func<T, bool>? isOffered = null)
    {
        string field = Next();
        foreach ((T value, string word) in words)
        {
            if (word == field)
            {
                return value;
            }
        }

        IEnumerable<string> offered = words.Where(word => isOffered == null || isOffered(word.Key)).Select(word => word.Value);
        throw Expected($"{what} ({string.Join(", ", offered)})", field);
    }

    private void End()
    {
        if (Next() is { Length: > 0 } extra)
        {
            throw Expected("the end of the line", extra);
        }
    }

    private string Peek()
    {
        int position = _position;
        string field = Next();
        _position = position;
        return field;
    }

    private string Next()
    {
        int start = text.Length - text.AsSpan(_position).TrimStart(Blanks).Length;
        int end = text.IndexOfAny(Blanks, start);
        _position = end < 0 ? text.Length : end;
        return text[start.._position];
    }

    private RecordingFormatException Expected(string what, string found) => Problem($"expected {what}, but found {Quote(found)}.");

    private RecordingFormatException Problem(string problem) => new(name, lineNumber, problem);
}
