using System.Device.Gpio;
using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoPinOnEsp32Tests() : NanoPinTests(Firmware.Esp32);

public sealed class NanoPinOnStm32Tests() : NanoPinTests(Firmware.Stm32);

public abstract class NanoPinTests(Firmware firmware) : BoardTests(firmware)
{
    [Fact]
    public void AnOutputStartsAtItsLevelAndOnlyItIsClosed()
    {
        using var other = DigitalPin.Output(3);
        var pin = DigitalPin.Output(2, high: true);
        Assert.True(pin.Read());
        pin.Write(false);
        Assert.False(pin.Read());
        pin.Dispose();
        pin.Dispose();
        Assert.Equal([3], Board.Gpio.Reserved);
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
        Check.Fails(ConnectionErrorKind.Other, () => DigitalPin.Output(NativeGpio.FirstInputOnly), "GPIO 34");
        Assert.Empty(Board.Gpio.Reserved);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AWaitIsForALevelWithOrWithoutInterrupts(bool interrupts)
    {
        var wire = new SimulatedPin(Clock);
        Board.Gpio.Inputs[4] = wire;
        Board.Gpio.HasInterrupts = interrupts;
        using var pin = DigitalPin.Input(4);
        Assert.True(pin.WaitFor(false, 0));
        Assert.InRange(LeastMicroseconds(() => Assert.False(pin.WaitFor(true, 25))), 25_000, 36_000);

        wire.WriteAfter(20, true);
        long start = Clock.Milliseconds;
        Assert.True(pin.WaitFor(true, 30_000));
        Assert.InRange(Clock.Milliseconds - start, 20, interrupts ? 21 : 31);
    }
}
