using System.Globalization;
using System.Text;

namespace DeviceFramework.Captures.Tests;

/// <summary>Writes small captures as the real tools print them.</summary>
internal static class Sample
{
    /// <summary>Transfers such as "45 W 24 00", "45 R 67 A2" and, for a refused address, "45 W!".</summary>
    public static string I2c(params string[] transfers) => Trace(transfers.SelectMany(I2cEvents));

    /// <summary>Transfers such as "F2 00/E5 CF": MOSI, then MISO.</summary>
    public static string Spi(params string[] transfers) => Trace(transfers.SelectMany((transfer, i) => new[]
    {
        Event("spi-1", "MISO transfer", transfer.Split('/')[1], i),
        Event("spi-1", "MOSI transfer", transfer.Split('/')[0], i),
    }));

    /// <summary>Runs such as "TX FF 01".</summary>
    public static string Uart(params string[] runs) =>
        Trace(runs.SelectMany(run => run[3..].Split(' ').Select(value => Event("uart-1", run[..2], value))));

    /// <summary>A byte table from runs such as "88: 70 6b"; other cells are <paramref name="rest"/>.</summary>
    public static string Dump(string rest, params string[] runs)
    {
        string[] cells = [.. Enumerable.Repeat(rest, 256)];
        foreach (string run in runs)
        {
            run[4..].ToLowerInvariant().Replace("xx", "XX").Split(' ').CopyTo(cells, Convert.ToInt32(run[..2], 16));
        }

        static char Shown(string cell) => cell switch { "XX" => 'X', "  " => ' ', "00" or "ff" => '.', _ => (char)Convert.ToByte(cell, 16) is >= ' ' and <= '~' and var c ? c : '?' };
        return "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n" + string.Concat(cells.Chunk(16).Select((row, i) =>
            row.All(cell => cell == "  ") ? "" : $"{i:x}0: {string.Join(' ', row)}    {string.Concat(row.Select(Shown))}\n"));
    }

    public static string Trace(IEnumerable<string> events) => "{\"traceEvents\": [\n" + string.Join(",\n", events) + "\n]}\n";

    public static string Event(string decoder, string row, string name, int microseconds = 0) => string.Join(",\n", "BE".Select(phase => string.Create(
        CultureInfo.InvariantCulture, $$"""{"ph": "{{phase}}", "ts": {{microseconds}}.500000, "pid": "{{decoder}}", "tid": "{{row}}", "name": "{{name}}"}""")));

    public static Capture Open(string text, List<string> warnings = null) => Open(Encoding.UTF8.GetBytes(text), warnings);

    public static Capture Open(byte[] bytes, List<string> warnings = null) =>
        Capture.Open(new MemoryStream(bytes), "test", new CaptureOptions { Warn = warning => warnings?.Add(warning) });

    /// <summary>All of a capture, in the notation of the methods above.</summary>
    public static string Read(Capture capture)
    {
        using (capture)
        {
            List<CapturedTransfer> transfers = [.. capture.ReadTransfers()];
            return capture.Format is CaptureFormat.Raw or CaptureFormat.Hex
                ? Hex.Text([.. transfers.Cast<SerialTransfer>().SelectMany(run => run.Data)])
                : string.Join("; ", transfers.Select(Describe));
        }
    }

    public static string Read(string text) => Read(Open(text));

    /// <summary>One to three random edits.</summary>
    public static byte[] Mutate(byte[] clean, Random random)
    {
        List<byte> bytes = [.. clean];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            int length = random.Next(Math.Min(40, bytes.Count - at) + 1);
            switch (random.Next(4))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes[at] = (byte)"0fxX:,\"\\[{ \n"[random.Next(12)];
                    break;
                case 2:
                    bytes.RemoveRange(at, length);
                    break;
                default:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
            }
        }

        return [.. bytes];
    }

    private static string Describe(CapturedTransfer transfer) => transfer switch
    {
        I2cTransfer i2c => $"{i2c.Address:X2} {(i2c.IsRead ? 'R' : 'W')}{(i2c.IsAcknowledged ? "" : "!")} {Hex.Text(i2c.Data)}".TrimEnd(),
        SpiTransfer spi => $"{Hex.Text(spi.Mosi)}/{Hex.Text(spi.Miso)}",
        SerialTransfer serial => $"{(serial.IsTransmitLine ? "TX" : "RX")} {Hex.Text(serial.Data)}",
        _ => string.Join(' ', ((RegisterDump)transfer).Cells.Select((cell, address) => cell == null ? null : $"{address:X2}={cell:X2}").OfType<string>()),
    };

    private static IEnumerable<string> I2cEvents(string transfer)
    {
        string[] words = transfer.Split(' ');
        string direction = words[1][0] == 'R' ? "read" : "write";
        List<string> names = ["Start", $"Address {direction}: {words[0]}", words[1].EndsWith('!') ? "NACK" : "ACK"];
        for (int i = 2; i < words.Length; i++)
        {
            names.AddRange($"Data {direction}: {words[i]}", direction == "read" && i == words.Length - 1 ? "NACK" : "ACK");
        }

        return names.Append("Stop").Select(name => Event("i2c-1", "Address/Data", name));
    }
}
