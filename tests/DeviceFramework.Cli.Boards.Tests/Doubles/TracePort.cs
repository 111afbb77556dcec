namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Plays the board's side of a file in Traces/: bytes of real STM32 firmware, recorded under emulation.</summary>
/// <remarks>A line is "SECONDS DIRECTION HEX", with '>' towards the board. A request gets what followed the same one there.</remarks>
internal sealed class TracePort : IBoardPort, IBoardPorts
{
    private readonly List<(byte[] Request, List<byte> Answer)> _exchanges = [];
    private readonly Queue<byte> _output = new();
    private readonly ClockDouble _clock;

    public TracePort(string name, ClockDouble clock)
    {
        _clock = clock;
        List<byte> request = [];
        foreach (string[] fields in File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Traces", $"{name}.wire")).Select(line => line.Split(' ')))
        {
            byte[] bytes = Convert.FromHexString(string.Concat(fields[2..]));
            if (fields[1] == "<")
            {
                _exchanges[^1].Answer.AddRange(bytes);
                continue;
            }

            request.AddRange(bytes);
            if (request.Count >= 32 && request.Count == 32 + BitConverter.ToInt32([.. request], 28))
            {
                _exchanges.Add(([.. request], []));
                request.Clear();
            }
        }
    }

    public int BaudRate { get; set; }

    /// <summary>The recorded requests that have not been made yet, with their answers.</summary>
    public List<(byte[] Request, List<byte> Answer)> Unused => _exchanges;

    public int Read(byte[] buffer)
    {
        int count = Math.Min(_output.Count, 50);
        for (int index = 0; index < count; index++)
        {
            buffer[index] = _output.Dequeue();
        }

        _clock.Milliseconds += count == 0 ? 100 : 0;
        return count;
    }

    public void Write(byte[] bytes)
    {
        int found = _exchanges.FindIndex(exchange => IsSameRequest(exchange.Request, bytes));
        Assert.True(found >= 0, $"The firmware was never asked {Convert.ToHexString(bytes)}.");
        byte[] answer = [.. _exchanges[found].Answer];
        _exchanges.RemoveAt(found);

        // A whole reply gets the number of our request.
        if (answer.AsSpan().StartsWith("NFPKTV1\0"u8) && answer.Length >= 32 && answer[24] == 0x03)
        {
            bytes.AsSpan(20, 2).CopyTo(answer.AsSpan(22));
        }

        Array.ForEach(answer, _output.Enqueue);
    }

    public IReadOnlyList<string> List() => [Bench.Port];

    public bool IsPermitted(string name) => true;

    public IBoardPort Open(string name, int baudRate)
    {
        BaudRate = baudRate;
        return this;
    }

    public void Dispose()
    {
    }

    // The recorded restarts did not ask the program to wait for the host, so a restart's options are not compared.
    private static bool IsSameRequest(byte[] recorded, byte[] made)
    {
        const uint Reboot = 7;
        uint command = BitConverter.ToUInt32(made, 16);
        return command == BitConverter.ToUInt32(recorded, 16) && (command == Reboot || recorded.AsSpan(32).SequenceEqual(made.AsSpan(32)));
    }
}
