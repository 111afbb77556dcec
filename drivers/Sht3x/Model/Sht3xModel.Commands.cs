namespace DeviceFramework.Models;

public sealed partial class Sht3xModel
{
    // Table 18.
    private const int AlertPending = 0x8000;
    private const int Heater = 0x2000;
    private const int HumidityAlert = 0x0800;
    private const int TemperatureAlert = 0x0400;
    private const int WasReset = 0x0010;
    private const int CommandRefused = 0x0002;
    private const int ChecksumRefused = 0x0001;

    // High set, high clear, low clear, low set.
    private readonly int[] _limits = new int[4];
    private int _status;

    /// <summary>An alert limit as the chip stores it: 0 is high set, 1 high clear, 2 low clear and 3 low set.</summary>
    public int PeekAlertLimit(int index) => _limits[index];

    // Tables 9, 10 and 12 give the repeatability, and table 5 its time. 0 if it is no measurement command.
    private static int DurationOf(int command) => command switch
    {
        0x2C06 or 0x2400 or 0x2032 or 0x2130 or 0x2236 or 0x2334 or 0x2737 or 0x2B32 => 15_500,
        0x2C0D or 0x240B or 0x2024 or 0x2126 or 0x2220 or 0x2322 or 0x2721 => 6500,
        0x2C10 or 0x2416 or 0x202F or 0x212D or 0x222B or 0x2329 or 0x272A => 4500,
        _ => 0,
    };

    private static int PeriodOf(int command) => (command / 256) switch
    {
        0x20 => 2_000_000,
        0x21 => 1_000_000,
        0x22 => 500_000,
        0x23 or 0x2B => 250_000,
        0x27 => 100_000,
        _ => 0,
    };

    // Table 2 of the application note on alert mode. -1 if it is no such command.
    private static int LimitOf(int command) => command switch
    {
        0x611D or 0xE11F => 0,
        0x6116 or 0xE114 => 1,
        0x610B or 0xE109 => 2,
        0x6100 or 0xE102 => 3,
        _ => -1,
    };

    private bool Accept(int command)
    {
        _replyCount = 0;
        _deafUntil = Now + 1000;
        bool accepted = Execute(command);
        _status = (_status & ~CommandRefused) | (accepted ? 0 : CommandRefused);
        return accepted;
    }

    private bool Execute(int command)
    {
        bool isIdle = _periodMicroseconds == 0;
        switch (command)
        {
            case 0x3093:
                _periodMicroseconds = 0;
                _hasResult = false;
                return true;
            case 0x30A2 when isIdle:
                Reset();
                return true;
            case 0xE000:
                OfferResult();
                return true;
            case 0x306D:
                _status |= Heater;
                return true;
            case 0x3066:
                _status &= ~Heater;
                return true;
            case 0xF32D:
                OfferWord(_status);
                return true;
            case 0x3041:
                _status &= ~(AlertPending | HumidityAlert | TemperatureAlert | WasReset);
                return true;
            case 0x3780 or 0x3682:
                OfferWord((int)(SerialNumber >> 16) & 0xFFFF);
                OfferWord((int)(SerialNumber & 0xFFFF));
                return true;
            case >= 0xE100 when LimitOf(command) >= 0:
                OfferWord(_limits[LimitOf(command)]);
                return true;
            default:
                return LimitOf(command) >= 0 || (isIdle && Measure(command));
        }
    }

    private bool Measure(int command)
    {
        int duration = DurationOf(command);
        if (duration == 0)
        {
            return false;
        }

        _resultAt = Now + duration;
        _periodMicroseconds = PeriodOf(command);
        _isMeasuringOnce = _periodMicroseconds == 0;
        _stretches = command / 256 == 0x2C;
        _deafUntil = _isMeasuringOnce ? _resultAt : _deafUntil;
        return true;
    }

    private bool StoreLimit(int command, int word, byte checksum)
    {
        bool accepted = command / 256 == 0x61 && checksum == Checksum(word);
        if (accepted)
        {
            _limits[LimitOf(command)] = word;
        }

        _status = (_status & ~ChecksumRefused) | (accepted ? 0 : ChecksumRefused);
        return accepted;
    }

    private void ResetAlerts()
    {
        _status = AlertPending | WasReset;
        _limits[0] = 0xCD33;
        _limits[1] = 0xC92D;
        _limits[2] = 0x3869;
        _limits[3] = 0x3466;
    }

    private void TrackAlerts(int temperature, int humidity)
    {
        int alerts = Track(TemperatureAlert, temperature >> 7, 0x01FF) | Track(HumidityAlert, humidity & 0xFE00, 0xFE00);
        _status = (_status & ~(AlertPending | TemperatureAlert | HumidityAlert)) | alerts | (alerts != 0 ? AlertPending : 0);
    }

    // A low limit above the high one turns the alert off.
    private int Track(int flag, int value, int mask)
    {
        bool isOn = (_status & flag) != 0;
        bool isOutside = value > (_limits[isOn ? 1 : 0] & mask) || value < (_limits[isOn ? 2 : 3] & mask);
        return isOutside && (_limits[3] & mask) <= (_limits[0] & mask) ? flag : 0;
    }
}
