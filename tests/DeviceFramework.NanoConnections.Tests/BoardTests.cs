using DeviceFramework.Simulation;

[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace DeviceFramework.NanoConnections.Tests;

/// <summary>Gives each test a new board, which it must leave unharmed. There is only one at a time, so these tests run in turn.</summary>
public abstract class BoardTests(Firmware firmware) : IDisposable
{
    protected BoardDouble Board { get; } = new(firmware, new VirtualClock());

    protected VirtualClock Clock => Board.Clock;

    protected byte[] Buffer { get; } = [1, 2, 3, 4];

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Assert.Empty(Board.Damage);
    }

    protected static byte[] Pattern(int count) => [.. Enumerable.Range(0, count).Select(i => (byte)((i * 7) + (i >> 8)))];

    protected T OnI2c<T>(T chip)
        where T : II2cTarget
    {
        Board.I2c.Wires.Bus.Attach(chip);
        return chip;
    }

    protected T OnSpi<T>(int selectPin, T chip)
        where T : ISpiTarget
    {
        Board.Spi.Attach(selectPin, chip);
        return chip;
    }

    /// <summary>The shortest time that something takes, of its starts at many points of a timer tick.</summary>
    protected long LeastMicroseconds(Action action) => Enumerable.Range(0, 40).Min(step =>
    {
        Clock.AdvanceTo((((Clock.Microseconds / 10_000) + 1) * 10_000) + (step * 249));
        long start = Clock.Microseconds;
        action();
        return Clock.Microseconds - start;
    });
}
