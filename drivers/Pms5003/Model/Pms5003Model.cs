using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A PMS5003 on a serial line. For two seconds after power or waking it neither sends nor listens.</summary>
public sealed class Pms5003Model : ChipModel, ISerialTarget
{
    private const int StartUpMicroseconds = 2_000_000;

    // The host's port holds no more than this many frames, so later ones need not be made.
    private const int FramesWorthSending = 130;

    // Data 1 to 13 of appendix I. The last is reserved; captured sensors send 0x9700.
    private readonly int[] _data = [5, 8, 9, 5, 8, 9, 1050, 310, 52, 6, 2, 1, 0x9700];
    private readonly byte[] _command = new byte[7];
    private readonly byte[] _frame = new byte[32];
    private byte[]? _rawData;
    private int _intervalMilliseconds = 1000;
    private int _commandBytes;
    private long _readyAt;
    private long _nextFrameAt;

    /// <summary>Makes a sensor that has just been powered, in clean air.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    public Pms5003Model(VirtualClock? clock = null)
        : base(clock)
    {
        Output = new SerialOutput(Clock, 9600);
        PowerCycle();
    }

    /// <inheritdoc/>
    public SerialOutput Output { get; }

    /// <summary>PM1 in µg/m³ of standard particles (CF=1).</summary>
    public int Pm1Standard
    {
        get => _data[0];
        set
        {
            CatchUp();
            _data[0] = value;
        }
    }

    /// <summary>PM2.5 in µg/m³ of standard particles (CF=1).</summary>
    public int Pm2_5Standard
    {
        get => _data[1];
        set
        {
            CatchUp();
            _data[1] = value;
        }
    }

    /// <summary>PM10 in µg/m³ of standard particles (CF=1).</summary>
    public int Pm10Standard
    {
        get => _data[2];
        set
        {
            CatchUp();
            _data[2] = value;
        }
    }

    /// <summary>PM1 in µg/m³, in ordinary air.</summary>
    public int Pm1
    {
        get => _data[3];
        set
        {
            CatchUp();
            _data[3] = value;
        }
    }

    /// <summary>PM2.5 in µg/m³, in ordinary air.</summary>
    public int Pm2_5
    {
        get => _data[4];
        set
        {
            CatchUp();
            _data[4] = value;
        }
    }

    /// <summary>PM10 in µg/m³, in ordinary air.</summary>
    public int Pm10
    {
        get => _data[5];
        set
        {
            CatchUp();
            _data[5] = value;
        }
    }

    /// <summary>Particles larger than 0.3 µm in 0.1 l.</summary>
    public int Over0_3umPerDecilitre
    {
        get => _data[6];
        set
        {
            CatchUp();
            _data[6] = value;
        }
    }

    /// <summary>Particles larger than 0.5 µm in 0.1 l.</summary>
    public int Over0_5umPerDecilitre
    {
        get => _data[7];
        set
        {
            CatchUp();
            _data[7] = value;
        }
    }

    /// <summary>Particles larger than 1 µm in 0.1 l.</summary>
    public int Over1umPerDecilitre
    {
        get => _data[8];
        set
        {
            CatchUp();
            _data[8] = value;
        }
    }

    /// <summary>Particles larger than 2.5 µm in 0.1 l.</summary>
    public int Over2_5umPerDecilitre
    {
        get => _data[9];
        set
        {
            CatchUp();
            _data[9] = value;
        }
    }

    /// <summary>Particles larger than 5 µm in 0.1 l.</summary>
    public int Over5umPerDecilitre
    {
        get => _data[10];
        set
        {
            CatchUp();
            _data[10] = value;
        }
    }

    /// <summary>Particles larger than 10 µm in 0.1 l.</summary>
    public int Over10umPerDecilitre
    {
        get => _data[11];
        set
        {
            CatchUp();
            _data[11] = value;
        }
    }

    /// <summary>If set, these bytes are sent in place of each measurement.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            CatchUp();
            _rawData = value;
        }
    }

    /// <summary>The time between frames in active mode: 200 to 2300, as the real sensor varies it. The default is 1000.</summary>
    public int IntervalMilliseconds
    {
        get => _intervalMilliseconds;
        set
        {
            CatchUp();
            _intervalMilliseconds = value is >= 200 and <= 2300 ? value : throw new System.ArgumentOutOfRangeException(nameof(value));
        }
    }

    /// <summary>Whether the sensor sends only when asked.</summary>
    public bool IsPassive { get; private set; }

    /// <summary>Whether the fan and the laser are off.</summary>
    public bool IsAsleep { get; private set; }

    /// <inheritdoc/>
    public override long NextEventMicroseconds => IsPassive || IsAsleep ? long.MaxValue : _nextFrameAt;

    /// <inheritdoc/>
    public void SerialReceive(byte value)
    {
        // The last seven bytes are a command if they start right and add up.
        int sum = 0;
        for (int i = 0; i < 6; i++)
        {
            _command[i] = _command[i + 1];
            sum += i < 5 ? _command[i] : 0;
        }

        _command[6] = value;
        _commandBytes = Now < _readyAt ? 0 : _commandBytes + 1;
        if (_commandBytes >= 7 && _command[0] == 'B' && _command[1] == 'M' && sum == (_command[5] * 256) + value)
        {
            _commandBytes = 0;
            Execute(_command[2], _command[4]);
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        IsPassive = IsAsleep = false;
        _commandBytes = 0;
        _readyAt = _nextFrameAt = Now + StartUpMicroseconds;
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        for (int sent = 0; !IsPassive && !IsAsleep && _nextFrameAt <= Now; sent++)
        {
            int interval = _intervalMilliseconds * 1000;
            SendMeasurement(_nextFrameAt);
            _nextFrameAt += sent < FramesWorthSending ? interval : (((Now - _nextFrameAt) / interval) + 1) * interval;
        }
    }

    // Appendix II.
    private void Execute(byte command, byte data)
    {
        if (IsAsleep)
        {
            if (command == 0xE4 && data == 1)
            {
                Reset();
            }
        }
        else if (command == 0xE2 && IsPassive)
        {
            SendMeasurement(Now);
        }
        else if (command == 0xE1 && data <= 1)
        {
            _nextFrameAt = IsPassive ? Now + (_intervalMilliseconds * 1000) : _nextFrameAt;
            IsPassive = data == 0;
            Acknowledge(command, data);
        }
        else if (command == 0xE4 && data == 0)
        {
            IsAsleep = true;
            Acknowledge(command, data);
        }
    }

    private void Acknowledge(byte command, byte data)
    {
        Put(2, (command * 256) + data);
        SendFrame(Now, dataWords: 1);
    }

    private void SendMeasurement(long at)
    {
        if (_rawData != null)
        {
            Output.SendAt(at, _rawData, 0, _rawData.Length);
            return;
        }

        for (int i = 0; i < _data.Length; i++)
        {
            Put(2 + i, Quantize(_data[i], 0, 65535));
        }

        SendFrame(at, _data.Length);
    }

    private void SendFrame(long at, int dataWords)
    {
        Put(0, ('B' * 256) + 'M');
        Put(1, (2 * dataWords) + 2);
        int sum = 0;
        for (int i = 0; i < 4 + (2 * dataWords); i++)
        {
            sum += _frame[i];
        }

        Put(2 + dataWords, sum);
        Output.SendAt(at, _frame, 0, 6 + (2 * dataWords));
    }

    private void Put(int word, int value)
    {
        _frame[2 * word] = (byte)(value / 256);
        _frame[(2 * word) + 1] = (byte)value;
    }
}
