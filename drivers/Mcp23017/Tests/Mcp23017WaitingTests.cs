using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mcp23017WaitingTests
{
    private const int ForEver = int.MaxValue;

    private readonly Mcp23017Model _chip = new();

    [Fact]
    public void AnotherThreadWritesAPinWhileOnePolls()
    {
        using Device expander = Open(null);
        int pins = 0;
        Task waiter = Threads.StartWaiting(_chip.Clock, () => pins = expander.WaitForInterrupts(ForEver).Pins);

        Threads.Finish(Threads.Start(() => expander.WritePin(0, true)));

        Assert.False(waiter.IsCompleted);
        lock (_chip.Clock.SyncRoot)
        {
            Assert.Equal(1, _chip.Levels & 1);
            _chip.Force(8, false);
        }

        Threads.Finish(waiter);
        Assert.Equal(0x0100, pins);
    }

    [Fact]
    public void DisposeEndsAWait()
    {
        Device expander = Open(null);
        Task waiter = Threads.StartWaiting(_chip.Clock, () => expander.WaitForInterrupts(ForEver));

        Threads.Finish(Threads.Start(expander.Dispose));

        Assert.Throws<ObjectDisposedException>(() => Threads.Finish(waiter));
    }

    [Fact]
    public void ACancelledWaitLeavesTheInterruptForTheNext()
    {
        var pin = new MeddlingPin(_chip.InterruptPinA);
        using Device expander = Open(pin);
        pin.Meanwhile(() =>
        {
            _chip.Force(8, false);
            expander.CancelWait();
        });

        Assert.Equal(0, expander.WaitForInterrupts(1000).Pins);
        Assert.Equal(0x0100, expander.WaitForInterrupts(1000).Pins);
    }

    [Fact]
    public void AWaitFollowsAChangeOfThePinsPolarity()
    {
        var pin = new MeddlingPin(_chip.InterruptPinA);
        using Device expander = Open(pin);
        pin.Meanwhile(() =>
        {
            expander.SetInterruptOutput(Mcp23017.InterruptOutput.ActiveHigh);
            _chip.Force(8, false);
        });

        Assert.Equal(0x0100, expander.WaitForInterrupts(1000).Pins);
    }

    private Device Open(IInputPin pin)
    {
        var expander = new Device(new SimulatedI2cConnection(_chip), interruptPin: pin);
        expander.SetInput(8, pullUp: true);
        expander.SetInterrupt(8, Mcp23017.Trigger.Change);
        return expander;
    }

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017), typeof(Locking))]
    private sealed partial class Device;
}
