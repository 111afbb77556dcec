using System;
using System.IO;
using static DeviceFramework.Drivers.Ads1115.Traits;

namespace DeviceFramework.Drivers;

/// <summary>Texas Instruments ADS1115 (16-bit) and ADS1015 (12-bit) analog-to-digital converters.</summary>
/// <remarks>Section numbers are those of the ADS111x datasheet, SBAS444D.</remarks>
public sealed partial class Ads1115
{
    private const int Conversion = 0x00;
    private const int Config = 0x01;
    private const int LowThreshold = 0x02;
    private const int HighThreshold = 0x03;

    // Config register (9.6.3). Bit 15 is a command when written and a status when read.
    private const int Start = 1 << 15;
    private const int Idle = 1 << 15;
    private const int InputShift = 12;
    private const int RangeShift = 9;
    private const int RateShift = 5;
    private const int AlertOff = 0b11;
    private const int DefaultConfig = ((int)Input.Ain0 << InputShift) | ((int)Range.Volts2_048 << RangeShift) | Fields.Config.SingleShot | (4 << RateShift);
    private const int ConfigAfterReset = 0x0583;

    private const int PowerUpMicroseconds = 25;
    private const int LongestConversionMicroseconds = 125_000;

    private readonly IPort _port;
    private readonly IAlertPin? _alertPin;
    private readonly string _name;
    private readonly int[] _samplesPerSecond;
    private readonly int _unusedBits;

    // The settings, as last written successfully. They are kept here because the chip changes Config's top bit, and so
    // that one write can both choose an input and start its conversion.
    private int _config;

    // The chip may hold other settings, so they must all be written again before the next result is believed.
    private bool _inDoubt;

    // The length of a conversion that may be under way with earlier settings; 0 if there is none.
    private int _staleMicroseconds;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The way to the chip.</param>
    /// <param name="variant">Which chip it is: they cannot be told apart on the bus.</param>
    /// <param name="alertPin">ALERT/RDY, with a pull-up. It signals the end of a conversion until a comparator is set.</param>
    public Ads1115(IPort port, Variant variant = Variant.Ads1115, IAlertPin? alertPin = null)
    {
        if (variant is not (Variant.Ads1115 or Variant.Ads1015))
        {
            throw new ArgumentOutOfRangeException(nameof(variant), "ADS1115: the variant must be Ads1115 or Ads1015.");
        }

        bool twelveBits = variant == Variant.Ads1015;
        _port = port;
        _alertPin = alertPin;
        _name = twelveBits ? "ADS1015" : "ADS1115";
        _samplesPerSecond = twelveBits ? [128, 250, 490, 920, 1600, 2400, 3300] : [8, 16, 32, 64, 128, 250, 475, 860];
        _unusedBits = twelveBits ? 4 : 0;
        _config = alertPin is null ? DefaultConfig | AlertOff : DefaultConfig;
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads one register.</summary>
        int ReadRegister(int address);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The ALERT/RDY pin.</summary>
    public interface IAlertPin
    {
        /// <summary>Waits for a level; false if the time ran out first.</summary>
        bool WaitFor(bool high, int timeoutMilliseconds);
    }

    /// <summary>Writes the settings, and lets any conversion that an earlier program left running come to its end.</summary>
    public void Initialize()
    {
        _inDoubt = true;
        _staleMicroseconds = LongestConversionMicroseconds;
        Apply(_config | Fields.Config.SingleShot);
        AwaitIdle();
    }

    /// <summary>Chooses what <c>Read()</c> measures. The default is <see cref="Input.Ain0"/>.</summary>
    public void SetInput(Input input) => Apply(WithInput(input));

    /// <summary>Sets the full-scale range, and keeps a comparator at its voltages. The default is ±2.048 V.</summary>
    public void SetRange(Range range)
    {
        if (range is < Range.Volts6_144 or > Range.Volts0_256)
        {
            throw new ArgumentOutOfRangeException(nameof(range), $"{_name}: there is no such range.");
        }

        int config = (_config & ~Fields.Config.Range) | ((int)range << RangeShift);
        if (_comparing)
        {
            ApplyComparator(config, _lowVolts, _highVolts, nameof(range));
        }
        else
        {
            Apply(config);
        }
    }

    /// <summary>Sets how fast the chip converts; slower is less noisy.</summary>
    /// <param name="samplesPerSecond">
    /// ADS1115: 8, 16, 32, 64, 128 (the default), 250, 475 or 860.
    /// ADS1015: 128, 250, 490, 920, 1600 (the default), 2400 or 3300.
    /// </param>
    public void SetRate(int samplesPerSecond)
    {
        for (int code = 0; code < _samplesPerSecond.Length; code++)
        {
            if (_samplesPerSecond[code] == samplesPerSecond)
            {
                Apply((_config & ~Fields.Config.Rate) | (code << RateShift));
                return;
            }
        }

        string rates = string.Empty;
        foreach (int rate in _samplesPerSecond)
        {
            rates += $" {rate}";
        }

        throw new ArgumentOutOfRangeException(nameof(samplesPerSecond), $"{_name}: the data rate must be one of{rates}, not {samplesPerSecond}.");
    }

    // Table 3: the ranges halve from 4.096 V, but for the first.
    private static double VoltsPerCount(int config)
    {
        int range = (config & Fields.Config.Range) >> RangeShift;
        return range == 0 ? 0.0001875 : 0.00025 / (1 << range);
    }

    private int ConversionMicroseconds(int config) => (1_000_000 / _samplesPerSecond[(config & Fields.Config.Rate) >> RateShift]) + 1;

    private int WithInput(Input input) => input is < Input.Ain0MinusAin1 or > Input.Ain3
        ? throw new ArgumentOutOfRangeException(nameof(input), $"{_name}: there is no such input.")
        : (_config & ~Fields.Config.Input) | ((int)input << InputShift);

    private void Apply(int config)
    {
        if (_inDoubt)
        {
            Apply(config, _lowThreshold, _highThreshold);
        }
        else if (config != _config)
        {
            WriteConfig(config);
        }
    }

    private void Apply(int config, int lowThreshold, int highThreshold)
    {
        _inDoubt = true;
        _port.WriteRegister(LowThreshold, lowThreshold);
        _port.WriteRegister(HighThreshold, highThreshold);
        WriteConfig(config);
        _lowThreshold = lowThreshold;
        _highThreshold = highThreshold;
    }

    // 9.4.2.2: the conversion under way ends with the old settings. Noted before the write, which may land and still fail.
    private void WriteConfig(int config)
    {
        NoteIfConverting(_config);
        NoteIfConverting(config);
        _inDoubt = true;
        _port.WriteRegister(Config, config);
        _config = config;
        _inDoubt = false;
    }

    private void NoteIfConverting(int config)
    {
        if ((config & Fields.Config.SingleShot) == 0 && ConversionMicroseconds(config) > _staleMicroseconds)
        {
            _staleMicroseconds = ConversionMicroseconds(config);
        }
    }

    private int TimeoutMilliseconds() => (_staleMicroseconds / 500) + 10;

    private void AwaitIdle()
    {
        int step = (_staleMicroseconds / 16_000) + 1;
        long start = 0;
        int waited = 0;
        while ((ReadConfig() & Idle) == 0)
        {
            if (waited >= TimeoutMilliseconds())
            {
                throw new TimeoutException($"{_name}: the conversion did not end within {waited} ms.");
            }

            waited = Pause(step, waited, ref start);
        }

        _staleMicroseconds = 0;
    }

    private int ReadConfig()
    {
        int config = _port.ReadRegister(Config);
        if ((config & ~Idle) != _config)
        {
            _inDoubt = true;
            throw new IOException($"{_name}: expected config 0x{_config:X4}, got 0x{config & ~Idle:X4}. The chip was reset, is another kind, or is shared without the Locking policy.");
        }

        return config;
    }

    // With the comparator off, the thresholds are still those that Initialize wrote, which differ from the chip's own (9.6.4).
    private void CheckThresholdIfConfigIsAsReset()
    {
        if (_config != ConfigAfterReset)
        {
            return;
        }

        int threshold = _port.ReadRegister(HighThreshold);
        if (threshold != (_highThreshold & 0xFFFF))
        {
            _inDoubt = true;
            throw new IOException($"{_name}: expected high threshold 0x{_highThreshold & 0xFFFF:X4}, got 0x{threshold:X4}. The chip was reset.");
        }
    }

    private Reading ReadResult()
    {
        int result = (short)_port.ReadRegister(Conversion);
        if (result == 0)
        {
            // This is also what a chip holds that has just been reset (9.6.2).
            ReadConfig();
            CheckThresholdIfConfigIsAsReset();
        }

        int code = result >> _unusedBits;
        return new Reading(result * VoltsPerCount(_config), code, result == short.MinValue || code == short.MaxValue >> _unusedBits);
    }

    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>Registers are 16 bits wide, high byte first.</summary>
        public const int RegisterBytes = 2;

        /// <summary>The mode that draws least current.</summary>
        public const string InitialMode = nameof(SingleShotMode);

        /// <summary>A read gives the same again. Reading the result releases a latched alert, but once does as much as twice.</summary>
        public const bool RepeatableReads = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With ADDR tied to ground; 0x49 to VDD, 0x4A to SDA, 0x4B to SCL.</summary>
            public const int Address = 0x48;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>The latest result.</summary>
            public const int Conversion = Ads1115.Conversion;

            /// <summary>The settings, and the bit that starts a conversion.</summary>
            public const int Config = Ads1115.Config;

            /// <summary>The comparator's lower limit.</summary>
            public const int LowThreshold = Ads1115.LowThreshold;

            /// <summary>The comparator's upper limit.</summary>
            public const int HighThreshold = Ads1115.HighThreshold;
        }
    }
}
