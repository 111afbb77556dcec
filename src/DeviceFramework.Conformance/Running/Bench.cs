using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>A subject's current model, connection and aggregate, and what its driver has been asked for so far.</summary>
internal sealed class Bench
{
    private const int MostTransfers = 200_000;

    private SimulatedConnection? _connection;
    private int _round;

    public Bench(ConformanceSubject subject)
    {
        Subject = subject;
        Report = new ConformanceReport(subject.Name);
        Steps = new ConformanceStep[subject.Steps.Count];
        subject.Steps.CopyTo(Steps);

        // A device with no modes has one that needs no entering.
        Modes = subject.Modes.Count > 0 ? new DeclaredMode[subject.Modes.Count] : [new DeclaredMode("", () => { }, () => true)];
        subject.Modes.CopyTo(Modes);
        if (Steps.Length == 0)
        {
            throw new ArgumentException(subject.Name + " declares no setting, reading or operation, so nothing would be checked.");
        }

        foreach (ConformanceStep step in Steps)
        {
            int known = 0;
            foreach (DeclaredMode mode in Modes)
            {
                known += step.RunsIn(mode) ? 1 : 0;
            }

            if (step.ModeNames != null && (known == 0 || known != step.ModeNames.Length))
            {
                throw new ArgumentException(subject.Name + ": " + step.Name + " must name declared modes, each once.");
            }
        }

        foreach (DeclaredWakeUp wakeUp in subject.WakeUps)
        {
            if (ModeNamed(wakeUp.ModeName) == null)
            {
                throw new ArgumentException(subject.Name + ": " + wakeUp.Name + " must name a declared mode.");
            }
        }
    }

    public ConformanceSubject Subject { get; }

    public TargetProfile Profile { get; set; }

    public ConformanceReport Report { get; }

    public DeclaredMode[] Modes { get; }

    public ConformanceStep[] Steps { get; }

    public SimulatedConnection Connection => _connection!;

    /// <summary>Null until the constructor has returned.</summary>
    public IDisposable? Device { get; private set; }

    /// <summary>The mode last asked for; null if a step may have changed it.</summary>
    public DeclaredMode? Mode { get; private set; }

    /// <summary>What is being done, for the message of a failure.</summary>
    public string Doing { get; set; } = "";

    public bool HasHung => _connection != null && _connection.TransferLimit == MostTransfers && _connection.Transfers > MostTransfers;

    public static string Describe(string what, DeclaredMode mode) => mode.Name.Length == 0 ? what : what + " in " + mode.Name;

    /// <summary>Whether bits may be flipped during a step, or with null outside any.</summary>
    public bool HasChecksum(ConformanceStep? step) => Subject.HasChecksum && step is not { LacksChecksum: true };

    /// <summary>Whether a step is judged even after a silent reset.</summary>
    public bool DetectsReset(ConformanceStep? step) => Subject.DetectsReset && step is ReadingStep;

    public DeclaredMode? ModeNamed(string name)
    {
        foreach (DeclaredMode mode in Modes)
        {
            if (mode.Name == name)
            {
                return mode;
            }
        }

        return null;
    }

    public void CreateModel()
    {
        _connection = null;
        _round = 0;
        Subject.CreateModel();
        foreach (ConformanceStep step in Steps)
        {
            step.Begin();
        }
    }

    /// <summary>Connects anew, as after a restart of the host: the old aggregate has no chance to tidy up.</summary>
    public void Connect()
    {
        ConnectKeepingSettings();
        ForgetSettings();
    }

    public void ConnectKeepingSettings()
    {
        bool justPowered = _connection == null;
        Device = null;
        _connection = Subject.Connect();
        if (Profile != TargetProfile.None)
        {
            _connection.Profile = Profile;
        }

        _connection.TransferLimit = MostTransfers;
        _connection.Wait(justPowered ? Subject.PowerUpMilliseconds : 0);
    }

    public void ForgetSettings()
    {
        foreach (ConformanceStep step in Steps)
        {
            (step as SettingStep)?.Begin();
        }
    }

    public void Open()
    {
        Device = Subject.Open(Connection);
        Mode = Modes[0];
        Mode.Check();
    }

    public StartKind Reattach(DeclaredMode mode, bool keptPower)
    {
        StartKind start = Subject.Reattach(Connection, mode.Name, keptPower);
        Mode = start == StartKind.Warm ? mode : Modes[0];
        if (start == StartKind.Cold)
        {
            ForgetSettings();
        }

        return start;
    }

    /// <summary>Makes everything anew, and applies the settings but one.</summary>
    public void SetUp(DeclaredMode mode, ConformanceStep? except = null)
    {
        CreateModel();
        Connect();
        Open();
        ApplySettings(except);
        Enter(mode);
    }

    public void ApplySettings(ConformanceStep? except = null)
    {
        foreach (ConformanceStep step in Steps)
        {
            if (step is SettingStep && step != except)
            {
                EnterModeOf(step);
                PrepareAndRun(step);
            }
        }
    }

    public void Enter(DeclaredMode mode)
    {
        Mode = mode;
        mode.Enter();
    }

    public void EnterModeOf(ConformanceStep step)
    {
        for (int i = 0; Mode == null || !step.RunsIn(Mode); i++)
        {
            if (step.RunsIn(Modes[i]))
            {
                Enter(Modes[i]);
            }
        }
    }

    public void Run(ConformanceStep step)
    {
        if (step.ChangesMode)
        {
            Mode = null;
        }

        _round = (_round % 100) + 1;
        step.Run(Connection, _round);
    }

    public void PrepareAndRun(ConformanceStep step)
    {
        step.Preparation?.Invoke();
        Run(step);
    }

    /// <summary>Runs each reading and operation once: those of one mode in it, or with null all of them.</summary>
    public void Exercise(DeclaredMode? mode)
    {
        string doing = Doing;
        foreach (ConformanceStep step in Steps)
        {
            if (step is not SettingStep && (mode == null || step.RunsIn(mode)))
            {
                Doing = doing + ", in " + step.Name;
                if (mode != null && mode != Mode)
                {
                    Enter(mode);
                }

                EnterModeOf(step);
                PrepareAndRun(step);
            }
        }

        Doing = doing;
    }

    /// <summary>Checks the mode, then each setting that the driver accepted, in a mode that has it.</summary>
    public void CheckModeAndSettings()
    {
        Mode?.Check();
        foreach (ConformanceStep step in Steps)
        {
            if (step is SettingStep { IsApplied: true } setting)
            {
                EnterModeOf(setting);
                setting.Check();
            }
        }
    }

    /// <summary>Does what an app does after a fault, before it calls <c>Recover()</c>.</summary>
    public void Repair(bool chipWasReset)
    {
        bool unplugged = !Connection.IsPluggedIn;
        Connection.PlugIn();
        Connection.Wait(unplugged || chipWasReset ? Subject.PowerUpMilliseconds : 0);
        if (unplugged && !Connection.IsDisposed)
        {
            (Connection as IStreamConnection)?.Reopen();
        }
    }

    public void Recover() => InsistOnStream(Subject.Recover);

    public void Restart() => InsistOnStream(() =>
    {
        Connect();
        Open();
    });

    /// <summary>Runs something under a fault. False if it reported an error; it throws if it crashed or hung.</summary>
    public bool Attempt(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception exception)
        {
            if (exception is ConformanceException || HasHung || !Subject.IsDeviceError(exception))
            {
                throw;
            }

            Report.DeviceErrors++;
            return false;
        }
    }

    public string Explain(Exception exception) =>
        HasHung ? "it never gives up (" + MostTransfers + " transfers)"
        : exception is ConformanceException ? exception.Message
        : "it threw " + exception.GetType().Name + ": " + exception.Message;

    // A stream has no start condition, so the chip may take the first request for the rest of one that was cut.
    public void InsistOnStream(Action action)
    {
        if (Connection is not IStreamConnection || !Attempt(action))
        {
            action();
        }
    }
}
