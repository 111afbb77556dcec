namespace DeviceFramework.Connections.Tests;

/// <summary>Linux's GPIO character device, on a virtual clock. The numbers are what a C compiler makes of linux/gpio.h.</summary>
internal sealed class FakeGpioKernel : GpioKernel
{
    private const int ChipFile = 3;
    private const int FirstLineFile = 100;
    private const ulong OutputFlag = 8;
    private const ulong ListeningFlags = 4 | 16 | 32;

    private readonly Queue<(long At, bool High, uint Number)> _edges = [];
    private readonly Dictionary<int, ulong> _flags = [];
    private long _now = 1_000_000_000;
    private uint _edgeNumber;

    // Each look at the clock takes a microsecond.
    public override long Nanoseconds => _now += 1000;

    public HashSet<int> OpenFiles { get; } = [];

    /// <summary>Each level that was driven, and null when a line became an input.</summary>
    public List<(int Line, bool? High, long Microseconds)> Levels { get; } = [];

    /// <summary>Runs after each entry of <see cref="Levels"/>.</summary>
    public Action Driven { get; set; }

    public int OpenError { get; set; }

    public int RequestError { get; set; }

    public Queue<int> PollErrors { get; } = [];

    public ulong Flags(int line) => _flags[line];

    public void Pass(int microseconds) => _now += microseconds * 1000L;

    /// <summary>Plans a train, after a delay.</summary>
    public void Train(int delay, bool pulseHigh, params int[] widths)
    {
        int at = delay;
        for (int i = 0; i <= widths.Length; i++)
        {
            Edge(at, pulseHigh == (i % 2 == 0));
            at += i < widths.Length ? widths[i] : 0;
        }
    }

    public void Edge(int delay, bool high, uint droppedBefore = 0) => _edges.Enqueue((_now + (delay * 1000L), high, _edgeNumber += 1 + droppedBefore));

    public override int Open(string path)
    {
        if (OpenError == 0)
        {
            OpenFiles.Add(ChipFile);
        }

        return OpenError == 0 ? ChipFile : -OpenError;
    }

    public override int Ioctl(int file, uint request, byte[] argument)
    {
        Assert.Contains(file, OpenFiles);
        Assert.Equal((int)(request >> 16) & 0x3FFF, argument.Length);
        switch (request)
        {
            case 0xC250B407 when RequestError != 0:
                return -RequestError;
            case 0xC250B407:
                int line = BitConverter.ToInt32(argument, 0);
                Assert.Equal(1, BitConverter.ToInt32(argument, 560));
                Assert.InRange(BitConverter.ToInt32(argument, 564), 84, 1024);
                Assert.True(OpenFiles.Add(FirstLineFile + line), "The line is busy.");
                BitConverter.GetBytes(FirstLineFile + line).CopyTo(argument, 588);
                Configure(line, argument[288..560]);
                return 0;
            case 0xC110B40D:
                Configure(file - FirstLineFile, argument);
                return 0;
            default:
                Assert.Equal((0xC010B40F, OutputFlag, 1UL), (request, _flags[file - FirstLineFile], BitConverter.ToUInt64(argument, 8)));
                Drive(file - FirstLineFile, argument[0] == 1);
                return 0;
        }
    }

    public override int Poll(int file, int timeoutMilliseconds)
    {
        Assert.Equal(ListeningFlags, _flags[file - FirstLineFile] & ListeningFlags);
        if (PollErrors.TryDequeue(out int error))
        {
            return -error;
        }

        long end = _now + (timeoutMilliseconds * 1_000_000L);
        bool isReady = _edges.TryPeek(out var next) && next.At <= end;
        _now = isReady ? Math.Max(_now, next.At) : end;
        return isReady ? 1 : 0;
    }

    public override int Read(int file, byte[] buffer)
    {
        (long at, bool high, uint number) = _edges.Dequeue();
        BitConverter.GetBytes(at).CopyTo(buffer, 0);
        BitConverter.GetBytes(high ? 1 : 2).CopyTo(buffer, 8);
        BitConverter.GetBytes(number).CopyTo(buffer, 20);
        return 48;
    }

    public override void Close(int file) => Assert.True(OpenFiles.Remove(file));

    private void Configure(int line, byte[] config)
    {
        _flags[line] = BitConverter.ToUInt64(config, 0);
        bool hasValue = config[8] == 1 && config[32] == 2 && config[48] == 1;
        Drive(line, _flags[line] == OutputFlag ? hasValue && config[40] == 1 : null);
    }

    private void Drive(int line, bool? high)
    {
        Levels.Add((line, high, _now / 1000));
        Driven?.Invoke();
    }
}
