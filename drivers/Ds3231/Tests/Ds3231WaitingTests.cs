using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ds3231WaitingTests
{
    private static readonly DateTime Now = new(2026, 3, 9, 8, 30, 15);

    private readonly Ds3231Model _chip = new();

    [Fact]
    public void AWaitGoesOnByPollingWhenAnotherThreadTakesThePin()
    {
        var pin = new MeddlingPin(_chip.InterruptPin);
        using Device clock = Open(pin, alarmSeconds: 3);
        pin.Meanwhile(() => clock.DisableAlarm(Ds3231.Alarm.One));

        Assert.True(clock.WaitForAlarm(Ds3231.Alarm.One, 10_000));
        Assert.Equal(50, pin.LongestWaitMilliseconds);
    }

    [Fact]
    public void AWaitOnThePinCanBeCancelled()
    {
        var pin = new MeddlingPin(_chip.InterruptPin);
        using Device clock = Open(pin, alarmSeconds: 3);
        pin.Meanwhile(clock.CancelWait);

        Assert.False(clock.WaitForAlarm(Ds3231.Alarm.One, 10_000));
    }

    [Fact]
    public void AWaitThatPollsCanBeCancelled()
    {
        using var clock = new Device(new SimulatedI2cConnection(_chip));
        bool fired = true;

        // A new chip's alarm is set for day 0, which never comes.
        Task waiter = Threads.StartWaiting(_chip.Clock, () => fired = clock.WaitForAlarm(Ds3231.Alarm.One, int.MaxValue));
        Threads.Finish(Threads.Start(clock.CancelWait));

        Threads.Finish(waiter);
        Assert.False(fired);
        Assert.True(_chip.Clock.Milliseconds < int.MaxValue);
    }

    private Device Open(IInputPin pin, int alarmSeconds)
    {
        var clock = new Device(new SimulatedI2cConnection(_chip), interruptPin: pin);
        clock.SetTime(Now);
        clock.SetAlarm(Ds3231.Alarm.One, Now.AddSeconds(alarmSeconds), Ds3231.Repeat.Daily);
        return clock;
    }

    [Aggregate(typeof(II2cConnection), typeof(Ds3231), typeof(Locking))]
    private sealed partial class Device;
}
