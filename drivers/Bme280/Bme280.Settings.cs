using System;
using static DeviceFramework.Drivers.Bme280.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Bme280
{
    private const int TemperatureShift = 5;
    private const int PressureShift = 2;
    private const int StandbyShift = 5;
    private const int FilterShift = 2;

    // The settings are kept here and not as cached registers, because they are written as a set, in an order,
    // and every reading needs them. _ctrlMeas has no mode bits, and reaches the chip when a conversion starts.
    private int _ctrlMeas = ((int)Oversampling.X1 << TemperatureShift) | ((int)Oversampling.X1 << PressureShift);
    private int _ctrlHum = (int)Oversampling.X1;
    private int _config;

    // Whether config and ctrl_hum may differ from these, after a failed write.
    private bool _inDoubt;

    /// <summary>How many samples are averaged into a value. More gives less noise, and takes 2.3 ms each.</summary>
    public enum Oversampling
    {
        /// <summary>Not measured: the value is NaN.</summary>
        Skipped,

        /// <summary>One.</summary>
        X1,

        /// <summary>Two.</summary>
        X2,

        /// <summary>Four.</summary>
        X4,

        /// <summary>Eight.</summary>
        X8,

        /// <summary>Sixteen.</summary>
        X16,
    }

    /// <summary>The coefficient of the low-pass filter on pressure and temperature.</summary>
    public enum Filter
    {
        /// <summary>No filter.</summary>
        Off,

        /// <summary>75% of a step shows after 2 conversions.</summary>
        X2,

        /// <summary>75% of a step shows after 5 conversions.</summary>
        X4,

        /// <summary>75% of a step shows after 11 conversions.</summary>
        X8,

        /// <summary>75% of a step shows after 22 conversions.</summary>
        X16,
    }

    /// <summary>The pause between conversions in <see cref="NormalMode"/>.</summary>
    public enum Standby
    {
        /// <summary>0.5 ms.</summary>
        Milliseconds0_5,

        /// <summary>62.5 ms.</summary>
        Milliseconds62_5,

        /// <summary>125 ms.</summary>
        Milliseconds125,

        /// <summary>250 ms.</summary>
        Milliseconds250,

        /// <summary>500 ms.</summary>
        Milliseconds500,

        /// <summary>1 s.</summary>
        Milliseconds1000,

        /// <summary>10 ms, on a BME280 only.</summary>
        Milliseconds10,

        /// <summary>20 ms, on a BME280 only.</summary>
        Milliseconds20,

        /// <summary>2 s, on a BMP280 only.</summary>
        Milliseconds2000,

        /// <summary>4 s, on a BMP280 only.</summary>
        Milliseconds4000,
    }

    /// <summary>Sets the oversampling of each value. The default is <see cref="Oversampling.X1"/> for all.</summary>
    /// <param name="temperature">Cannot be skipped: the other two are computed from it.</param>
    /// <param name="pressure">For pressure.</param>
    /// <param name="humidity">Has no effect on a BMP280.</param>
    public void SetOversampling(Oversampling temperature, Oversampling pressure, Oversampling humidity)
    {
        Require(temperature != Oversampling.Skipped && (uint)temperature <= (uint)Oversampling.X16, nameof(temperature));
        Require((uint)pressure <= (uint)Oversampling.X16, nameof(pressure));
        Require((uint)humidity <= (uint)Oversampling.X16, nameof(humidity));
        Apply(_config, (int)humidity, ((int)temperature << TemperatureShift) | ((int)pressure << PressureShift));
    }

    /// <summary>Sets the filter, which is off by default. A change to any setting restarts it.</summary>
    public void SetFilter(Filter filter)
    {
        Require((uint)filter <= (uint)Filter.X16, nameof(filter));
        Apply((_config & Fields.Config.Standby) | ((int)filter << FilterShift), _ctrlHum, _ctrlMeas);
    }

    /// <summary>Sets the pause between conversions in <see cref="NormalMode"/>. The default is 0.5 ms.</summary>
    public void SetStandby(Standby standby)
    {
        // 5.2: codes 6 and 7 are 10 and 20 ms on a BME280, but 2 and 4 s on a BMP280.
        int code = (int)standby;
        if (!_hasHumidity && standby >= Standby.Milliseconds10)
        {
            code = standby >= Standby.Milliseconds2000 ? code - 2 : -1;
        }

        Require((uint)code <= 7, nameof(standby));
        Apply((_config & Fields.Config.Filter) | (code << StandbyShift), _ctrlHum, _ctrlMeas);
    }

    private static void Require(bool valid, string name)
    {
        if (!valid)
        {
            throw new ArgumentOutOfRangeException(name, "BME280: no such setting on this chip.");
        }
    }

    // 5.4.6 and 5.4.3: config may be ignored outside sleep, and ctrl_hum counts from the next write of ctrl_meas.
    private void Apply(int config, int ctrlHum, int ctrlMeas)
    {
        _port.VisitSleep();
        Store(config, ctrlHum, configIsSet: false);
        _ctrlMeas = ctrlMeas;
        _port.ResumeMode();
    }

    private void Store(int config, int ctrlHum, bool configIsSet)
    {
        _inDoubt = true;
        if (!configIsSet)
        {
            _port.WriteRegister(Config, config);
        }

        if (_hasHumidity)
        {
            _port.WriteRegister(CtrlHum, ctrlHum);
        }
        else
        {
            ctrlHum = (int)Oversampling.Skipped;
        }

        _config = config;
        _ctrlHum = ctrlHum;
        _inDoubt = false;
    }
}
