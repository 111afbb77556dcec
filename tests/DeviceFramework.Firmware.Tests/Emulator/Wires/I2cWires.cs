using System.Runtime.CompilerServices;
using DeviceFramework.Simulation;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Plays a board's I2C traffic, byte by byte, on a simulated bus.</summary>
internal sealed class I2cWires(VirtualClock clock)
{
    private bool _isOpen;

    /// <summary>The board keeps the time, so the bus adds none.</summary>
    public SimulatedI2cBus Bus { get; } = new(clock) { Hertz = 0 };

    /// <summary>How many transfers have begun.</summary>
    public int Transfers { get; private set; }

    public bool Start(int address, bool read)
    {
        if (!_isOpen)
        {
            _isOpen = true;
            Transfers++;
            Open(Bus);
        }

        return Start(Bus, address, read);
    }

    public bool Write(byte value) => Write(Bus, value);

    public byte Read() => Read(Bus);

    public void Stop()
    {
        if (_isOpen)
        {
            _isOpen = false;
            Stop(Bus);
        }
    }

    // The bus keeps these steps to itself, as a connection makes whole transfers.
    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void Open(SimulatedI2cBus bus);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern bool Start(SimulatedI2cBus bus, int address, bool read);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern bool Write(SimulatedI2cBus bus, byte value);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern byte Read(SimulatedI2cBus bus);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void Stop(SimulatedI2cBus bus);
}
