using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Register = DeviceFramework.Firmware.Tests.Unicorn.Register;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Runs a machine's code on Unicorn. Time passes by the bytes of code run, so a busy host changes no result.</summary>
internal sealed unsafe class Cpu : IDisposable
{
    private const uint ReturnFromException = 0xFFFF_FFE0;
    private const uint NeverReached = 0xFFFF_FF00;
    private const uint SupervisorCallTrap = 2;
    private const ushort BranchToItself = 0xE7FE;

    private static readonly (uint Start, uint Bytes)[] RegisterSpaces =
        [(0x4000_0000, 0x8_0000), (0x4800_0000, 0x2000), (0x5000_0000, 0x8_0000), (0xA000_0000, 0x2000), (0xE000_0000, 0x10_0000)];

    // Unicorn calls back on the thread that runs it.
    [ThreadStatic]
    private static Cpu t_running;

    private readonly nint _engine;
    private readonly Machine _machine;
    private readonly InterruptController _interrupts;
    private readonly ExceptionFrames _frames;
    private readonly long _nanosecondsPerCodeByte;
    private uint _lastBlock;
    private bool _isStopping;
    private uint? _trap;
    private ExceptionDispatchInfo _failure;

    public Cpu(Machine machine)
    {
        _machine = machine;
        _interrupts = machine.Interrupts;
        _nanosecondsPerCodeByte = machine.Chip.NanosecondsPerCodeByte;
        Unicorn.Check(Unicorn.uc_open(Unicorn.Arm, Unicorn.Thumb, out _engine));
        Unicorn.Check(Unicorn.uc_ctl(_engine, Unicorn.SetCpuModel, machine.Chip.CpuModel));
        _frames = new ExceptionFrames(_engine, machine);
        machine.Memory.MapInto(_engine);
        foreach ((uint start, uint bytes) in RegisterSpaces)
        {
            Unicorn.Check(Unicorn.uc_mmio_map(_engine, start, bytes, &OnRead, (nint)start, &OnWrite, (nint)start));
        }

        // A range that ends before it begins means everywhere.
        delegate* unmanaged<nint, ulong, uint, nint, void> onBlock = &OnBlock;
        delegate* unmanaged<nint, uint, nint, void> onTrap = &OnTrap;
        Unicorn.Check(Unicorn.uc_hook_add(_engine, out _, Unicorn.BlockHook, onBlock, 0, begin: 1, end: 0));
        Unicorn.Check(Unicorn.uc_hook_add(_engine, out _, Unicorn.InterruptHook, onTrap, 0, begin: 1, end: 0));
    }

    /// <summary>Runs from the reset vector until the machine is to stop.</summary>
    /// <exception cref="BoardCrashException">The firmware faulted.</exception>
    public void Run()
    {
        t_running = this;
        Span<uint> vectors = _machine.Memory.Words(BoardMemory.FlashStart, 2);
        _frames[Register.Sp] = vectors[0];
        uint next = vectors[1];
        while (!_machine.IsToStop)
        {
            _isStopping = false;
            _trap = null;
            int error = Unicorn.uc_emu_start(_engine, next | 1, NeverReached, 0, 0);
            _failure?.Throw();
            next = _isStopping && _trap == null ? _lastBlock : _frames[Register.Pc];
            if (next >= ReturnFromException && _interrupts.Current != 0)
            {
                next = _frames.Leave();
                _machine.Service();
            }
            else if (_trap == SupervisorCallTrap)
            {
                next = _frames.Enter(InterruptController.SupervisorCall, next);
            }
            else if (error != 0 || _trap != null)
            {
                string cause = _trap == null ? Unicorn.Describe(error) : $"CPU exception {_trap}";
                throw new BoardCrashException($"{cause} at 0x{next:X8}, after the code at 0x{_lastBlock:X8}.");
            }

            if (_frames.Due() is not 0 and int exception)
            {
                next = _frames.Enter(exception, next);
            }

            _lastBlock = 0;
        }
    }

    public void Dispose() => Unicorn.Check(Unicorn.uc_close(_engine));

    [UnmanagedCallersOnly]
    private static void OnBlock(nint engine, ulong address, uint bytes, nint data)
    {
        Cpu cpu = t_running;
        if (cpu._isStopping)
        {
            return;
        }

        Machine machine = cpu._machine;
        bool repeats = bytes == 2 && address == cpu._lastBlock;
        cpu._lastBlock = (uint)address;
        machine.Now += bytes * cpu._nanosecondsPerCodeByte;
        if (repeats || machine.Now >= machine.NextService || cpu._interrupts.MayBeDue)
        {
            cpu.Attend(repeats);
        }
    }

    [UnmanagedCallersOnly]
    private static void OnTrap(nint engine, uint number, nint data)
    {
        t_running._trap = number;
        t_running.Stop();
    }

    [UnmanagedCallersOnly]
    private static ulong OnRead(nint engine, ulong offset, uint bytes, nint start)
    {
        try
        {
            return t_running._machine.Read((uint)start + (uint)offset, (int)bytes);
        }
        catch (Exception error)
        {
            t_running.Fail(error);
            return 0;
        }
    }

    [UnmanagedCallersOnly]
    private static void OnWrite(nint engine, ulong offset, uint bytes, ulong value, nint start)
    {
        try
        {
            t_running._machine.Write((uint)start + (uint)offset, (uint)value, (int)bytes);
        }
        catch (Exception error)
        {
            t_running.Fail(error);
        }
    }

    private void Attend(bool repeats)
    {
        try
        {
            // The idle thread is a branch to itself, and so is the handler of an exception that nothing expects.
            if (repeats && _frames.Due() == 0 && BitConverter.ToUInt16(_machine.Memory.At(_lastBlock, 2)) == BranchToItself)
            {
                if (_interrupts.Current != 0)
                {
                    throw new BoardCrashException($"The firmware has halted in the handler of exception {_interrupts.Current}.");
                }

                _machine.Idle();
            }

            if (_machine.Now >= _machine.NextService)
            {
                _machine.Service();
            }

            if (_machine.IsToStop || _frames.Due() != 0)
            {
                Stop();
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    // An exception cannot pass through Unicorn's own frames, so Run throws it.
    private void Fail(Exception error)
    {
        _failure ??= ExceptionDispatchInfo.Capture(error);
        Stop();
    }

    private void Stop()
    {
        _isStopping = true;
        _ = Unicorn.uc_emu_stop(_engine);
    }
}
