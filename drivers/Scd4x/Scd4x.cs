using System;
using System.IO;

namespace DeviceFramework.Drivers;

/// <summary>Sensirion SCD40, SCD41 and SCD43 carbon dioxide, temperature and humidity sensors.</summary>
/// <remarks>
/// The chip takes most commands only when idle. In another mode those operations stop it, which takes 500 ms, and start it again.
/// Commands and their times are from table 9 of the datasheet, version 1.7.
/// </remarks>
public sealed partial class Scd4x
{
    private const int GetSensorVariant = 0x202F;
    private const int GetSerialNumber = 0x3682;
    private const int PerformSelfTest = 0x3639;
    private const int PerformForcedRecalibration = 0x362F;
    private const int Reinit = 0x3646;

    private const int ReinitMilliseconds = 30;
    private const int RecalibrationMilliseconds = 400;
    private const int SelfTestMilliseconds = 10_000;
    private const int MostPpm = 40_000;

    private readonly IPort _port;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    public Scd4x(IPort port) => _port = port;

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Sends a command.</summary>
        void Write(byte[] buffer, int offset, int count);

        /// <summary>Sends a command; false if the chip does not acknowledge.</summary>
        bool TryWrite(byte[] buffer, int offset, int count);

        /// <summary>Reads a reply; false if the chip has none yet.</summary>
        bool TryRead(byte[] buffer, int offset, int count);

        /// <summary>Goes to <see cref="IdleMode"/> for a moment.</summary>
        void VisitIdle();

        /// <summary>Goes back to the mode that the app asked for.</summary>
        void ResumeMode();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The members of the family, by the code that each reports.</summary>
    public enum Variant
    {
        /// <summary>It has no single-shot and no power-down mode.</summary>
        Scd40 = 0,

        /// <summary>SCD41.</summary>
        Scd41 = 1,

        /// <summary>SCD42.</summary>
        Scd42 = 2,

        /// <summary>SCD43.</summary>
        Scd43 = 5,
    }

    /// <summary>Which chip it is.</summary>
    public Variant Chip { get; private set; }

    /// <summary>Wakes and stops the chip, reloads its stored settings and identifies it. It takes 560 ms.</summary>
    /// <exception cref="IOException">It is another chip, or has not answered for 10 s, the length of a self-test.</exception>
    public void Initialize()
    {
        _mayBeAsleep = _mayBeBusy = true;
        MakeIdle();
        Send(Reinit, ReinitMilliseconds);
        Chip = (Variant)(Get(GetSensorVariant) >> 12);
    }

    /// <summary>Reads the chip's 48-bit serial number.</summary>
    public long ReadSerialNumber()
    {
        _port.VisitIdle();
        Send(GetSerialNumber);
        Receive(3);
        long serialNumber = ((long)Word(0) << 32) + ((long)Word(1) << 16) + Word(2);
        _port.ResumeMode();
        return serialNumber;
    }

    /// <summary>Has the chip test itself and its supply, which takes 10 s.</summary>
    /// <returns>True if it found no fault.</returns>
    public bool RunSelfTest() => GetWhenIdle(PerformSelfTest, SelfTestMilliseconds) == 0;

    /// <summary>Tells the chip what the air now holds. It must have been measuring in that air for three minutes.</summary>
    /// <param name="co2Ppm">The true concentration: 0 to 40,000.</param>
    /// <returns>The correction that the chip made, in ppm.</returns>
    /// <exception cref="IOException">The chip says that recalibration failed.</exception>
    public int Recalibrate(int co2Ppm)
    {
        Require((uint)co2Ppm <= MostPpm, nameof(co2Ppm));
        int word = GetWhenIdle(PerformForcedRecalibration, RecalibrationMilliseconds, co2Ppm);
        return word != 0xFFFF
            ? word - 0x8000
            : throw new IOException("SCD4x: recalibration failed. The chip must measure for three minutes first.");
    }

    private int GetWhenIdle(int command, int waitMilliseconds = CommandMilliseconds, int argument = None)
    {
        _port.VisitIdle();
        int word = Get(command, waitMilliseconds, argument);
        _port.ResumeMode();
        return word;
    }

    private static void Require(bool valid, string name)
    {
        if (!valid)
        {
            throw new ArgumentOutOfRangeException(name, "SCD4x: the value is outside the chip's range.");
        }
    }

    /// <summary>The values of one measurement.</summary>
    /// <param name="co2Ppm">Carbon dioxide in parts per million.</param>
    /// <param name="celsius">Temperature in °C.</param>
    /// <param name="humidityPercent">Relative humidity, 0 to 100.</param>
    public readonly struct Reading(double co2Ppm, double celsius, double humidityPercent)
    {
        /// <summary>Carbon dioxide in parts per million; NaN if the chip did not measure it.</summary>
        public double Co2Ppm { get; } = co2Ppm;

        /// <summary>Temperature in °C.</summary>
        public double Celsius { get; } = celsius;

        /// <summary>Relative humidity, 0 to 100.</summary>
        public double HumidityPercent { get; } = humidityPercent;
    }

    /// <summary>Facts about the chip, read at compile time. A result can be read only once, so no transfer is repeatable.</summary>
    public static class Traits
    {
        /// <summary>As the chip is at power-on.</summary>
        public const string InitialMode = nameof(IdleMode);

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>The only address.</summary>
            public const int Address = 0x62;
        }
    }
}
