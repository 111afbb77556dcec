namespace DeviceFramework.Firmware.Tests;

/// <summary>The Cortex-M's system control space: the NVIC, and the few other registers that the firmware uses.</summary>
internal sealed class InterruptController(Machine machine) : Peripheral(machine, 0xE000_E000, 0x1000)
{
    public const int NonMaskable = 2;
    public const int SupervisorCall = 11;

    private const int PendableService = 14;
    private const int FirstIrq = 16;

    private const int SetEnable = 0x100;
    private const int ClearEnable = 0x180;
    private const int SetPending = 0x200;
    private const int ClearPending = 0x280;
    private const int ActiveBits = 0x300;
    private const int IrqPriorities = 0x400;
    private const int CpuId = 0xD00;
    private const int InterruptControl = 0xD04;
    private const int VectorTableOffset = 0xD08;
    private const int ResetControl = 0xD0C;
    private const int SystemPriorities = 0xD18;

    private readonly bool[] _enabled = new bool[FirstIrq + 128];
    private readonly List<int> _pending = [];
    private readonly List<int> _active = [];

    /// <summary>False when no exception can be due. It is asked before every block of code, so it is a plain flag.</summary>
    public bool MayBeDue { get; private set; }

    public bool ResetWasRequested { get; private set; }

    /// <summary>The exception whose handler is running, or 0.</summary>
    public int Current => _active.Count == 0 ? 0 : _active[^1];

    /// <summary>A Cortex-M0 has no such register, and always reads its vectors at address 0.</summary>
    public uint VectorTable => this[VectorTableOffset];

    /// <summary>A peripheral reports the level of its interrupt line.</summary>
    public void SetLine(int irq, bool active)
    {
        if (active && !_active.Contains(FirstIrq + irq))
        {
            Pend(FirstIrq + irq);
        }
    }

    /// <summary>The most urgent exception that may interrupt the running handler, or 0. The CPU's masks are not applied.</summary>
    public int MostUrgent()
    {
        int best = 0;
        foreach (int exception in _pending)
        {
            if ((exception < FirstIrq || _enabled[exception]) && (best == 0 || Priority(exception) < Priority(best)))
            {
                best = exception;
            }
        }

        MayBeDue = best != 0 && (Current == 0 || Priority(best) < Priority(Current));
        return MayBeDue ? best : 0;
    }

    /// <summary>Lower is more urgent.</summary>
    public int Priority(int exception)
    {
        if (exception == NonMaskable)
        {
            return -2;
        }

        int place = exception < FirstIrq ? SystemPriorities + exception - 4 : IrqPriorities + exception - FirstIrq;
        return (byte)(this[place & ~3] >> (8 * (place & 3)));
    }

    public void Enter(int exception)
    {
        _pending.Remove(exception);
        _active.Add(exception);
    }

    public void Leave()
    {
        _active.RemoveAt(_active.Count - 1);
        MayBeDue = true;
    }

    public override uint Read(int offset) => offset switch
    {
        CpuId => Machine.Chip.CpuId,

        // Bit 11 says that no other handler lies under this one.
        InterruptControl => (uint)Current | (_active.Count <= 1 ? Bit(11) : 0),
        _ => this[offset],
    };

    public override void Write(int offset, uint value, int bytes)
    {
        if (offset is >= SetEnable and < ActiveBits)
        {
            WriteIrqBits(offset & ~0x7F, (offset & 0x7F) * 8, value);
        }
        else if (offset == InterruptControl)
        {
            if (IsSet(value, 31))
            {
                Pend(NonMaskable);
            }

            if (IsSet(value, 28))
            {
                Pend(PendableService);
            }
        }
        else
        {
            ResetWasRequested |= offset == ResetControl && IsSet(value, 2);
            base.Write(offset, value, bytes);
        }

        MayBeDue = true;
    }

    private void WriteIrqBits(int register, int firstIrq, uint bits)
    {
        for (int bit = 0; bit < 32; bit++)
        {
            int exception = FirstIrq + firstIrq + bit;
            if (!IsSet(bits, bit) || exception >= _enabled.Length)
            {
                continue;
            }

            switch (register)
            {
                case SetEnable or ClearEnable:
                    _enabled[exception] = register == SetEnable;
                    break;
                case SetPending:
                    Pend(exception);
                    break;
                case ClearPending:
                    _pending.Remove(exception);
                    break;
            }
        }
    }

    private void Pend(int exception)
    {
        if (!_pending.Contains(exception))
        {
            _pending.Add(exception);
            MayBeDue = true;
        }
    }
}
