using System;

namespace DeviceFramework.Drivers;

public sealed partial class Ds3231
{
    /// <summary>The two alarms.</summary>
    public enum Alarm
    {
        /// <summary>Set to the second.</summary>
        One,

        /// <summary>Set to the minute.</summary>
        Two,
    }

    /// <summary>How often an alarm fires, which decides the parts of its time that count.</summary>
    public enum Repeat
    {
        /// <summary>Nothing counts. Alarm one only.</summary>
        EverySecond,

        /// <summary>The second counts.</summary>
        EveryMinute,

        /// <summary>The minute and second count.</summary>
        Hourly,

        /// <summary>The time of day counts.</summary>
        Daily,

        /// <summary>The day of the week and the time of day count.</summary>
        Weekly,

        /// <summary>The day of the month and the time of day count.</summary>
        Monthly,
    }

    /// <summary>What INT/SQW puts out. A DS3231M gives 1 Hz at every rate.</summary>
    public enum SquareWave
    {
        /// <summary>1 Hz.</summary>
        Hertz1,

        /// <summary>1.024 kHz.</summary>
        Hertz1024,

        /// <summary>4.096 kHz.</summary>
        Hertz4096,

        /// <summary>8.192 kHz.</summary>
        Hertz8192,

        /// <summary>No wave: the pin signals the alarms.</summary>
        Off,
    }

    /// <summary>The time and temperature, from one burst.</summary>
    public readonly struct Reading(DateTime time, double celsius, bool oscillatorStopped)
    {
        /// <summary>As it was set: the chip knows no time zone.</summary>
        public DateTime Time { get; } = time;

        /// <summary>In steps of 0.25 °C, at most 64 seconds old.</summary>
        public double Celsius { get; } = celsius;

        /// <summary>The clock has stopped since it was last set, so <see cref="Time"/> is not to be trusted.</summary>
        public bool OscillatorStopped { get; } = oscillatorStopped;
    }
}
