using Register = DeviceFramework.Firmware.Tests.Unicorn.Register;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Enters and leaves exception handlers as a Cortex-M does, which Unicorn leaves to its user.</summary>
internal sealed unsafe class ExceptionFrames(nint engine, Machine machine)
{
    private const uint ConditionFlags = 0xF80F_0000;
    private const uint IfThenState = 0x0600_FC00;
    private const uint ThumbState = 0x0100_0000;
    private const uint StackWasAligned = 0x200;
    private const int PcWord = 6;
    private const int StatusWord = 7;
    private const int FirstFloatWord = 8;
    private const int FloatRegisters = 16;

    private static readonly Register[] Stacked = [Register.R0, Register.R1, Register.R2, Register.R3, Register.R12, Register.Lr];

    private readonly InterruptController _interrupts = machine.Interrupts;
    private readonly bool _isM7 = machine.Chip.CpuModel == Unicorn.CortexM7;

    private int FrameWords => _isM7 ? 26 : 8;

    public uint this[Register register]
    {
        get
        {
            uint value = 0;
            _ = Unicorn.uc_reg_read(engine, register, &value);
            return value;
        }

        set => _ = Unicorn.uc_reg_write(engine, register, &value);
    }

    /// <summary>The exception to take now, or 0.</summary>
    public int Due()
    {
        int exception = _interrupts.MostUrgent();
        if (exception == 0)
        {
            return 0;
        }

        // Unicorn cannot resume inside an IT block, so the exception waits for its end.
        if (_isM7 && (this[Register.Cpsr] & IfThenState) != 0)
        {
            return 0;
        }

        uint threshold = _isM7 ? this[Register.Basepri] : 0;
        bool masked = this[Register.Primask] != 0 || (threshold != 0 && _interrupts.Priority(exception) >= threshold);
        return masked && exception != InterruptController.NonMaskable ? 0 : exception;
    }

    /// <summary>Stacks a frame, and returns the handler's address.</summary>
    public uint Enter(int exception, uint returnAddress)
    {
        uint stack = this[Register.Sp];
        bool aligns = (stack & 4) != 0;
        stack = (stack & ~4u) - (uint)(4 * FrameWords);
        Span<uint> frame = machine.Memory.Words(stack, FrameWords);
        for (int i = 0; i < Stacked.Length; i++)
        {
            frame[i] = this[Stacked[i]];
        }

        frame[PcWord] = returnAddress & ~1u;
        frame[StatusWord] = (this[Register.Cpsr] & ConditionFlags) | ThumbState | (aligns ? StackWasAligned : 0) | (uint)_interrupts.Current;
        if (_isM7)
        {
            for (int i = 0; i < FloatRegisters; i++)
            {
                frame[FirstFloatWord + i] = this[Register.S0 + i];
            }

            frame[FirstFloatWord + FloatRegisters] = this[Register.Fpscr];
        }

        // EXC_RETURN says where the frame is, and with bit 4 clear that it holds the FPU's registers.
        bool onProcessStack = (this[Register.Control] & 2) != 0;
        uint returnCode = _interrupts.Current != 0 ? 0xFFFF_FFF1 : onProcessStack ? 0xFFFF_FFFD : 0xFFFF_FFF9;
        this[Register.Sp] = stack;
        _interrupts.Enter(exception);
        SetStatus(0);
        this[Register.Lr] = _isM7 ? returnCode & ~0x10u : returnCode;
        return machine.Memory.Words(machine.VectorTable + (uint)(4 * exception), 1)[0];
    }

    /// <summary>Unstacks a frame, and returns the address to go on from.</summary>
    public uint Leave()
    {
        // Leaving handler mode also switches the stack pointer.
        _interrupts.Leave();
        SetStatus(0);
        uint stack = this[Register.Sp];
        Span<uint> frame = machine.Memory.Words(stack, FrameWords);
        for (int i = 0; i < Stacked.Length; i++)
        {
            this[Stacked[i]] = frame[i];
        }

        if (_isM7)
        {
            for (int i = 0; i < FloatRegisters; i++)
            {
                this[Register.S0 + i] = frame[FirstFloatWord + i];
            }

            this[Register.Fpscr] = frame[FirstFloatWord + FloatRegisters];
        }

        this[Register.Sp] = stack + (uint)(4 * FrameWords) + ((frame[StatusWord] & StackWasAligned) != 0 ? 4u : 0);
        SetStatus(frame[StatusWord]);
        return frame[PcWord];
    }

    // Unicorn takes the parts of xPSR through three of its registers.
    private void SetStatus(uint flags)
    {
        this[Register.XpsrFlags] = (flags & ConditionFlags) | (uint)_interrupts.Current;
        this[Register.Ipsr] = (uint)_interrupts.Current;
        this[Register.Flags] = flags & 0xF000_0000;
    }
}
