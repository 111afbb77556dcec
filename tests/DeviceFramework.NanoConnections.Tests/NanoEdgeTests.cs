using System.Device.Gpio;
using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoEdgeOnEsp32Tests() : NanoEdgeTests(Firmware.Esp32);

public sealed class NanoEdgeOnStm32Tests() : NanoEdgeTests(Firmware.Stm32);

public abstract class NanoEdgeTests(Firmware firmware) : BoardTests(firmware)
{
    private readonly List<(bool High, long Microseconds)> _edges = [];
    private SimulatedPin _wire;

    private IEnumerable<bool> Levels => _edges.Select(edge => edge.High);

    [Fact]
    public void EdgesTakeTurnsEvenWhenOneIsLostAndEndWithThePin()
    {
        EdgePin pin = Open(debounceMilliseconds: 0);
        Hold(true, 10);
        Board.Gpio.EdgesToLose = 1;
        Hold(false, 10);
        Hold(true, 10);
        Assert.True(pin.Read() && pin.WaitFor(true, 0));
        pin.Dispose();
        Hold(false, 10);

        Assert.Equal([true, false, true], Levels);
        Assert.Empty(Board.Gpio.Reserved);
    }

    [Fact]
    public void ABouncingContactGivesOneEdgeOnceItHasSettled()
    {
        using EdgePin pin = Open(debounceMilliseconds: 20);
        Hold(true, 10);
        Hold(false, 50);
        Assert.Empty(_edges);

        Hold(true, 10);
        Hold(false, 10);
        Clock.Advance(900);
        long settled = Clock.Microseconds;
        Hold(true, 50);

        Assert.Equal([true], Levels);
        Assert.InRange(_edges[0].Microseconds - settled, 20_000, 31_000);
    }

    [Fact]
    public void OnAnStm32ASecondPinCannotTakeTheFirstOnesLine()
    {
        EdgePin first = Open(debounceMilliseconds: 0);

        Exception refusal = Record.Exception(() => EdgePin.Input(4 + 16).Dispose());
        Hold(true, 10);

        Assert.Equal(!Board.IsEsp32, refusal is ConnectionException && refusal.Message.Contains("GPIO 20", StringComparison.Ordinal));
        Assert.Equal([true], Levels);
        first.Dispose();
        EdgePin.Input(4 + 16).Dispose();
    }

    [Fact]
    public void MisuseLeavesThePinFree()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => EdgePin.Input(4, debounceMilliseconds: -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => EdgePin.Input(4, PinMode.Output));
        Assert.Throws<ArgumentException>(() => new EdgePin(new GpioController().OpenPin(4, PinMode.Output)));
        Board.Gpio.HasInterrupts = false;
        Check.Fails(ConnectionErrorKind.Other, () => EdgePin.Input(4), "GPIO 4", "no interrupt");
        Assert.Empty(Board.Gpio.Reserved);
    }

    private EdgePin Open(int debounceMilliseconds)
    {
        Board.Gpio.Inputs[4] = _wire = new SimulatedPin(Clock);
        var pin = EdgePin.Input(4, PinMode.InputPullDown, debounceMilliseconds);
        pin.Rose += () => _edges.Add((true, Clock.Microseconds));
        pin.Fell += () => _edges.Add((false, Clock.Microseconds));
        return pin;
    }

    private void Hold(bool high, int milliseconds)
    {
        _wire.Write(high);
        Thread.Sleep(milliseconds);
    }
}
