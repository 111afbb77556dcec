using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A BME280 or BMP280 on I2C or SPI. Every conversion takes the longest time that the datasheet allows.</summary>
/// <remarks>Section numbers are those of the BME280 datasheet, BST-BME280-DS001-22.</remarks>
public sealed class Bme280Model : RegisterChipModel, II2cTarget, ISpiTarget
{
    private const int HumidityControl = 0xF2;
    private const int MeasurementControl = 0xF4;
    private const int Configuration = 0xF5;
    private const int None = -1;

    private static readonly int[] StandbyMicroseconds = [500, 62_500, 125_000, 250_000, 500_000, 1_000_000, 10_000, 20_000];

    private readonly bool _isBmp280;
    private readonly Bme280Element _element = new();
    private double _celsius = 21.5;
    private double _pascals = 101_325;
    private double _humidityPercent = 45;
    private byte[]? _rawData;

    private long _readyAt;
    private bool _isMeasuring;
    private long _nextStepAt;
    private int _delayedControl;
    private int _humidityInUse;
    private double _filteredTemperature;
    private double _filteredPressure;

    /// <summary>Makes a chip with the calibration of the BMP280 datasheet's worked example.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x76, or 0x77 with SDO high.</param>
    /// <param name="isBmp280">True for a BMP280, which has no humidity.</param>
    public Bme280Model(VirtualClock? clock = null, int address = 0x76, bool isBmp280 = false)
        : base(clock, address)
    {
        _isBmp280 = isBmp280;
        PowerCycle();
    }

    /// <summary>The air's temperature.</summary>
    public double Celsius
    {
        get => _celsius;
        set
        {
            CatchUp();
            _celsius = value;
        }
    }

    /// <summary>The air's pressure.</summary>
    public double Pascals
    {
        get => _pascals;
        set
        {
            CatchUp();
            _pascals = value;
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

    /// <summary>If set, each conversion puts these bytes at 0xF7 onwards, in place of the physical values.</summary>
    public byte[]? RawData
    {
        get => _rawData;
        set
        {
            if (value != null && value.Length != 6 && value.Length != 8)
            {
                throw new ArgumentException("A measurement has 8 bytes, or 6 without humidity.", nameof(value));
            }

            CatchUp();
            _rawData = value;
        }
    }

    /// <summary>Whether the chip is in normal mode.</summary>
    public bool IsCycling
    {
        get
        {
            CatchUp();
            return IsNormal;
        }
    }

    /// <inheritdoc/>
    protected override bool WritesArePairs => true;

    private bool IsNormal => (Registers[MeasurementControl] & 3) == 3;

    private int FilterCode => (Registers[Configuration] >> 2) & 7;

    /// <summary>Replaces the factory calibration, which survives resets.</summary>
    /// <param name="from0x88">Up to 26 bytes.</param>
    /// <param name="from0xE1">Up to 7 bytes, for humidity.</param>
    public void SetCalibration(byte[] from0x88, byte[]? from0xE1 = null)
    {
        CatchUp();
        _element.Trim(from0x88, from0xE1);
    }

    /// <inheritdoc/>
    public override bool AcceptsSpiClock(int clockMode, int hertz) => clockMode is 0 or 3 && hertz <= 10_000_000;

    /// <inheritdoc/>
    protected override bool DecodeSpiCommand(byte command)
    {
        // 6.3: only seven bits of the address are sent.
        RegisterPointer = command | 0x80;
        return command >= 0x80;
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Registers[0xD0] = _isBmp280 ? 0x58 : 0x60;
        Registers[0xF7] = Registers[0xFA] = 0x80;
        Registers[0xFD] = _isBmp280 ? 0 : 0x80;
        _readyAt = Now + 2000;
        _isMeasuring = false;
        _delayedControl = None;
        _humidityInUse = 0;
        _filteredTemperature = _filteredPressure = None;
    }

    /// <inheritdoc/>
    protected override int ReadRegister(int address)
    {
        bool isCopying = Now < _readyAt;
        return address switch
        {
            0xF3 => (_isMeasuring ? 8 : 0) | (isCopying ? 1 : 0),
            >= 0x88 and <= 0xA1 when !isCopying => _element.Trimming[address - 0x88],
            >= 0xE1 and <= 0xE7 when !isCopying && !_isBmp280 => _element.Trimming[address - 0xE1 + 26],
            _ => Registers[address],
        };
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        // 3.3.1: a change of mode waits for the running conversion, and meanwhile further ones and ctrl_hum are ignored.
        bool isChanging = _delayedControl != None;
        if (address == 0xE0 && value == 0xB6)
        {
            Reset();
        }
        else if (address == HumidityControl && !isChanging && !_isBmp280)
        {
            Registers[address] = value & 7;
        }
        else if (address == MeasurementControl && !_isMeasuring)
        {
            Control(value, Now);
        }
        else if (address == MeasurementControl && !isChanging)
        {
            _delayedControl = value;
        }
        else if (address == Configuration && !IsNormal)
        {
            // 5.4.6: in normal mode the write "may be ignored". 3.4.4: it restarts the filter.
            Registers[address] = value & 0xFD;
            _filteredTemperature = _filteredPressure = None;
        }
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        while ((_isMeasuring || IsNormal) && _nextStepAt <= Now)
        {
            if (!_isMeasuring)
            {
                // Conversions that even the slowest filter has forgotten need not be made.
                long cycle = ConversionMicroseconds() + Standby();
                long needless = ((Now - _nextStepAt) / cycle) - (FilterCode == 0 ? 1 : 16 << FilterCode);
                Start(_nextStepAt + (needless > 0 ? needless * cycle : 0));
                continue;
            }

            Finish();
            if (_delayedControl != None)
            {
                Control(_delayedControl, _nextStepAt);
            }
            else if (IsNormal)
            {
                _nextStepAt += Standby();
            }
            else
            {
                Registers[MeasurementControl] &= ~3;
            }
        }
    }

    private static int Samples(int code) => code == 0 ? 0 : code > 4 ? 16 : 1 << (code - 1);

    private void Control(int value, long at)
    {
        Registers[MeasurementControl] = value;
        _humidityInUse = Registers[HumidityControl];
        _delayedControl = None;
        if ((value & 3) != 0)
        {
            Start(at);
        }
    }

    private void Start(long at)
    {
        _isMeasuring = true;
        _nextStepAt = at + ConversionMicroseconds();
    }

    // 9.1.
    private int ConversionMicroseconds()
    {
        int pressure = Samples((Registers[MeasurementControl] >> 2) & 7);
        int humidity = Samples(_humidityInUse);
        return 1250 + (2300 * (Samples(Registers[MeasurementControl] >> 5) + pressure + humidity))
            + (pressure > 0 ? 575 : 0) + (humidity > 0 ? 575 : 0);
    }

    private int Standby()
    {
        int code = Registers[Configuration] >> 5;
        return _isBmp280 && code >= 6 ? 2_000_000 * (code - 5) : StandbyMicroseconds[code];
    }

    private void Finish()
    {
        _isMeasuring = false;
        if (_rawData != null)
        {
            for (int i = 0; i < _rawData.Length; i++)
            {
                Registers[0xF7 + i] = _rawData[i];
            }

            return;
        }

        _element.Sense(_celsius, _pascals, _humidityPercent);
        Publish(0xF7, (Registers[MeasurementControl] >> 2) & 7, _element.RawPressure, ref _filteredPressure);
        Publish(0xFA, Registers[MeasurementControl] >> 5, _element.RawTemperature, ref _filteredTemperature);
        if (!_isBmp280)
        {
            int humidity = _humidityInUse == 0 ? 0x8000 : _element.RawHumidity;
            Registers[0xFD] = humidity >> 8;
            Registers[0xFE] = humidity & 0xFF;
        }
    }

    private void Publish(int address, int oversampling, int raw, ref double filtered)
    {
        int value = 0x80000;
        if (oversampling != 0)
        {
            int coefficient = Samples(FilterCode + 1);
            filtered = filtered < 0 ? raw : ((filtered * (coefficient - 1)) + raw) / coefficient;

            // 3.4.2 and 5.2: 16 bits, and one more for each doubling; a BME280's filter gives all 20.
            int step = coefficient > 1 && !_isBmp280 ? 1 : 16 / Samples(oversampling);
            value = (int)(filtered + 0.5) / step * step;
        }

        Registers[address] = value >> 12;
        Registers[address + 1] = (value >> 4) & 0xFF;
        Registers[address + 2] = (value & 0xF) << 4;
    }
}
