using System.IO;
using static DeviceFramework.Drivers.Bme280.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Bme280
{
    private const int Calib00Bytes = 26;
    private const int Calib26Bytes = 7;

    // What the data registers hold after a reset, and for a skipped value (tables 18 and 20).
    private const int NoValue = 0x80000;
    private const int NoHumidity = 0x8000;

    // dig_T1 to dig_H6, each with its power of two from the floating-point formulas of 8.1 multiplied in,
    // which leaves a reading only polynomials to evaluate.
    private double _t1, _t2, _t3;
    private double _p1, _p2, _p3, _p4, _p5, _p6, _p7, _p8, _p9;
    private double _h1, _h2, _h3, _h4, _h5, _h6;

    // Table 16 gives the places and the signs.
    private void Calibrate()
    {
        byte[] bytes = _bytes;
        _port.ReadRegisters(Calib00, bytes, 0, Calib00Bytes);
        int t1 = Word(0) & 0xFFFF;
        int p1 = Word(6) & 0xFFFF;
        int h2 = 1;
        if (_hasHumidity)
        {
            _port.ReadRegisters(Calib26, bytes, Calib00Bytes, Calib26Bytes);
            h2 = Word(26);
        }

        // An undriven SPI line reads as all 00 or all FF.
        if (p1 is 0 or 0xFFFF || h2 is 0 or -1)
        {
            throw new IOException("BME280: the calibration is blank.");
        }

        _t1 = t1 << 4;
        _t2 = Scaled(2, 14);
        _t3 = Scaled(4, 34);
        _p1 = p1 / 6250.0;
        _p2 = Scaled(8, 35) * _p1;
        _p3 = Scaled(10, 55) * _p1;
        _p4 = (1 << 20) - (Word(12) << 4);
        _p5 = Scaled(14, 14);
        _p6 = Scaled(16, 31);
        _p7 = Scaled(18, 4);
        _p8 = Scaled(20, 19) + 1;
        _p9 = Scaled(22, 35);
        _h1 = Shifted(bytes[25], 19);
        _h2 = Shifted(h2, 16);
        _h4 = (((sbyte)bytes[29] << 4) | (bytes[30] & 0xF)) << 6;
        _h5 = Shifted(Word(30) >> 4, 14);
        _h6 = Shifted((sbyte)bytes[32], 26) * _h2;
        _h3 = Shifted(bytes[28], 26) * _h6;
    }

    private int Word(int offset) => ((sbyte)_bytes[offset + 1] << 8) | _bytes[offset];

    private double Scaled(int offset, int bits) => Shifted(Word(offset), bits);

    private static double Shifted(int value, int bits) => (double)value / (1L << bits);

    private Reading Fetch()
    {
        // 4.1: only one burst is sure to come from one conversion.
        byte[] bytes = _bytes;
        _port.ReadRegisters(Data, bytes, 0, _hasHumidity ? 8 : 6);
        int pressure = (bytes[0] << 12) | (bytes[1] << 4) | (bytes[2] >> 4);
        int temperature = (bytes[3] << 12) | (bytes[4] << 4) | (bytes[5] >> 4);
        int humidity = _ctrlHum == 0 ? -1 : (bytes[6] << 8) | bytes[7];

        // The markers of "no value" are also ordinary values (about 26 °C and 70%), so only the chip can say which they are.
        // A humidity marker alone means that a reset cleared ctrl_hum before this conversion.
        if (temperature == 0 || temperature == 0xFFFFF
            || (temperature == NoValue && pressure == NoValue
                && ((_ctrlMeas & Fields.CtrlMeas.PressureOversampling) != 0 ? humidity == -1 || humidity == NoHumidity : (Get(CtrlMeas) & ~Normal) != _ctrlMeas))
            || (humidity == NoHumidity && (Get(CtrlHum) & 0b111) != _ctrlHum))
        {
            throw new IOException("BME280: no measurement; the chip is absent or was reset. Call Recover().");
        }

        double fine = temperature - _t1;
        fine *= _t2 + (fine * _t3);

        // A skipped value is computed like any other and then left out, which is less work in the usual case.
        double p = fine - 128000;
        p = (_p4 - pressure - (p * (_p5 + (p * _p6)))) / (_p1 + (p * (_p2 + (p * _p3))));

        double h = fine - 76800;
        h = (humidity - _h4 - (_h5 * h)) * (_h2 + (h * (_h6 + (h * _h3))));
        h *= 1 - (_h1 * h);

        return new Reading(
            fine / 5120,
            (_ctrlMeas & Fields.CtrlMeas.PressureOversampling) == 0 ? double.NaN : _p7 + (p * (_p8 + (p * _p9))),
            humidity < 0 ? double.NaN : h < 0 ? 0 : h > 100 ? 100 : h);
    }

    /// <summary>The values of one conversion.</summary>
    public readonly struct Reading
    {
        // Not auto-properties: the names of their hidden fields would take 70 bytes more flash.
        private readonly double _c, _pa, _rh;

        /// <summary>Creates a reading, such as for a test of code that takes one.</summary>
        public Reading(double celsius, double pascals, double humidityPercent)
        {
            _c = celsius;
            _pa = pascals;
            _rh = humidityPercent;
        }

        /// <summary>Temperature in °C.</summary>
        public double Celsius => _c;

        /// <summary>Absolute pressure in Pa; NaN if skipped.</summary>
        public double Pascals => _pa;

        /// <summary>Relative humidity, 0 to 100; NaN if skipped, and on a BMP280.</summary>
        public double HumidityPercent => _rh;
    }
}
