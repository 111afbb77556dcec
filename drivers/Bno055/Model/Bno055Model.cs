using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A BNO055 on I2C or a UART. <c>Peek</c> and <c>Poke</c> find page 1 at 0x80 and up.</summary>
/// <remarks>
/// A new model has finished starting; after a reset it is deaf for 850 ms. Outside config mode, and while it is on its
/// way there, it ignores all writes but those to PAGE_ID and OPR_MODE. It goes from one measuring mode to another only
/// through config mode. It does no fusion: a test sets the results.
/// </remarks>
public sealed partial class Bno055Model : RegisterChipModel, II2cTarget, ISerialTarget
{
    private const int SecondPage = 0x80;
    private const int Page = 0x07;
    private const int SysStatus = 0x39;
    private const int SysErr = 0x3A;
    private const int UnitSel = 0x3B;
    private const int OprMode = 0x3D;
    private const int PwrMode = 0x3E;
    private const int SysTrigger = 0x3F;
    private const int AccConfig = SecondPage + 0x08;

    // The data sheet says that the chip stretches the I2C clock, but not for how long. This figure is assumed.
    private const int StretchMicroseconds = 150;

    private readonly SimulatedPin _reset;
    private long _startedAt;
    private long _switchedAt;

    /// <summary>Makes a chip that lies level and faces east.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x28 or 0x29.</param>
    public Bno055Model(VirtualClock? clock = null, int address = 0x28)
        : base(clock, address)
    {
        Output = new SerialOutput(Clock, 115200);
        _reset = new SimulatedPin(Clock, high: true);
        _reset.Changed += _ => PowerCycle();
        PowerCycle();
        _startedAt = Now;
    }

    /// <summary>The nRESET input.</summary>
    public IOutputPin ResetPin => _reset;

    /// <summary>How many writes were ignored because of the mode.</summary>
    public int IgnoredWrites { get; private set; }

    /// <inheritdoc/>
    protected override bool Responds => Now >= _startedAt && _reset.Read();

    private int Mode => Registers[OprMode] & 0x0F;

    private bool IsSuspended => (Registers[PwrMode] & 3) == 2;

    /// <inheritdoc/>
    public override bool I2cStart(int address, bool read)
    {
        bool answers = base.I2cStart(address, read);
        if (answers && read)
        {
            Clock.Advance(StretchMicroseconds);
        }

        return answers;
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Store(0x00, [0xA0, 0xFB, 0x32, 0x0F, 0x11, 0x03, 0x15]);
        Registers[0x36] = 0x0F;
        Registers[UnitSel] = 0x80;
        Registers[OprMode] = 0x10;
        Registers[0x41] = 0x24;
        Store(AccConfig, [0x0D, 0x0B, 0x38]);
        for (int i = 0; i < 16; i++)
        {
            Registers[SecondPage + 0x50 + i] = (I2cAddress + (29 * i)) & 0xFF;
        }

        _startedAt = Now + 850_000;
        _switchedAt = Now;
        _requestLength = 0;
    }

    /// <inheritdoc/>
    protected override int NextAddress(int address) => (address + 1) % SecondPage;

    /// <inheritdoc/>
    protected override void OnTransferStart() => Sample();

    /// <inheritdoc/>
    protected override int ReadRegister(int address)
    {
        // The calibration profile can be read only in config mode.
        int place = Place(address);
        return place is >= 0x55 and <= 0x6A && !InConfig() ? 0 : Registers[place];
    }

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        int place = Place(address);
        if (place == Page)
        {
            Registers[Page] = value & 1;
        }
        else if (place == OprMode)
        {
            Switch(value & 0x0F);
        }
        else if (place == SysTrigger && (value & 0x20) != 0)
        {
            Reset();
        }
        else if (!InConfig() || (IsSuspended && place != PwrMode))
        {
            Ignore();
        }
        else if (place is (>= UnitSel and <= 0x6A) or (>= AccConfig and <= SecondPage + 0x1F))
        {
            Registers[place] = place == SysTrigger ? value & 0x80 : value;
        }
    }

    private int Place(int address) => address % SecondPage == Page ? Page : (address % SecondPage) + (Registers[Page] * SecondPage);

    private bool InConfig() => Mode == 0 && Now >= _switchedAt;

    // Table 3-6: 19 ms into config mode, 7 ms out of it.
    private void Switch(int mode)
    {
        if (mode == Mode)
        {
            return;
        }

        if (mode > 0x0C || (mode != 0 && (!InConfig() || IsSuspended)))
        {
            Ignore();
            return;
        }

        Registers[OprMode] = 0x10 | mode;
        Registers[SysStatus] = mode == 0 ? 0 : mode >= 8 ? 5 : 6;
        _switchedAt = Now + (mode == 0 ? 19_000 : 7_000);
        if (mode >= 8)
        {
            // Fusion sets the sensors up for itself.
            Registers[AccConfig] = 0x0D;
        }
    }

    private void Ignore()
    {
        IgnoredWrites++;
        Registers[SysErr] = 6;
    }

    private void Store(int place, byte[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Registers[place + i] = values[i];
        }
    }
}
