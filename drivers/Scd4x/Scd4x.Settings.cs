namespace DeviceFramework.Drivers;

// A setting that the app has not made is whatever the chip has in its EEPROM.
public sealed partial class Scd4x
{
    private const int Persist = 0x3615;
    private const int PerformFactoryReset = 0x3632;
    private const int PersistMilliseconds = 800;
    private const int FactoryResetMilliseconds = 1200;

    // Places in the three tables. Pressure follows altitude, because it overrides it.
    private const int TemperatureOffset = 0;
    private const int Altitude = 1;
    private const int Pressure = 2;
    private const int SelfCalibration = 3;
    private const int Target = 4;
    private const int InitialPeriod = 5;
    private const int StandardPeriod = 6;

    private static readonly int[] SetCommands = [0x241D, 0x2427, 0xE000, 0x2416, 0x243A, 0x2445, 0x244E];
    private static readonly int[] GetCommands = [0x2318, 0x2322, 0xE000, 0x2313, 0x233F, 0x2340, 0x234B];

    private readonly int[] _settings = [None, None, None, None, None, None, None];

    /// <summary>Gives a chip that was reset the settings last made.</summary>
    public void Restore()
    {
        for (int setting = 0; setting < _settings.Length; setting++)
        {
            if (_settings[setting] != None)
            {
                Set(setting, _settings[setting]);
            }
        }
    }

    /// <summary>Sets how much warmer than the air the chip runs: 0 to 175 °C, of which 0 to 20 is advised. From the factory it is 4.</summary>
    public void SetTemperatureOffset(double celsius) => SetWhenIdle(TemperatureOffset, OffsetWord(celsius, nameof(celsius)));

    /// <summary>Reads the temperature offset, in °C.</summary>
    public double ReadTemperatureOffsetCelsius() => 175.0 * GetWhenIdle(GetCommands[TemperatureOffset]) / 65535;

    /// <summary>Sets the height above sea level, 0 to 3000 m, in place of any pressure that was set. From the factory it is 0.</summary>
    public void SetAltitude(int meters) => SetWhenIdle(Altitude, AltitudeWord(meters, nameof(meters)));

    /// <summary>Reads the height above sea level, in meters.</summary>
    public int ReadAltitudeMeters() => GetWhenIdle(GetCommands[Altitude]);

    /// <summary>Sets the air pressure, 70,000 to 120,000 Pa, in place of any altitude. It does not interrupt measuring.</summary>
    public void SetAmbientPressure(double pascals)
    {
        int hectopascals = PressureWord(pascals, nameof(pascals));
        if (_mayBeAsleep)
        {
            SetWhenIdle(Pressure, hectopascals);
        }
        else
        {
            Set(Pressure, hectopascals);
        }
    }

    /// <summary>Reads the air pressure that the chip assumes, in Pa. It does not interrupt measuring.</summary>
    public int ReadAmbientPressurePascals() => 100 * (_mayBeAsleep ? GetWhenIdle(GetCommands[Pressure]) : Get(GetCommands[Pressure]));

    /// <summary>Switches self-calibration, which is on from the factory and needs fresh air once a week.</summary>
    public void SetSelfCalibration(bool enabled) => SetWhenIdle(SelfCalibration, enabled ? 1 : 0);

    /// <summary>Reads whether self-calibration is on.</summary>
    public bool IsSelfCalibrating() => GetWhenIdle(GetCommands[SelfCalibration]) != 0;

    /// <summary>Sets what self-calibration takes fresh air to hold: 0 to 40,000 ppm. From the factory it is 400.</summary>
    public void SetSelfCalibrationTarget(int co2Ppm)
    {
        Require((uint)co2Ppm <= MostPpm, nameof(co2Ppm));
        SetWhenIdle(Target, co2Ppm);
    }

    /// <summary>Reads what self-calibration takes fresh air to hold, in ppm.</summary>
    public int ReadSelfCalibrationTargetPpm() => GetWhenIdle(GetCommands[Target]);

    /// <summary>Sets the hours until the first self-calibration, a multiple of 4. From the factory it is 44. Not on an SCD40.</summary>
    public void SetSelfCalibrationInitialPeriod(int hours) => SetPeriod(InitialPeriod, hours);

    /// <summary>Reads the hours until the first self-calibration. Not on an SCD40.</summary>
    public int ReadSelfCalibrationInitialPeriodHours() => ReadPeriod(InitialPeriod);

    /// <summary>Sets the hours between later self-calibrations, a multiple of 4. From the factory it is 156. Not on an SCD40.</summary>
    public void SetSelfCalibrationStandardPeriod(int hours) => SetPeriod(StandardPeriod, hours);

    /// <summary>Reads the hours between later self-calibrations. Not on an SCD40.</summary>
    public int ReadSelfCalibrationStandardPeriodHours() => ReadPeriod(StandardPeriod);

    /// <summary>Stores the settings in the chip's EEPROM, which lasts 2000 writes.</summary>
    public void PersistSettings()
    {
        _port.VisitIdle();
        Send(Persist, PersistMilliseconds);
        _port.ResumeMode();
    }

    /// <summary>Goes back to the settings in the chip's EEPROM.</summary>
    public void ReloadSettings() => Forget(Reinit, ReinitMilliseconds);

    /// <summary>Erases the stored settings and the history of calibrations.</summary>
    public void FactoryReset() => Forget(PerformFactoryReset, FactoryResetMilliseconds);

    private static int OffsetWord(double celsius, string name)
    {
        Require(!double.IsNaN(celsius) && celsius >= 0 && celsius <= 175, name);
        return (int)((celsius * 65535 / 175) + 0.5);
    }

    private static int AltitudeWord(int meters, string name)
    {
        Require((uint)meters <= 3000, name);
        return meters;
    }

    private static int PressureWord(double pascals, string name)
    {
        Require(!double.IsNaN(pascals) && pascals >= 70_000 && pascals <= 120_000, name);
        return (int)((pascals / 100) + 0.5);
    }

    private void Forget(int command, int waitMilliseconds)
    {
        _port.VisitIdle();
        Send(command, waitMilliseconds);
        for (int setting = 0; setting < _settings.Length; setting++)
        {
            _settings[setting] = None;
        }

        _port.ResumeMode();
    }

    private void SetPeriod(int setting, int hours)
    {
        Require((uint)hours <= 0xFFFF && hours % 4 == 0, nameof(hours));
        RequireScd41("self-calibration period");
        SetWhenIdle(setting, hours);
    }

    private int ReadPeriod(int setting)
    {
        RequireScd41("self-calibration period");
        return GetWhenIdle(GetCommands[setting]);
    }

    private void SetWhenIdle(int setting, int word)
    {
        _port.VisitIdle();
        Set(setting, word);
        if (setting == Altitude)
        {
            _settings[Pressure] = None;
        }

        _port.ResumeMode();
    }

    private void Set(int setting, int word)
    {
        Send(SetCommands[setting], argument: word);
        _settings[setting] = word;
    }
}
