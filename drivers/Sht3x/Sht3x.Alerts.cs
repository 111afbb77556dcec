namespace DeviceFramework.Drivers;

// From Sensirion's application note "Alert Mode of SHT3x- and STS3x-DIS", version 3.1.
public sealed partial class Sht3x
{
    // Table 2, by limit.
    private static readonly int[] WriteLimitCommands = [0x611D, 0x6116, 0x610B, 0x6100];
    private static readonly int[] ReadLimitCommands = [0xE11F, 0xE114, 0xE109, 0xE102];

    // The words last written; -1 where the chip has its default.
    private readonly int[] _limits = [-1, -1, -1, -1];

    /// <summary>The four limits that switch the ALERT pin in <see cref="PeriodicMode"/>.</summary>
    public enum AlertLimit
    {
        /// <summary>An alert starts above this: by default 60 °C or 80%.</summary>
        HighSet,

        /// <summary>That alert ends below this: by default 58 °C and 79%.</summary>
        HighClear,

        /// <summary>A low alert ends above this: by default -9 °C and 22%.</summary>
        LowClear,

        /// <summary>An alert starts below this: by default -10 °C or 20%.</summary>
        LowSet,
    }

    /// <summary>Sets one alert limit. The chip keeps it in steps of 0.34 °C and 0.8%, rounded down.</summary>
    /// <param name="limit">Which one.</param>
    /// <param name="celsius">-45 to 130.</param>
    /// <param name="humidityPercent">0 to 100.</param>
    public void SetAlertLimit(AlertLimit limit, double celsius, double humidityPercent)
    {
        Require((uint)limit <= (uint)AlertLimit.LowSet, nameof(limit));
        Require(!double.IsNaN(celsius) && celsius >= -45 && celsius <= 130, nameof(celsius));
        Require(!double.IsNaN(humidityPercent) && humidityPercent >= 0 && humidityPercent <= 100, nameof(humidityPercent));

        // Figure 2: the top 7 bits of the humidity, then the top 9 of the temperature.
        int word = ((int)((humidityPercent * 65535 / 100) + 0.5) & 0xFE00) | ((int)(((celsius + 45) * 65535 / 175) + 0.5) >> 7);
        _port.VisitSingleShot();
        Send(WriteLimitCommands[(int)limit], argument: word);
        _limits[(int)limit] = word;
        _port.ResumeMode();
    }

    /// <summary>Reads one alert limit from the chip.</summary>
    public Reading ReadAlertLimit(AlertLimit limit)
    {
        Require((uint)limit <= (uint)AlertLimit.LowSet, nameof(limit));
        _port.VisitSingleShot();
        Ask(ReadLimitCommands[(int)limit], 1);
        int word = Word(0);
        _port.ResumeMode();
        return Convert((word & 0x1FF) << 7, word & 0xFE00);
    }

    private void RestoreAlertLimits()
    {
        for (int limit = 0; limit < _limits.Length; limit++)
        {
            if (_limits[limit] >= 0)
            {
                Send(WriteLimitCommands[limit], argument: _limits[limit]);
            }
        }
    }
}
