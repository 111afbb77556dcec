using System.Runtime.InteropServices;

namespace DeviceFramework.Firmware.Tests;

/// <summary>The part of the C API of the Unicorn 2 CPU emulator that the board uses.</summary>
internal static unsafe class Unicorn
{
    public const string Library = "libunicorn.so.2";

    public const int Arm = 1;
    public const int Thumb = 16;
    public const int SetCpuModel = 0x4400_0007;
    public const int CortexM0 = 7;
    public const int CortexM7 = 10;
    public const int InterruptHook = 1;
    public const int BlockHook = 8;
    public const int AllAccess = 7;

    public enum Register
    {
        Flags = 2,
        Cpsr = 3,
        Fpscr = 6,
        Lr = 10,
        Pc = 11,
        Sp = 12,
        R0 = 66,
        R1 = 67,
        R2 = 68,
        R3 = 69,
        R12 = 78,
        S0 = 79,
        Ipsr = 114,
        Control = 117,
        Primask = 123,
        Basepri = 124,
        XpsrFlags = 138,
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public static void Check(int error)
    {
        if (error != 0)
        {
            throw new InvalidOperationException($"Unicorn: {Describe(error)}");
        }
    }

    public static string Describe(int error) => Marshal.PtrToStringUTF8(uc_strerror(error));

    [DllImport(Library)]
    public static extern int uc_open(int architecture, int mode, out nint engine);

    [DllImport(Library)]
    public static extern int uc_close(nint engine);

    [DllImport(Library)]
    public static extern int uc_ctl(nint engine, int control, int value);

    [DllImport(Library)]
    public static extern int uc_mem_map_ptr(nint engine, ulong address, nuint size, int access, byte* memory);

    [DllImport(Library)]
    public static extern int uc_mmio_map(
        nint engine,
        ulong address,
        nuint size,
        delegate* unmanaged<nint, ulong, uint, nint, ulong> read,
        nint readData,
        delegate* unmanaged<nint, ulong, uint, ulong, nint, void> write,
        nint writeData);

    [DllImport(Library)]
    public static extern int uc_hook_add(nint engine, out nint hook, int type, void* callback, nint data, ulong begin, ulong end);

    [DllImport(Library)]
    public static extern int uc_emu_start(nint engine, ulong begin, ulong until, ulong timeout, nuint count);

    [DllImport(Library)]
    public static extern int uc_emu_stop(nint engine);

    [DllImport(Library)]
    [SuppressGCTransition]
    public static extern int uc_reg_read(nint engine, Register register, uint* value);

    [DllImport(Library)]
    [SuppressGCTransition]
    public static extern int uc_reg_write(nint engine, Register register, uint* value);

    [DllImport(Library)]
    private static extern nint uc_strerror(int error);
}
