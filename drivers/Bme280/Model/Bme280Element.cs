using System;

namespace DeviceFramework.Models;

/// <summary>The sensing element. It finds the ADC values for which the datasheet's formulas (8.1) give the physical ones.</summary>
internal sealed class Bme280Element
{
    // dig_T1 to dig_P9 at 1 to 12.
    private readonly double[] _dig = new double[13];
    private double _h1, _h2, _h3, _h4, _h5, _h6;
    private double _fine;
    private double _celsius, _pascals, _humidityPercent;
    private bool _isSolved;

    public Bme280Element() => Trim(null, null);

    private enum Channel
    {
        Temperature,
        Pressure,
        Humidity,
    }

    /// <summary>The bytes from 0x88 to 0xA1, then from 0xE1 to 0xE7.</summary>
    public byte[] Trimming { get; } =
    [
        0x70, 0x6B, 0x43, 0x67, 0x18, 0xFC, 0x7D, 0x8E, 0x43, 0xD6, 0xD0, 0x0B, 0x27, 0x0B, 0x8C, 0x00, 0xF9, 0xFF,
        0x8C, 0x3C, 0xF8, 0xC6, 0x70, 0x17, 0x00, 0x4B, 0x66, 0x01, 0x00, 0x14, 0x29, 0x03, 0x1E,
    ];

    public int RawTemperature { get; private set; }

    public int RawPressure { get; private set; }

    public int RawHumidity { get; private set; }

    public void Trim(byte[]? from0x88, byte[]? from0xE1)
    {
        if ((from0x88 != null && from0x88.Length > 26) || (from0xE1 != null && from0xE1.Length > 7))
        {
            throw new ArgumentException("The calibration has 26 bytes from 0x88, and 7 from 0xE1.");
        }

        byte[] bytes = Trimming;
        from0x88?.CopyTo(bytes, 0);
        from0xE1?.CopyTo(bytes, 26);
        for (int n = 1; n <= 12; n++)
        {
            int word = bytes[(2 * n) - 2] + (bytes[(2 * n) - 1] * 256);
            _dig[n] = n is 1 or 4 ? word : Signed(word, 16);
        }

        _h1 = bytes[25];
        _h2 = Signed(bytes[26] + (bytes[27] * 256), 16);
        _h3 = bytes[28];
        _h4 = Signed((bytes[29] * 16) + (bytes[30] % 16), 12);
        _h5 = Signed((bytes[31] * 16) + (bytes[30] / 16), 12);
        _h6 = Signed(bytes[32], 8);
        _isSolved = false;
    }

    public void Sense(double celsius, double pascals, double humidityPercent)
    {
        if (_isSolved && celsius == _celsius && pascals == _pascals && humidityPercent == _humidityPercent)
        {
            return;
        }

        _celsius = celsius;
        _pascals = pascals;
        _humidityPercent = humidityPercent;
        _fine = celsius * 5120;
        RawTemperature = Solve(Channel.Temperature, _fine, 20);
        RawPressure = Solve(Channel.Pressure, -pascals, 20);
        RawHumidity = Solve(Channel.Humidity, humidityPercent, 16);
        _isSolved = true;
    }

    private static int Signed(int value, int bits) => value >= 1 << (bits - 1) ? value - (1 << bits) : value;

    // Successive approximation. Pressure falls as its ADC value rises, so it is negated.
    private int Solve(Channel channel, double target, int bits)
    {
        int raw = 0;
        for (int bit = 1 << (bits - 1); bit > 0; bit >>= 1)
        {
            int trial = raw + bit;
            double value = channel == Channel.Temperature ? Fine(trial) : channel == Channel.Pressure ? -Pressure(trial) : Humidity(trial);
            raw = value <= target ? trial : raw;
        }

        return raw;
    }

    private double Fine(int raw)
    {
        double square = (raw / 131072.0) - (_dig[1] / 8192);
        return (((raw / 16384.0) - (_dig[1] / 1024)) * _dig[2]) + (square * square * _dig[3]);
    }

    private double Pressure(int raw)
    {
        double t = (_fine / 2) - 64000;
        double offset = (((t * t * _dig[9] / 32768) + (t * _dig[8] * 2)) / 4) + (_dig[7] * 65536);
        double sensitivity = (1 + (((_dig[6] * t * t / 524288) + (_dig[5] * t)) / 524288 / 32768)) * _dig[4];
        if (sensitivity == 0)
        {
            return 0;
        }

        double p = (1048576 - raw - (offset / 4096)) * 6250 / sensitivity;
        return p + (((_dig[12] * p * p / 2147483648.0) + (p * _dig[11] / 32768) + _dig[10]) / 16);
    }

    private double Humidity(int raw)
    {
        double t = _fine - 76800;
        double slope = 1 + (_h3 / 67108864 * t);
        double h = (raw - ((_h4 * 64) + (_h5 / 16384 * t))) * (_h2 / 65536) * (1 + (_h6 / 67108864 * t * slope));
        return h * (1 - (_h1 * h / 524288));
    }
}
