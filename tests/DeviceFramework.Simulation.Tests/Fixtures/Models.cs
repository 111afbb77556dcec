namespace DeviceFramework.Simulation.Tests;

/// <summary>Plain registers on I2C and SPI, which a power cycle clears.</summary>
internal class MemoryModel(VirtualClock clock = null, int address = 0x50, int registerBytes = 1)
    : RegisterChipModel(clock, address, 128, registerBytes), II2cTarget, ISpiTarget
{
    public bool Pairs;
    public bool Silent;

    protected override bool WritesArePairs => Pairs;

    protected override bool Responds => !Silent;

    protected override void Reset() => ClearRegisters();
}

/// <summary>Notes what it sees on I2C. It answers at 0x50 and 0x51, and refuses the byte EE.</summary>
internal sealed class SpyModel() : ChipModel(null), II2cTarget
{
    public readonly List<string> Seen = [];
    public int StretchMicroseconds;

    public int I2cAddress => 0x50;

    public bool I2cStart(int address, bool read)
    {
        Seen.Add($"start {address:X2}{(read ? 'R' : 'W')}");
        Clock.Advance(StretchMicroseconds);
        return address is 0x50 or 0x51;
    }

    public bool I2cWrite(byte value)
    {
        Seen.Add($"{value:X2}");
        return value != 0xEE;
    }

    public byte I2cRead()
    {
        Seen.Add("read");
        return 0x5A;
    }

    public void I2cStop() => Seen.Add("stop");

    protected override void Reset() => Seen.Add("reset");
}

/// <summary>Joins its one channel while register 0 is not zero.</summary>
internal sealed class SwitchModel(VirtualClock clock, int address) : MemoryModel(clock, address), II2cMultiplexer
{
    private readonly SimulatedI2cBus _channel = new(clock);

    public int ChannelCount => 1;

    public SimulatedI2cBus Channel(int index) => _channel;

    public bool IsChannelOn(int index) => Registers[0] != 0;
}

/// <summary>Echoes what it is sent. With a period, it also sends 7E, its level and the level's complement that often.</summary>
internal sealed class BeaconModel : ChipModel, ISerialTarget
{
    private readonly byte[] _bytes = new byte[3];
    private readonly long _period;
    private long _due;

    public BeaconModel(int periodMilliseconds = 0, int baudRate = 10_000)
        : base(null)
    {
        _period = periodMilliseconds * 1000L;
        Output = new SerialOutput(Clock, baudRate);
        PowerCycle();
    }

    public SerialOutput Output { get; }

    public int Level
    {
        get;
        set
        {
            CatchUp();
            field = value;
        }
    }

    public void SerialReceive(byte value)
    {
        _bytes[0] = value;
        Output.Send(_bytes, 0, 1);
    }

    protected override void Reset() => _due = Now + _period;

    protected override void Update()
    {
        for (; _period > 0 && _due <= Now; _due += _period)
        {
            (_bytes[0], _bytes[1], _bytes[2]) = (0x7E, (byte)Level, (byte)~Level);
            Output.SendAt(_due, _bytes, 0, 3);
        }
    }
}
