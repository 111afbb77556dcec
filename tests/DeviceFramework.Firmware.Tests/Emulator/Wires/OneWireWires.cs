using DeviceFramework.Simulation;

namespace DeviceFramework.Firmware.Tests;

/// <summary>A 1-Wire bus on a half-duplex UART. How long a character keeps the wire low makes it a reset or a slot.</summary>
internal sealed class OneWireWires(VirtualClock clock) : IUartPeer
{
    private readonly Queue<byte> _echoes = [];

    // The bus counts its own time for each pulse, which the machine has counted already. So its clock is another.
    public SimulatedOneWireBus Bus { get; } = new();

    public void Receive(byte value, UartFormat format, long now)
    {
        Bus.Clock.AdvanceTo(clock.Microseconds);
        double lowMicroseconds = (1 + byte.TrailingZeroCount(value)) * 1e6 / format.BaudRate;
        bool isPulledLow = lowMicroseconds >= 480 ? Bus.Reset() : !Bus.Slot(lowMicroseconds <= 15);
        _echoes.Enqueue(Bus.IsHeldLow ? (byte)0 : isPulledLow ? (byte)(value & 0xE0) : value);
    }

    public long NextArrival(UartFormat format, long now) => _echoes.Count > 0 ? now : Peripheral.Never;

    public byte Take(UartFormat format, long now) => _echoes.Dequeue();
}
