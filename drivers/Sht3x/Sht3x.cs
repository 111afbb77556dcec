using System;

namespace DeviceFramework.Drivers;

/// <summary>Sensirion SHT30, SHT31, SHT35 and SHT85 humidity and temperature sensors.</summary>
/// <remarks>Section and table numbers are those of the SHT3x-DIS datasheet, version 7.</remarks>
public sealed partial class Sht3x
{
    private const int Break = 0x3093;
    private const int SoftReset = 0x30A2;
    private const int HeaterOn = 0x306D;
    private const int HeaterOff = 0x3066;
    private const int GetStatus = 0xF32D;
    private const int ResetStatus = 0x3041;

    // From the note "Electronic Identification Code": the form that does not stretch the clock.
    private const int GetSerialNumber = 0x3682;

    private const int ResetMilliseconds = 2;

    private readonly IPort _port;
    private Repeatability _repeatability = Repeatability.High;
    private bool _heater;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    public Sht3x(IPort port) => _port = port;

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Sends a command.</summary>
        void Write(byte[] buffer, int offset, int count);

        /// <summary>Sends a command; false if the chip is busy.</summary>
        bool TryWrite(byte[] buffer, int offset, int count);

        /// <summary>Reads a reply; false if the chip has none yet.</summary>
        bool TryRead(byte[] buffer, int offset, int count);

        /// <summary>Goes to <see cref="SingleShotMode"/> for a moment.</summary>
        void VisitSingleShot();

        /// <summary>Goes back to the mode that the app asked for.</summary>
        void ResumeMode();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>Trades noise against time and energy.</summary>
    public enum Repeatability
    {
        /// <summary>0.21% and 0.15 °C, in 5 ms.</summary>
        Low,

        /// <summary>0.15% and 0.08 °C, in 7 ms.</summary>
        Medium,

        /// <summary>0.08% and 0.04 °C, in 16 ms.</summary>
        High,
    }

    /// <summary>The bits of the status register.</summary>
    [Flags]
    public enum Status
    {
        /// <summary>Nothing to report.</summary>
        None = 0,

        /// <summary>The last value written had a wrong checksum.</summary>
        WriteChecksumFailed = 1 << 0,

        /// <summary>The last command was not carried out.</summary>
        CommandFailed = 1 << 1,

        /// <summary>The chip has been reset, as by a loss of power, since start-up or <see cref="ClearStatus"/>.</summary>
        ResetDetected = 1 << 4,

        /// <summary>The temperature is beyond an alert limit.</summary>
        TemperatureAlert = 1 << 10,

        /// <summary>The humidity is beyond an alert limit.</summary>
        HumidityAlert = 1 << 11,

        /// <summary>The heater is on.</summary>
        HeaterOn = 1 << 13,

        /// <summary>At least one alert is pending.</summary>
        AlertPending = 1 << 15,
    }

    /// <summary>Stops and resets the chip. It has no id, so a status with the right checksum stands for one.</summary>
    /// <exception cref="System.IO.IOException">It is another chip.</exception>
    public void Initialize()
    {
        // 4.9: a chip still in periodic mode from before the board restarted takes no reset.
        _running = true;
        Stop();
        Send(SoftReset, ResetMilliseconds);
        ReadStatus();
        ClearStatus();
    }

    /// <summary>Gives a chip that was reset the heater and alert settings last made.</summary>
    public void Restore()
    {
        if (_heater)
        {
            Send(HeaterOn);
        }

        RestoreAlertLimits();
    }

    /// <summary>Sets the repeatability of both modes. The default is <see cref="Repeatability.High"/>.</summary>
    public void SetRepeatability(Repeatability repeatability)
    {
        Require((uint)repeatability <= (uint)Repeatability.High, nameof(repeatability));
        _port.VisitSingleShot();
        _repeatability = repeatability;
        _port.ResumeMode();
    }

    /// <summary>Switches the heater, which is off by default. It warms the chip a few degrees, to check that it responds.</summary>
    public void SetHeater(bool enabled)
    {
        // 4.8: periodic mode should be stopped for a command.
        _port.VisitSingleShot();
        Send(enabled ? HeaterOn : HeaterOff);
        _heater = enabled;
        _port.ResumeMode();
    }

    /// <summary>Reads the status register, without disturbing periodic mode.</summary>
    public Status ReadStatus()
    {
        const Status Defined = Status.WriteChecksumFailed | Status.CommandFailed | Status.ResetDetected
            | Status.TemperatureAlert | Status.HumidityAlert | Status.HeaterOn | Status.AlertPending;

        Ask(GetStatus, 1);
        return (Status)Word(0) & Defined;
    }

    /// <summary>Clears the alert and reset bits of the status register.</summary>
    public void ClearStatus() => Send(ResetStatus);

    /// <summary>Reads the chip's 32-bit serial number.</summary>
    public long ReadSerialNumber()
    {
        _port.VisitSingleShot();
        Ask(GetSerialNumber, 2);
        long serialNumber = ((long)Word(0) << 16) + Word(1);
        _port.ResumeMode();
        return serialNumber;
    }

    private static void Require(bool valid, string name)
    {
        if (!valid)
        {
            throw new ArgumentOutOfRangeException(name, "SHT3x: the value is outside the chip's range.");
        }
    }

    /// <summary>The values of one measurement.</summary>
    /// <param name="celsius">Temperature in °C.</param>
    /// <param name="humidityPercent">Relative humidity, 0 to 100.</param>
    public readonly struct Reading(double celsius, double humidityPercent)
    {
        /// <summary>Temperature in °C.</summary>
        public double Celsius { get; } = celsius;

        /// <summary>Relative humidity, 0 to 100.</summary>
        public double HumidityPercent { get; } = humidityPercent;
    }

    /// <summary>Facts about the chip, read at compile time. A result can be read only once, so no transfer is repeatable.</summary>
    public static class Traits
    {
        /// <summary>The mode that draws least current.</summary>
        public const string InitialMode = nameof(SingleShotMode);

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With ADDR tied to ground; 0x45 with it high.</summary>
            public const int Address = 0x44;
        }
    }
}
