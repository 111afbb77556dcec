using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An SCD41 or SCD40 on I2C. It refuses everything while it carries out a command, and most commands while it measures.</summary>
/// <remarks>
/// Where Sensirion promises nothing it does the worst: power-down loses the settings.
/// Pressure, altitude and self-calibration are stored but change no reading.
/// </remarks>
public sealed partial class Scd4xModel : ChipModel, II2cTarget
{
    private const long Never = long.MaxValue;
    private const double SelfHeatingCelsius = 4;

    private readonly bool _isScd40;
    private readonly byte[] _reply = new byte[9];
    private readonly byte[] _result = new byte[9];
    private int _co2Ppm = 600;
    private double _celsius = 21.5;
    private double _humidityPercent = 45;
    private byte[]? _rawData;

    private int _bytesReceived;
    private int _command;
    private int _argument;
    private int _replyLength;
    private int _bytesSent;
    private long _busyUntil;
    private long _resultAt;
    private bool _hasResult;
    private bool _skipsCo2;
    private bool _hasMeasured;
    private int _correctionPpm;

    /// <summary>Makes a chip that has just been powered, with its factory settings.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="isScd40">True for an SCD40, which has no single shot and no power-down.</param>
    public Scd4xModel(VirtualClock? clock = null, bool isScd40 = false)
        : base(clock)
    {
        _isScd40 = isScd40;
        EraseEeprom();
        PowerCycle();
    }

    /// <inheritdoc/>
    public int I2cAddress => 0x62;

    /// <summary>The carbon dioxide in the air.</summary>
    public int Co2Ppm
    {
        get => _co2Ppm;
        set
        {
            CatchUp();
            _co2Ppm = value;
        }
    }

    /// <summary>The air's temperature. The chip runs 4 °C warmer, which the factory's offset takes away.</summary>
    public double Celsius
    {
        get => _celsius;
        set
        {
            CatchUp();
            _celsius = value;
        }
    }

    /// <summary>The air's relative humidity.</summary>
    public double HumidityPercent
    {
        get => _humidityPercent;
        set
        {
            CatchUp();
            _humidityPercent = value;
        }
    }

    /// <summary>If set, each measurement gives these nine bytes, checksums included, in place of the physical values.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            CatchUp();
            _rawData = value == null || value.Length == 9 ? value : throw new ArgumentException("A measurement has 9 bytes.", nameof(value));
        }
    }

    /// <summary>The chip's 48-bit serial number.</summary>
    public long SerialNumber { get; set; } = 0xF896_9F07_3BBE;

    /// <summary>Whether the self-test finds a fault.</summary>
    public bool IsFaulty { get; set; }

    /// <summary>The time between measurements; 0 if the chip is not in a periodic mode.</summary>
    public int PeriodMilliseconds { get; private set; }

    /// <summary>Whether the chip is powered down.</summary>
    public bool IsAsleep { get; private set; }

    /// <summary>How many times the settings have been written to the EEPROM.</summary>
    public int EepromWrites { get; private set; }

    /// <inheritdoc/>
    public bool I2cStart(int address, bool read)
    {
        _bytesReceived = _bytesSent = 0;
        return address == I2cAddress && Now >= _busyUntil && (!read || _replyLength > 0);
    }

    /// <inheritdoc/>
    public bool I2cWrite(byte value)
    {
        _replyLength = 0;
        switch (++_bytesReceived)
        {
            case 1:
                _command = value;
                return true;
            case 2:
                _command = (_command * 256) + value;
                return IsAsleep ? WakeIfAsked() : IsAllowed();
            case 3:
                _argument = value;
                return true;
            case 4:
                _argument = (_argument * 256) + value;
                return true;
            default:
                return _bytesReceived == 5 && value == Checksum(_argument) && ExecuteWithArgument();
        }
    }

    /// <inheritdoc/>
    public byte I2cRead() => _bytesSent < _replyLength ? _reply[_bytesSent++] : (byte)0xFF;

    /// <inheritdoc/>
    public void I2cStop()
    {
        // Only the stop tells a command that reads the pressure from one that sets it.
        if (_bytesReceived == 2 && !IsAsleep && IsAllowed())
        {
            Execute();
        }
        else if (_bytesSent > 0)
        {
            _replyLength = 0;
        }

        _bytesReceived = _bytesSent = 0;
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        PeriodMilliseconds = _replyLength = _bytesReceived = 0;
        IsAsleep = _hasResult = _hasMeasured = _skipsCo2 = false;
        _resultAt = Never;
        LoadSettings();
        StayBusy(30);
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        if (Now < _resultAt)
        {
            return;
        }

        long period = PeriodMilliseconds * 1000L;
        _resultAt = period == 0 ? Never : Now + period - ((Now - _resultAt) % period);
        Put(_result, 0, _skipsCo2 ? 0 : _co2Ppm + _correctionPpm);
        Put(_result, 1, ((_celsius + SelfHeatingCelsius + 45) * 65535 / 175) - _settings[0]);
        Put(_result, 2, _humidityPercent * 655.35);
        _rawData?.CopyTo(_result, 0);
        _hasResult = true;
        _hasMeasured |= !_skipsCo2;
    }

    private static void Put(byte[] bytes, int index, double value)
    {
        int word = Quantize(value, 0, 65535);
        bytes[3 * index] = (byte)(word >> 8);
        bytes[(3 * index) + 1] = (byte)word;
        bytes[(3 * index) + 2] = Checksum(word);
    }

    // A shift register for x^8 + x^5 + x^4 + 1, starting from 0xFF.
    private static byte Checksum(int word)
    {
        int register = 0xFF;
        for (int bit = 15; bit >= 0; bit--)
        {
            int feedback = ((register >> 7) ^ (word >> bit)) & 1;
            register = ((register << 1) & 0xFF) ^ (feedback * 0b11_0001);
        }

        return (byte)register;
    }

    private void StayBusy(int milliseconds) => _busyUntil = Now + (milliseconds * 1000L);

    private void Answer(int word)
    {
        Put(_reply, _replyLength / 3, word);
        _replyLength += 3;
    }
}
