namespace DeviceFramework.Simulation.Tests;

public sealed class ClockAndPinTests
{
    private readonly VirtualClock _clock = new();

    [Fact]
    public void TimeOnlyGoesForward()
    {
        _clock.Advance(1999);
        _clock.AdvanceTo(5);

        Assert.Equal((1999, 1), (_clock.Microseconds, _clock.Milliseconds));
        Assert.Throws<ArgumentOutOfRangeException>(() => _clock.Wait(-1));
    }

    [Fact]
    public void APinIsWaitedForOnTheVirtualClock()
    {
        var pin = new SimulatedPin(_clock);
        pin.WriteAfter(70, true);

        Assert.Equal((true, 0), (pin.WaitFor(false, 50), _clock.Milliseconds));
        Assert.Equal((false, 50), (pin.WaitFor(true, 50), _clock.Milliseconds));
        Assert.Equal((true, 70), (pin.WaitFor(true, 50), _clock.Milliseconds));
    }

    [Fact]
    public void OnlyChangesAreRaised()
    {
        var pin = new SimulatedPin(_clock, high: true);
        List<bool> levels = [];
        pin.Changed += levels.Add;

        Array.ForEach([true, false, false, true], pin.Write);

        Assert.Equal([false, true], levels);
        Assert.Equal(4, pin.Writes);
    }

    [Fact]
    public void APinFollowsItsModel()
    {
        var chip = new GaugeModel { Level = 1 };
        var ready = new SimulatedPin(chip, () => chip.Peek(5) != 0);
        new SimulatedI2cConnection(chip).Write("03 01");

        Assert.False(ready.Read());
        Assert.Equal((true, 5), (ready.WaitFor(true, 100), chip.Clock.Milliseconds));
        Assert.Throws<InvalidOperationException>(() => ready.Write(false));
    }
}
