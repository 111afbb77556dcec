using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An MH-Z19B on a serial line, already warm. The manual does not say which settings survive a loss of power, so none does.</summary>
public sealed class Mhz19bModel : ChipModel, ISerialTarget
{
    private const int ReplyDelayMicroseconds = 2000;
    private const int FreshAirPpm = 400;

    private readonly byte[] _command = new byte[9];
    private readonly byte[] _reply = new byte[9];
    private int _commandBytes;
    private int _zeroPpm = FreshAirPpm;
    private double _gain = 1;

    /// <summary>Makes a sensor in room air.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    public Mhz19bModel(VirtualClock? clock = null)
        : base(clock)
    {
        Output = new SerialOutput(Clock, 9600);
        PowerCycle();
    }

    /// <inheritdoc/>
    public SerialOutput Output { get; }

    /// <summary>The carbon dioxide in the air.</summary>
    public int Co2Ppm { get; set; } = 600;

    /// <summary>If set, these bytes are sent in place of each measurement.</summary>
    public byte[]? RawData { get; set; }

    /// <summary>Whether settings and calibrations get a reply too, though the manual gives them none.</summary>
    public bool AnswersEveryCommand { get; set; }

    /// <summary>The most that the sensor reports.</summary>
    public int RangePpm { get; private set; }

    /// <summary>Whether self-calibration is on.</summary>
    public bool IsSelfCalibrating { get; private set; }

    /// <inheritdoc/>
    public override long NextEventMicroseconds => long.MaxValue;

    /// <inheritdoc/>
    public void SerialReceive(byte value)
    {
        // The last nine bytes are a command if they start right and add up.
        for (int i = 0; i < 8; i++)
        {
            _command[i] = _command[i + 1];
        }

        _command[8] = value;
        if (++_commandBytes >= 9 && _command[0] == 0xFF && _command[1] == 0x01 && value == Complement(_command))
        {
            _commandBytes = 0;
            Execute();
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        _commandBytes = 0;
        RangePpm = 5000;
        IsSelfCalibrating = true;
    }

    private static byte Complement(byte[] frame)
    {
        int sum = 0;
        for (int i = 1; i < 8; i++)
        {
            sum += frame[i];
        }

        return (byte)(0xFF - (sum % 256) + 1);
    }

    private void Execute()
    {
        int range = (_command[6] * 256) + _command[7];
        switch (_command[2])
        {
            case 0x86:
                Measure();
                return;
            case 0x79:
                IsSelfCalibrating = _command[3] == 0xA0;
                break;
            case 0x87:
                _zeroPpm = Co2Ppm;
                break;
            case 0x88 when Co2Ppm > _zeroPpm:
                _gain = ((_command[3] * 256.0) + _command[4] - FreshAirPpm) / (Co2Ppm - _zeroPpm);
                break;
            case 0x99 when range is 2000 or 5000 or 10_000:
                RangePpm = range;
                break;
            default:
                return;
        }

        if (AnswersEveryCommand)
        {
            Reply(0x0100);
        }
    }

    private void Measure()
    {
        if (RawData != null)
        {
            Output.SendAt(Now + ReplyDelayMicroseconds, RawData, 0, RawData.Length);
            return;
        }

        Reply(Quantize(FreshAirPpm + ((Co2Ppm - _zeroPpm) * _gain), 0, RangePpm));
    }

    private void Reply(int word)
    {
        _reply[0] = 0xFF;
        _reply[1] = _command[2];
        _reply[2] = (byte)(word / 256);
        _reply[3] = (byte)word;
        _reply[8] = Complement(_reply);
        Output.SendAt(Now + ReplyDelayMicroseconds, _reply, 0, _reply.Length);
    }
}
