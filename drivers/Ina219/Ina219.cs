using System;
using System.IO;
using static DeviceFramework.Drivers.Ina219.Traits;

namespace DeviceFramework.Drivers;

/// <summary>Texas Instruments INA219 current and power monitor.</summary>
/// <remarks>Section numbers are those of the datasheet, SBOS448G.</remarks>
public sealed partial class Ina219
{
    private const int Configuration = 0x00;
    private const int ShuntVoltage = 0x01;
    private const int BusVoltage = 0x02;
    private const int Calibration = 0x05;

    // Configuration register (8.6.2.1).
    private const int GainShift = 11;
    private const int BusSamplingShift = 7;
    private const int ShuntSamplingShift = 3;
    private const int SamplingMask = 0b1111;
    private const int PowerDown = 0b000;
    private const int Triggered = 0b011;
    private const int Continuous = 0b111;
    private const int DefaultConfiguration = Fields.Configuration.BusRange32Volts | ((int)Sampling.Bits12 << BusSamplingShift) | ((int)Sampling.Bits12 << ShuntSamplingShift);

    // Bus voltage register (8.6.3.2).
    private const int HighestBusCount = 8000;

    private const double BusVoltsPerCount = 0.004;
    private const double ShuntVoltsPerCount = 0.00001;
    private const int LowestRangeCounts = 4000;
    private const int CalibrationScale = 4096;
    private const double WidestRangeVolts = 0.32;

    // Lets a product such as 0.1 × 3.2 count as the 0.32 that was meant.
    private const double Rounding = 1e-9;

    private readonly IPort _port;
    private readonly byte[] _buffer = new byte[2];
    private double _shuntOhms;
    private double _maxShuntVolts;

    // The results may be from before the last change of settings.
    private bool _stale;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The way to the chip.</param>
    /// <param name="shuntOhms">The shunt's resistance. The default is that of the common breakout boards.</param>
    /// <param name="maxAmperes">The largest current expected, in either direction; 0 for all that the chip can measure.</param>
    public Ina219(IPort port, double shuntOhms = 0.1, double maxAmperes = 0)
    {
        _port = port;
        _maxShuntVolts = MaxShuntVolts(shuntOhms, maxAmperes);
        _shuntOhms = shuntOhms;
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads one register.</summary>
        int ReadRegister(int address);

        /// <summary>Reads from the chip, even if the register is cached.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Replaces the bits under <paramref name="mask"/> and keeps the others.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Writes a register with these bits set, for the effect that the write has.</summary>
        void TriggerRegister(int address, int bits);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>Sets a known state, and reads the calibration back: the chip has no id.</summary>
    public void Initialize()
    {
        int expected = CalibrationFor(_maxShuntVolts);
        _port.WriteRegister(Configuration, DefaultConfiguration | GainFor(_maxShuntVolts) | PowerDown);
        _port.WriteRegister(Calibration, expected);
        _port.ReadRegisters(Calibration, _buffer, 0, 2);
        int actual = (_buffer[0] << 8) | _buffer[1];
        if (actual != expected)
        {
            throw new IOException($"INA219: expected calibration 0x{expected:X4}, got 0x{actual:X4}. The chip is another kind.");
        }
    }

    /// <summary>Chooses the narrowest shunt range that holds the current, and has the chip flag a larger one as an overflow.</summary>
    /// <param name="shuntOhms">The shunt's resistance.</param>
    /// <param name="maxAmperes">The largest current expected, which may drop at most 320 mV; 0 for just that much.</param>
    public void SetCalibration(double shuntOhms, double maxAmperes = 0)
    {
        double maxShuntVolts = MaxShuntVolts(shuntOhms, maxAmperes);
        _stale = true;
        _port.WriteRegister(Calibration, CalibrationFor(maxShuntVolts));
        _port.UpdateRegister(Configuration, Fields.Configuration.Gain, GainFor(maxShuntVolts));
        _shuntOhms = shuntOhms;
        _maxShuntVolts = maxShuntVolts;
    }

    /// <summary>Sets how the shunt voltage is sampled. The default is <see cref="Sampling.Bits12"/>.</summary>
    public void SetShuntSampling(Sampling sampling) => SetSampling(sampling, ShuntSamplingShift);

    /// <summary>Sets how the bus voltage is sampled. The default is <see cref="Sampling.Bits12"/>.</summary>
    public void SetBusSampling(Sampling sampling) => SetSampling(sampling, BusSamplingShift);

    private static double MaxShuntVolts(double shuntOhms, double maxAmperes)
    {
        if (double.IsNaN(shuntOhms) || double.IsInfinity(shuntOhms) || shuntOhms <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(shuntOhms), "INA219: the shunt's resistance must be above 0.");
        }

        double volts = shuntOhms * maxAmperes;
        if (double.IsNaN(volts) || volts < 0 || volts > WidestRangeVolts + Rounding)
        {
            throw new ArgumentOutOfRangeException(nameof(maxAmperes), "INA219: the largest current must drop from 0 to 320 mV across the shunt.");
        }

        return volts == 0 ? WidestRangeVolts : volts;
    }

    // 8.5.1, equations 1 and 2, with the current's step chosen so that the largest current is count 32,767.
    // The register's lowest bit is void, and it cannot scale less than about 20 mV up to the full count.
    private static int CalibrationFor(double maxShuntVolts)
    {
        double value = 0.04096 * short.MaxValue / maxShuntVolts;
        return value > 0xFFFE ? 0xFFFE : (int)(value + Rounding) & 0xFFFE;
    }

    private static int GainFor(double maxShuntVolts)
    {
        int gain = 0;
        while (maxShuntVolts > ((LowestRangeCounts << gain) * ShuntVoltsPerCount) + Rounding)
        {
            gain++;
        }

        return gain << GainShift;
    }

    // The longest times of 7.5, which are 10% above those of table 5.
    private static int LongestMicroseconds(int samplingBits) =>
        (samplingBits & 0b1000) != 0 ? 586 << (samplingBits & 0b111) : 23 + (71 << (samplingBits & 0b11));

    private static int ConversionMilliseconds(int configuration) =>
        (LongestMicroseconds(configuration >> ShuntSamplingShift) + LongestMicroseconds(configuration >> BusSamplingShift) + 1039) / 1000;

    private void SetSampling(Sampling sampling, int shift)
    {
        if (sampling is < Sampling.Bits9 or > Sampling.Average128)
        {
            throw new ArgumentOutOfRangeException(nameof(sampling), "INA219: there is no such sampling.");
        }

        // Table 5: codes 4 to 8 repeat the resolutions.
        int bits = sampling <= Sampling.Bits12 ? (int)sampling : (int)sampling + 5;
        _stale = true;
        _port.UpdateRegister(Configuration, SamplingMask << shift, bits << shift);
    }

    private void SetMode(int mode)
    {
        _stale = true;
        _port.UpdateRegister(Configuration, Fields.Configuration.Mode, mode);
    }

    private Reading ReadResults()
    {
        int configuration = _port.ReadRegister(Configuration);
        if (_stale)
        {
            _port.Wait(ConversionMilliseconds(configuration));
            _stale = false;
        }

        // The flag is read last, so that it vouches for both voltages. If it was ever seen clear, it may have come up
        // between the two reads, and they are made once more.
        bool wasReady = true;
        long start = 0;
        int waited = 0;
        while (true)
        {
            int shunt = (short)_port.ReadRegister(ShuntVoltage);
            int bus = _port.ReadRegister(BusVoltage);
            bool ready = (bus & Fields.BusVoltage.ConversionReady) != 0;
            if (ready && wasReady)
            {
                return ToReading(shunt, bus, LowestRangeCounts << ((configuration & Fields.Configuration.Gain) >> GainShift));
            }

            if (!ready && waited > ConversionMilliseconds(configuration) + 10)
            {
                throw new TimeoutException($"INA219: the conversion was not ready {waited} ms after it was due.");
            }

            wasReady = ready;
            waited = Pause(1, waited, ref start);
        }
    }

    // The current and power registers hold only these same products, rounded (8.5.1, equations 4 and 5). Making them here
    // halves the transfers, keeps the four values to one sample, and gives no false zero after a brown-out clears the calibration.
    private Reading ToReading(int shunt, int bus, int rangeCounts)
    {
        if (bus >> 3 > HighestBusCount)
        {
            throw new IOException($"INA219: expected a bus voltage of at most 32 V, got 0x{bus:X4}.");
        }

        bool clipped = shunt >= rangeCounts || shunt <= -rangeCounts;

        // The flag needs the chip's calibration, so its limit is checked here as well (8.5.1, equation 4).
        int current = shunt * _port.ReadRegister(Calibration) / CalibrationScale;
        bool overflow = clipped || (bus & Fields.BusVoltage.MathOverflow) != 0 || current is < short.MinValue or > short.MaxValue;
        double busVolts = (bus >> 3) * BusVoltsPerCount;
        double shuntVolts = clipped ? double.NaN : shunt * ShuntVoltsPerCount;
        double amperes = overflow ? double.NaN : shuntVolts / _shuntOhms;
        return new Reading(busVolts, shuntVolts, amperes, amperes * busVolts, overflow);
    }

    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>Registers are 16 bits wide, high byte first.</summary>
        public const int RegisterBytes = 2;

        /// <summary>The mode in which every reading is a new one.</summary>
        public const string InitialMode = nameof(TriggeredMode);

        /// <summary>Reading changes nothing, but for the power register.</summary>
        public const bool RepeatableReads = true;

        /// <summary>A second write of a setting only starts the conversion again.</summary>
        public const bool RepeatableWrites = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With A0 and A1 tied to ground; they choose from 0x40 to 0x4F.</summary>
            public const int Address = 0x40;
        }

        /// <summary>Registers whose settings only the driver changes.</summary>
        public static class Cached
        {
            /// <summary>First, so that no conversion is made without it.</summary>
            public const int Calibration = Ina219.Calibration;

            /// <summary>Range, sampling and mode.</summary>
            public const int Configuration = Ina219.Configuration;
        }

        /// <summary>Registers that change the chip when read.</summary>
        public static class ReadOnce
        {
            /// <summary>Reading it clears the conversion-ready flag.</summary>
            public const int Power = 0x03;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>In steps of 10 µV.</summary>
            public const int ShuntVoltage = Ina219.ShuntVoltage;

            /// <summary>In steps of 4 mV, above the ready and overflow flags.</summary>
            public const int BusVoltage = Ina219.BusVoltage;

            /// <summary>The shunt voltage, scaled by the calibration.</summary>
            public const int Current = 0x04;
        }
    }
}
