using System.Collections.Concurrent;
using System.Device.Gpio;
using System.Diagnostics;

namespace DeviceFramework.Connections.Tests;

/// <summary>Over the library's real controller, with a driver of one pin.</summary>
public sealed class EdgePinTests : IDisposable
{
    private readonly DigitalPinTests.OnePin _driver = new() { HasInterrupts = true };
    private readonly BlockingCollection<bool> _edges = [];
    private readonly GpioController _controller;

    public EdgePinTests() => _controller = new GpioController(_driver);

    public void Dispose()
    {
        _controller.Dispose();
        _edges.Dispose();
    }

    [Fact]
    public void EdgesTakeTurnsEvenWhenOneIsLostAndEndWithThePin()
    {
        EdgePin pin = Open(debounceMilliseconds: 0);
        Drive(true);
        Drive(true);
        Drive(false);
        pin.Dispose();
        pin.Dispose();
        Drive(true);

        Assert.Equal([true, false, true, false], _edges);
        Assert.False(_controller.IsPinOpen(4));
        Assert.Null(_driver.Callback);
    }

    [Fact]
    public void ABouncingContactGivesOneEdgeOnceItHasSettled()
    {
        using EdgePin pin = Open(debounceMilliseconds: 300);
        Drive(true);
        Drive(false);
        var settled = Stopwatch.StartNew();
        Drive(true);

        Assert.True(_edges.TryTake(out bool high, TimeSpan.FromSeconds(30)));
        Assert.True(high);
        Assert.InRange(settled.ElapsedMilliseconds, 280, 30_000);

        Drive(false);
        Drive(true);
        Assert.False(_edges.TryTake(out _, TimeSpan.FromMilliseconds(450)));
    }

    [Fact]
    public void AHandlerCanDisposeItsPinWhichClosesAfterItHasReturned()
    {
        EdgePin pin = Open(debounceMilliseconds: 0);
        bool wasOpenInHandler = false;
        pin.Rose += () =>
        {
            pin.Dispose();
            wasOpenInHandler = _driver.Callback != null;
        };

        Drive(true);
        Drive(false);

        Assert.True(wasOpenInHandler);
        Assert.True(SpinWait.SpinUntil(() => !_controller.IsPinOpen(4), TimeSpan.FromSeconds(30)));
        Assert.Equal([true], _edges);
    }

    [Fact]
    public void APinWithNoInterruptsIsRefusedAndClosed()
    {
        _driver.HasInterrupts = false;
        Check.Fails(ConnectionErrorKind.Other, () => Open(0), "GPIO 4", "interrupts");
        Assert.False(_controller.IsPinOpen(4));
        Assert.Throws<ArgumentOutOfRangeException>(() => Open(-1));
    }

    private EdgePin Open(int debounceMilliseconds)
    {
        var pin = new EdgePin(_controller.OpenPin(4, PinMode.Input), debounceMilliseconds);
        pin.Rose += () => _edges.Add(true);
        pin.Fell += () => _edges.Add(false);
        return pin;
    }

    private void Drive(bool high)
    {
        _driver.High = high;
        _driver.Callback?.Invoke(_driver, new PinValueChangedEventArgs(high ? PinEventTypes.Rising : PinEventTypes.Falling, 4));
    }
}
