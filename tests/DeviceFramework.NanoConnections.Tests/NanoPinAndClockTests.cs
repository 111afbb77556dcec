using System.Device.Gpio;
using System.Diagnostics;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoPinAndClockTests : BoardTests
{
    [Fact]
    public void AnOutputStartsAtItsLevelAndOnlyItIsClosed()
    {
        var pin = DigitalPin.Output(2, high: true);
        Assert.True(pin.Read());
        pin.Write(false);
        Assert.False(pin.Read());
        pin.Dispose();
        pin.Dispose();
        Assert.Equal(("close 2", 0), (Board.ToString(), Board.OpenObjects));
        Assert.Throws<ObjectDisposedException>(() => pin.Write(true));
    }

    [Fact]
    public void MisuseNamesThePinAndLeavesItFree()
    {
        using (var pin = DigitalPin.Input(4, PinMode.InputPullUp))
        {
            Assert.Equal("GPIO 4 is an input.", Assert.Throws<InvalidOperationException>(() => pin.Write(true)).Message);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => DigitalPin.Input(4, PinMode.Output));
        Board.TransferFailure = new ArgumentException();
        Check.Fails(ConnectionErrorKind.Other, () => DigitalPin.Output(34), "GPIO 34");
        Assert.Equal(0, Board.OpenObjects);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AWaitIsForALevelWithOrWithoutInterrupts(bool interrupts)
    {
        var wire = new GpioPin(4) { HasInterrupts = interrupts };
        using var pin = new DigitalPin(wire);
        Assert.True(pin.WaitFor(false, 0));
        Assert.False(pin.WaitFor(true, 1));

        // A pulse that is over must neither satisfy the next wait nor shorten it.
        wire.Write(true);
        wire.Write(false);
        var watch = Stopwatch.StartNew();
        Assert.False(pin.WaitFor(true, 25));
        Assert.True(watch.ElapsedMilliseconds >= 24, $"It gave up after {watch.ElapsedMilliseconds} ms.");

        using var later = new Timer(_ => wire.Write(true), null, 20, Timeout.Infinite);
        Assert.True(pin.WaitFor(true, 30_000));
    }

    [Fact]
    public void TheClockMovesWithItsWaitsAndANegativeWaitIsNone()
    {
        long start = SystemClock.Instance.Milliseconds;
        SystemClock.Instance.Wait(-1);
        SystemClock.Instance.Wait(60);
        Assert.InRange(SystemClock.Instance.Milliseconds - start, 40, 30_000);
    }
}
