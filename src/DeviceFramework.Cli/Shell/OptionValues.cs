using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace DeviceFramework.Cli;

/// <summary>Reads the values of the options that name a bus or a time. Each throws a <see cref="UsageException"/> that shows the form.</summary>
internal static partial class OptionValues
{
    public static (int Bus, int? Address) I2c(string text) => I2cForm().Match(text) is { Success: true } match
        ? (Number(match.Groups["bus"]), match.Groups["address"].Success ? Address(match.Groups["address"].Value) : null)
        : throw new UsageException($"--i2c takes BUS or BUS:ADDRESS, such as 1 or 1:0x76, not '{text}'.");

    public static int I2cBus(string text) => I2cForm().Match(text) is { Success: true } match && !match.Groups["address"].Success
        ? Number(match.Groups["bus"])
        : throw new UsageException($"--i2c takes BUS, such as 1 or /dev/i2c-1, not '{text}'.");

    /// <summary>"0x76" and "118". A bare "76", as i2cdetect shows it, would be another chip, so it is refused where both could be meant.</summary>
    public static int Address(string text)
    {
        bool isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        if (!int.TryParse(isHex ? text[2..] : text, isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None, CultureInfo.InvariantCulture, out int address) || address is < 0x08 or > 0x77)
        {
            throw new UsageException($"'{text}' is not a 7-bit I2C address, from 0x08 to 0x77.");
        }

        return isHex || address is < 10 or > 77 ? address : throw new UsageException($"The address '{text}' is ambiguous. Write 0x{text} if it is hex, or 0x{address:X2} if it is decimal.");
    }

    public static (int Bus, int ChipSelect) Spi(string text) => SpiForm().Match(text) is { Success: true } match
        ? (Number(match.Groups["bus"]), Number(match.Groups["select"]))
        : throw new UsageException($"--spi takes BUS.CS, such as 0.0, not '{text}'.");

    public static (string Host, int Port) Network(string option, string text) =>
        NetworkForm().Match(text) is { Success: true } match && Number(match.Groups["port"]) is > 0 and <= IPEndPoint.MaxPort and int port
            ? (match.Groups["host"].Value, port)
            : throw new UsageException($"{option} takes HOST:PORT, such as localhost:5000 or [::1]:5000, not '{text}'.");

    /// <summary>The local address at which to hear a device that is never written to.</summary>
    public static IPEndPoint Listener(string host, int port) =>
        new(host == "localhost" ? IPAddress.Loopback : IPAddress.TryParse(host, out IPAddress? address) ? address
            : throw new UsageException($"This device only sends, so --udp takes the local address to listen on, such as 0.0.0.0:{port}, not '{host}'."), port);

    public static TimeSpan Interval(string text)
    {
        Match match = IntervalForm().Match(text);
        double scale = match.Groups["unit"].Value.ToLowerInvariant() switch { "ms" => 1, "m" or "min" => 60_000, "h" => 3_600_000, _ => 1000 };
        return match.Success && double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture) * scale is <= TimeSpan.MillisecondsPerDay and double milliseconds
            ? TimeSpan.FromMilliseconds(Math.Round(milliseconds))
            : throw new UsageException($"--interval takes a time of at most a day, such as 100ms, 0.5s, 10min or 1h, not '{text}'.");
    }

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(/dev/i2c-)?(?<bus>[0-9]{1,6})(:(?<address>.+))?$")]
    private static partial Regex I2cForm();

    [GeneratedRegex(@"^(/dev/spidev)?(?<bus>[0-9]{1,6})\.(?<select>[0-9]{1,6})$")]
    private static partial Regex SpiForm();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\s]+)):(?<port>[0-9]{1,5})$")]
    private static partial Regex NetworkForm();

    [GeneratedRegex(@"^(?<number>[0-9]*\.?[0-9]+) ?(?<unit>ms|s|m|min|h)?$", RegexOptions.IgnoreCase)]
    private static partial Regex IntervalForm();
}
