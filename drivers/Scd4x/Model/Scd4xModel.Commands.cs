using System;

namespace DeviceFramework.Models;

// Commands, their times and the factory's settings are from chapter 3 of the datasheet, version 1.7.
public sealed partial class Scd4xModel
{
    private readonly int[] _settings = new int[7];
    private readonly int[] _eeprom = new int[7];

    /// <summary>The word that a setting now has.</summary>
    /// <param name="setCommand">The command that sets it, such as 0x2427 for the altitude.</param>
    public int PeekSetting(int setCommand) => _settings[SettingWrittenBy(setCommand)];

    private static int SettingWrittenBy(int command) => command switch
    {
        0x241D => 0,
        0x2427 => 1,
        0x2416 => 2,
        0x243A => 3,
        0x2445 => 4,
        0x244E => 5,
        0xE000 => 6,
        _ => -1,
    };

    private static int SettingReadBy(int command) => command switch
    {
        0x2318 => 0,
        0x2322 => 1,
        0x2313 => 2,
        0x233F => 3,
        0x2340 => 4,
        0x234B => 5,
        0xE000 => 6,
        _ => -1,
    };

    private void EraseEeprom()
    {
        int[] factory = [1498, 0, 1, 400, 44, 156, 1013];
        Array.Copy(factory, _eeprom, factory.Length);
        _correctionPpm = 0;
    }

    private void LoadSettings() => Array.Copy(_eeprom, _settings, _settings.Length);

    private bool WakeIfAsked()
    {
        if (_command == 0x36F6)
        {
            Reset();
        }

        return false;
    }

    private bool IsAllowed() => _command switch
    {
        0xEC05 or 0xE4B8 or 0x3F86 or 0xE000 => true,
        _ when PeriodMilliseconds != 0 => false,
        0x219D or 0x2196 or 0x36E0 or 0x2445 or 0x2340 or 0x244E or 0x234B => !_isScd40,
        0x21B1 or 0x21AC or 0x362F or 0x3615 or 0x3682 or 0x3639 or 0x3632 or 0x3646 or 0x202F => true,
        _ => SettingWrittenBy(_command) >= 0 || SettingReadBy(_command) >= 0,
    };

    private void Execute()
    {
        StayBusy(1);
        switch (_command)
        {
            case 0x21B1 or 0x21AC:
                PeriodMilliseconds = _command == 0x21B1 ? 5000 : 30_000;
                Measure(PeriodMilliseconds, skipsCo2: false);
                break;
            case 0x219D:
                StayBusy(5000);
                Measure(5000, skipsCo2: false);
                break;
            case 0x2196:
                StayBusy(50);
                Measure(50, skipsCo2: true);
                break;
            case 0x3F86:
                StayBusy(500);
                PeriodMilliseconds = 0;
                _resultAt = Never;
                break;
            case 0x36E0:
                IsAsleep = true;
                break;
            case 0x3615:
                // The pressure is never stored.
                StayBusy(800);
                Array.Copy(_settings, _eeprom, 6);
                EepromWrites++;
                break;
            case 0x3632:
                StayBusy(1200);
                EraseEeprom();
                LoadSettings();
                break;
            case 0x3646:
                StayBusy(30);
                LoadSettings();
                break;
            default:
                AnswerQuestion();
                break;
        }
    }

    private void AnswerQuestion()
    {
        switch (_command)
        {
            case 0xE4B8:
                // Only the low 11 bits count.
                Answer(_hasResult ? 0x8006 : 0x8000);
                break;
            case 0xEC05 when _hasResult:
                Array.Copy(_result, _reply, _reply.Length);
                _replyLength = _reply.Length;
                _hasResult = false;
                break;
            case 0x3682:
                Answer((int)((SerialNumber >> 32) & 0xFFFF));
                Answer((int)((SerialNumber >> 16) & 0xFFFF));
                Answer((int)(SerialNumber & 0xFFFF));
                break;
            case 0x3639:
                StayBusy(10_000);
                Answer(IsFaulty ? 1 : 0);
                break;
            case 0x202F:
                // Only the top four bits count.
                Answer(_isScd40 ? 0x0440 : 0x1440);
                break;
            case int command when SettingReadBy(command) >= 0:
                Answer(_settings[SettingReadBy(command)]);
                break;
        }
    }

    private bool ExecuteWithArgument()
    {
        if (_command == 0x362F)
        {
            StayBusy(400);
            int correction = _hasMeasured ? _argument - _co2Ppm - _correctionPpm : 0;
            _correctionPpm += correction;
            Answer(_hasMeasured ? 0x8000 + correction : 0xFFFF);
            return true;
        }

        int setting = SettingWrittenBy(_command);
        if (setting >= 0)
        {
            StayBusy(1);
            _settings[setting] = _argument;
        }

        return setting >= 0;
    }

    private void Measure(int milliseconds, bool skipsCo2)
    {
        _resultAt = Now + (milliseconds * 1000L);
        _hasResult = false;
        _skipsCo2 = skipsCo2;
    }
}
