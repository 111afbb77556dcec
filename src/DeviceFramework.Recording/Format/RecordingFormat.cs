using System.Globalization;
using static System.FormattableString;

namespace DeviceFramework.Recording;

/// <summary>The words and limits of the format, and how an event is written. docs/recordings.md is its definition.</summary>
internal static class RecordingFormat
{
    public const string Magic = "devfw-recording";
    public const int FirstVersion = 1;
    public const int LatestVersion = 2;
    public const int MaxTransferBytes = 1 << 20;
    public const int MaxWidths = 1 << 18;
    public const int MaxMessageLength = 1000;
    public const int MaxLineLength = 4_200_000;
    public const long MaxSeconds = 999_999_999;

    public const string Arrow = "->";
    public const string NoBytes = "-";
    public const string Refused = "refused";
    public const string Error = "error";

    // A note is a comment to every reader but the replay, so a file that has notes is still of version 1.
    public const string LimitNote = "#: max-transfer-bytes ";
    public const string ClockStepNote = "#: clock-step-milliseconds ";

    // Files hold these words, so they stay as they are whatever happens to the enums' names.
    public static readonly IReadOnlyDictionary<RecordedBus, string> Buses = new Dictionary<RecordedBus, string>
    {
        [RecordedBus.I2c] = "i2c",
        [RecordedBus.Spi] = "spi",
        [RecordedBus.Serial] = "serial",
        [RecordedBus.Stream] = "stream",
        [RecordedBus.OneWire] = "onewire",
        [RecordedBus.Pulse] = "pulse",
    };

    public static readonly IReadOnlyDictionary<RecordedCall, string> Calls = new Dictionary<RecordedCall, string>
    {
        [RecordedCall.Write] = "write",
        [RecordedCall.Read] = "read",
        [RecordedCall.WriteRead] = "write-read",
        [RecordedCall.TryWrite] = "try-write",
        [RecordedCall.TryRead] = "try-read",
        [RecordedCall.ReadWithin] = "read-within",
        [RecordedCall.Reopen] = "reopen",
        [RecordedCall.Block] = "block",
        [RecordedCall.Defaults] = "defaults",
        [RecordedCall.Given] = "given",
        [RecordedCall.Wait] = "wait",
        [RecordedCall.Clock] = "clock",
        [RecordedCall.FullDuplex] = "full-duplex",
        [RecordedCall.Hold] = "hold",
        [RecordedCall.Release] = "release",
        [RecordedCall.SelectAddress] = "select-address",
        [RecordedCall.ChangeAddress] = "change-address",
        [RecordedCall.ResetWire] = "reset",
        [RecordedCall.SelectChip] = "select",
        [RecordedCall.SelectRom] = "select-rom",
        [RecordedCall.ReadBit] = "read-bit",
        [RecordedCall.WriteBit] = "write-bit",
        [RecordedCall.Search] = "search",
        [RecordedCall.SearchAlarms] = "search-alarms",
        [RecordedCall.Rom] = "rom",
        [RecordedCall.PulseDefaults] = "pulse-defaults",
        [RecordedCall.SendPulses] = "send-pulses",
        [RecordedCall.SendPulseBits] = "send-bits",
        [RecordedCall.MeasurePulses] = "measure",
    };

    public static readonly IReadOnlyDictionary<ConnectionErrorKind, string> ErrorKinds = new Dictionary<ConnectionErrorKind, string>
    {
        [ConnectionErrorKind.Other] = "other",
        [ConnectionErrorKind.AddressNotAcknowledged] = "address-nack",
        [ConnectionErrorKind.DataNotAcknowledged] = "data-nack",
        [ConnectionErrorKind.Timeout] = "timeout",
        [ConnectionErrorKind.Disconnected] = "disconnected",
    };

    public static readonly IReadOnlyDictionary<bool, string> Landings = new Dictionary<bool, string>
    {
        [true] = "maybe-landed",
        [false] = "not-landed",
    };

    public static bool IsStream(this RecordedBus bus) => bus is RecordedBus.Serial or RecordedBus.Stream;

    public static bool Has(this RecordedBus bus, RecordedCall call) => call switch
    {
        >= RecordedCall.PulseDefaults and <= RecordedCall.MeasurePulses => bus == RecordedBus.Pulse,
        _ when bus == RecordedBus.Pulse => call is RecordedCall.Wait or RecordedCall.Clock,
        RecordedCall.TryWrite or RecordedCall.TryRead or RecordedCall.Block => bus == RecordedBus.I2c,
        RecordedCall.WriteRead => !bus.IsStream(),
        RecordedCall.ReadWithin => bus.IsStream(),
        RecordedCall.Defaults or RecordedCall.Given => bus is RecordedBus.I2c or RecordedBus.Spi or RecordedBus.Serial,
        RecordedCall.FullDuplex or RecordedCall.Hold => bus == RecordedBus.Spi,
        RecordedCall.Release => bus is RecordedBus.Spi or RecordedBus.OneWire,
        RecordedCall.SelectAddress or RecordedCall.ChangeAddress => bus == RecordedBus.I2c,
        >= RecordedCall.ResetWire and <= RecordedCall.Rom => bus == RecordedBus.OneWire,
        _ => true,
    };

    /// <summary>The first version that has a bus.</summary>
    public static int Since(RecordedBus bus) => bus <= RecordedBus.Stream ? 1 : 2;

    /// <summary>The first version that has a call.</summary>
    public static int Since(RecordedCall call) => call <= RecordedCall.Clock ? 1 : 2;

    public static string Header(RecordedBus bus, int version) => Invariant($"{Magic} {version} {Buses[bus]}");

    public static string Line(RecordedEvent e) =>
        Invariant($"{e.Microseconds / 1_000_000}.{e.Microseconds % 1_000_000:D6} {Request(e)}{Result(e)}");

    /// <summary>The part of a line that the host decides.</summary>
    public static string Request(RecordedEvent e) =>
        Calls[e.Call]
        + (e.Writes ? " " + Hex(e.Written) : "")
        + (e.IsPulseCall ? " " + Numbers(e.Arguments) : "")
        + (e.Reads ? Number(" ", e.ReadCount) : "")
        + (e.Call is RecordedCall.ReadWithin or RecordedCall.Wait or RecordedCall.Block or RecordedCall.WriteBit ? Number(" ", e.Argument) : "")
        + (e.Settings.Address >= 0 ? Invariant($" address={e.Settings.Address:X2}") : "")
        + Number(" mode=", e.Settings.ClockMode)
        + Number(" hertz=", e.Settings.Hertz)
        + Number(" baud=", e.Settings.BaudRate);

    /// <summary>Text from outside, made fit for one line of a file or a terminal.</summary>
    public static string OneLine(string text, int maxLength)
    {
        IEnumerable<char> kept = text.Take(maxLength).Select(c => char.IsControl(c) || char.IsSurrogate(c) || c is '\u2028' or '\u2029' ? ' ' : c);
        return string.Concat(kept).Trim();
    }

    private static string Result(RecordedEvent e) =>
        e.Error is { } error ? $" {Arrow} {Error} {ErrorKinds.GetValueOrDefault(error.Kind, "other")} {Landings[error.MayHaveLanded]} {error.Message}".TrimEnd()
        : e.Refused ? $" {Arrow} {Refused}"
        : e.Call == RecordedCall.MeasurePulses ? $" {Arrow} {Numbers(e.Widths)}"
        : e.Reads || e.Answers ? $" {Arrow} {Hex(e.Read)}"
        : "";

    private static string Number(string label, int value) => value < 0 ? "" : label + value.ToString(CultureInfo.InvariantCulture);

    private static string Numbers(ReadOnlyMemory<int> numbers) =>
        numbers.IsEmpty ? NoBytes : string.Join(',', numbers.ToArray().Select(number => Number("", number)));

    private static string Hex(ReadOnlyMemory<byte> bytes) => bytes.IsEmpty ? NoBytes : Convert.ToHexString(bytes.Span);
}
