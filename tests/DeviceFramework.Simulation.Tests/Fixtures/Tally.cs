using DeviceFramework.Conformance;

namespace DeviceFramework.Simulation.Tests;

/// <summary>The mistakes that <see cref="Tally"/> can be told to make in a late or a warm start.</summary>
public enum StartFlaw
{
    None,
    SendsInItsConstructor,
    SwallowsAFailedStart,
    MissesAPowerLoss,
    TakesAFaultForAPowerLoss,
    DoesNotLearnTheGain,
    DoesNotLearnTheMode,
    LosesTheGainOnRecovery,
    ClearsTheFlag,
}

/// <summary>A made-up counter. Registers: 0 running, 1 gain (0 after a reset), 2 the count times the gain, 3 a flag that a read clears.</summary>
internal sealed class TallyModel : RegisterChipModel, II2cTarget
{
    public TallyModel()
        : base(null, 0x20, 4) => PowerCycle();

    public int Count { get; set; }

    protected override void Reset() => ClearRegisters();

    protected override void Update() => Registers[2] = Count * Registers[1];

    protected override int ReadRegister(int address)
    {
        int value = Registers[address];
        Registers[3] = address == 3 ? 0 : Registers[3];
        return value;
    }
}

internal sealed class Tally
{
    private readonly IPort _port;
    private readonly StartFlaw _flaw;
    private int _gain = 1;
    private int _gainToRestore = 1;

    public Tally(IPort port, StartFlaw flaw)
    {
        _port = port;
        _flaw = flaw;
        if (flaw == StartFlaw.SendsInItsConstructor)
        {
            port.ReadRegister(0);
        }
    }

    public interface IPort
    {
        int ReadRegister(int address);

        void WriteRegister(int address, int value);
    }

    public void Initialize()
    {
        try
        {
            _port.WriteRegister(1, 1);
        }
        catch (IOException) when (_flaw == StartFlaw.SwallowsAFailedStart)
        {
        }
    }

    public void Restore() => _port.WriteRegister(1, _gainToRestore);

    public void SetGain(int gain)
    {
        _port.WriteRegister(1, gain);
        _gain = _gainToRestore = gain;
    }

    public int Read() => _port.ReadRegister(2) / _gain;

    public bool TakeFlag() => _port.ReadRegister(3) != 0;

    public sealed class StoppedMode(Tally chip)
    {
        public void Enter() => chip._port.WriteRegister(0, 0);
    }

    public sealed class RunningMode(Tally chip)
    {
        public void Enter() => chip._port.WriteRegister(0, 1);
    }

    public sealed class WarmStart(Tally chip)
    {
        public bool Reattach(ref string mode)
        {
            int gain;
            try
            {
                gain = chip._port.ReadRegister(1);
            }
            catch (IOException) when (chip._flaw == StartFlaw.TakesAFaultForAPowerLoss)
            {
                return false;
            }

            if (gain == 0)
            {
                return chip._flaw == StartFlaw.MissesAPowerLoss;
            }

            if (chip._flaw == StartFlaw.ClearsTheFlag)
            {
                chip.TakeFlag();
            }

            chip._gain = chip._flaw == StartFlaw.DoesNotLearnTheGain ? 1 : gain;
            chip._gainToRestore = chip._flaw == StartFlaw.LosesTheGainOnRecovery ? 1 : gain;
            bool isRunning = chip._port.ReadRegister(0) != 0 && chip._flaw != StartFlaw.DoesNotLearnTheMode;
            mode = isRunning ? nameof(RunningMode) : nameof(StoppedMode);
            return true;
        }
    }

    public static class Traits
    {
        public static class I2c
        {
            public const int Address = 0x20;
        }
    }
}

internal sealed partial class TallySubject : ConformanceSubject
{
    private readonly StartFlaw _flaw;
    private TallyModel _chip;
    private Device _device;

    public TallySubject(StartFlaw flaw, string wakeUpMode = "Running", bool alwaysStartsCold = false)
    {
        _flaw = flaw;
        AlwaysStartsCold = alwaysStartsCold;
        Mode("Stopped", () => _device.EnterStopped(), () => _chip.Peek(0) == 0);
        Mode("Running", () => _device.EnterRunning(), () => _chip.Peek(0) == 1);
        Setting("gain", () => _device.SetGain(4), () => _chip.Peek(1) == 4);
        Reading("count", count => _chip.Count = (int)count, () => _device.Read(), 1, 60);
        WakeUp("the flag", wakeUpMode, () => _chip.Poke(3, 1), () => Expect(_device.TakeFlag(), "the flag to be set"));
    }

    protected override void CreateModel() => _chip = new();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)connection, _flaw);

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)connection, _flaw);
        return new LateDevice(() => Expect(_chip.Count, device.Read()), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)connection, _flaw);
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(Tally))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Tally), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
