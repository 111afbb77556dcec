using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An SHT3x on I2C. It refuses commands while busy, and reads while it has no result.</summary>
/// <remarks>Section and table numbers are those of the SHT3x-DIS datasheet, version 7. Measurements take the longest time allowed.</remarks>
public sealed partial class Sht3xModel : ChipModel, II2cTarget
{
    private const double HeaterCelsius = 3;

    private readonly byte[] _received = new byte[5];
    private readonly byte[] _reply = new byte[6];
    private readonly byte[] _result = new byte[6];
    private double _celsius = 21.5;
    private double _humidityPercent = 45;
    private byte[]? _rawData;

    private int _receivedCount;
    private int _replyCount;
    private int _replyIndex;
    private long _deafUntil;
    private bool _isMeasuringOnce;
    private bool _stretches;
    private bool _hasResult;
    private long _resultAt;
    private int _periodMicroseconds;

    /// <summary>Makes a chip that has just been powered.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x44, or 0x45 with ADDR high.</param>
    public Sht3xModel(VirtualClock? clock = null, int address = 0x44)
        : base(clock)
    {
        I2cAddress = address;
        Alert = new SimulatedPin(this, () => (_status & AlertPending) != 0);
        PowerCycle();
    }

    /// <inheritdoc/>
    public int I2cAddress { get; }

    /// <summary>The air's temperature. With the heater on, the chip reads 3 °C more.</summary>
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

    /// <summary>If set, each measurement gives these six bytes, checksums included, in place of the physical values.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            if (value != null && value.Length != 6)
            {
                throw new ArgumentException("A measurement has 6 bytes.", nameof(value));
            }

            CatchUp();
            _rawData = value;
        }
    }

    /// <summary>The chip's 32-bit serial number.</summary>
    public long SerialNumber { get; set; } = 0x9ABC_1234;

    /// <summary>The ALERT pin.</summary>
    public SimulatedPin Alert { get; }

    /// <summary>The time between measurements in periodic mode; 0 in single-shot mode.</summary>
    public int PeriodMilliseconds => _periodMicroseconds / 1000;

    /// <summary>Whether the heater is on.</summary>
    public bool IsHeaterOn => (_status & Heater) != 0;

    /// <inheritdoc/>
    public bool I2cStart(int address, bool read)
    {
        if (address != I2cAddress)
        {
            return false;
        }

        if (!read)
        {
            _receivedCount = 0;
            return Now >= _deafUntil;
        }

        if (_isMeasuringOnce && _stretches)
        {
            Clock.AdvanceTo(_resultAt);
            Update();
        }

        _replyIndex = 0;
        return _replyCount > 0;
    }

    /// <inheritdoc/>
    public bool I2cWrite(byte value)
    {
        if (_receivedCount == _received.Length)
        {
            return false;
        }

        _received[_receivedCount++] = value;
        int command = (_received[0] * 256) + _received[1];
        return _receivedCount switch
        {
            2 => Accept(command),
            5 => StoreLimit(command, (_received[2] * 256) + _received[3], value),
            _ => true,
        };
    }

    /// <inheritdoc/>
    public byte I2cRead() => _replyIndex < _replyCount ? _reply[_replyIndex++] : (byte)0xFF;

    /// <inheritdoc/>
    public void I2cStop()
    {
        if (_replyIndex > 0)
        {
            _replyCount = _replyIndex = 0;
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        _replyCount = _replyIndex = _periodMicroseconds = 0;
        _isMeasuringOnce = _hasResult = false;
        _deafUntil = Now + 1500;
        ResetAlerts();
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        if ((!_isMeasuringOnce && _periodMicroseconds == 0) || Now < _resultAt)
        {
            return;
        }

        // 4.13, backwards.
        int temperature = Ticks((_celsius + (IsHeaterOn ? HeaterCelsius : 0) + 45) / 175);
        int humidity = Ticks(_humidityPercent / 100);
        Encode(_result, 0, temperature);
        Encode(_result, 3, humidity);
        _rawData?.CopyTo(_result, 0);
        _hasResult = true;
        if (_isMeasuringOnce)
        {
            _isMeasuringOnce = false;
            OfferResult();
        }
        else
        {
            _resultAt += (((Now - _resultAt) / _periodMicroseconds) + 1) * _periodMicroseconds;
            TrackAlerts(temperature, humidity);
        }
    }

    private static int Ticks(double fraction) => Quantize(fraction * 65535, 0, 65535);

    private static void Encode(byte[] bytes, int offset, int word)
    {
        bytes[offset] = (byte)(word / 256);
        bytes[offset + 1] = (byte)word;
        bytes[offset + 2] = Checksum(word);
    }

    // 4.12: the remainder by x^8 + x^5 + x^4 + 1, starting from 0xFF.
    private static byte Checksum(int word)
    {
        int remainder = (word << 8) ^ 0xFF0000;
        for (int bit = 23; bit >= 8; bit--)
        {
            remainder ^= ((remainder >> bit) & 1) * (0x131 << (bit - 8));
        }

        return (byte)remainder;
    }

    private void OfferResult()
    {
        if (_hasResult)
        {
            Array.Copy(_result, _reply, _reply.Length);
            _replyCount = _reply.Length;
            _hasResult = false;
        }
    }

    private void OfferWord(int word)
    {
        Encode(_reply, _replyCount, word);
        _replyCount += 3;
    }
}
