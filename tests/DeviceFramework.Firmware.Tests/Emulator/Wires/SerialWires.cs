using System.Runtime.CompilerServices;
using DeviceFramework.Simulation;

namespace DeviceFramework.Firmware.Tests;

/// <summary>A serial line from the board to a model.</summary>
internal sealed class SerialWires(VirtualClock clock) : IUartPeer
{
    public ISerialTarget Chip { get; set; }

    /// <summary>The settings with which the board last sent a byte.</summary>
    public UartFormat LastFormat { get; private set; }

    /// <summary>When the stop bit of that byte ended.</summary>
    public long LastSentMicroseconds { get; private set; }

    public void Receive(byte value, UartFormat format, long now)
    {
        (LastFormat, LastSentMicroseconds) = (format, now / 1000);
        clock.AdvanceTo(now / 1000);
        Chip?.CatchUp();
        Chip?.SerialReceive(format.Across(value, Chip.Output.BaudRate));
    }

    public long NextArrival(UartFormat format, long now)
    {
        if (Chip == null)
        {
            return Peripheral.Never;
        }

        clock.AdvanceTo(now / 1000);
        Chip.CatchUp();
        long microseconds = NextArrival(Chip.Output);
        return microseconds == long.MaxValue ? Peripheral.Never : 1000 * microseconds;
    }

    public byte Take(UartFormat format, long now) => format.Across(Take(Chip.Output), Chip.Output.BaudRate);

    // The wire keeps its host's end to itself.
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_NextArrival")]
    private static extern long NextArrival(SerialOutput wire);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern byte Take(SerialOutput wire);
}
