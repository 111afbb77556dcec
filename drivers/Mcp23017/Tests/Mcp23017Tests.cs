using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mcp23017Tests : IDisposable
{
    private readonly Mcp23017Model _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Expander _expander;

    public Mcp23017Tests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _expander = new Expander(_bus, _chip.InterruptPinA);
    }

    public void Dispose() => _expander.Dispose();

    [Theory]
    [InlineData("IODIR", 0x00, 0x00)]
    [InlineData("GPPU", 0x0C, 0x06)]
    [InlineData("OLAT", 0x14, 0x0A)]
    [Trait("FieldCase", "mcp23017-bank")]
    public void TheModelMovesItsRegistersWithBank(string name, int bank0, int bank1)
    {
        _bus.Send("0A 80");

        _bus.Send($"{bank1:X2} 12");
        _bus.Send($"{bank1 + 0x10:X2} 34");

        Assert.Equal((name, 0x12, 0x34), (name, _chip.Peek(bank0), _chip.Peek(bank0 + 1)));
    }

    [Theory]
    [InlineData("0A 80")]
    [InlineData("0A A0")]
    [InlineData("0A 20")]
    [InlineData("0A 00")]
    [Trait("FieldCase", "mcp23017-bank")]
    public void StartsFromEitherBankWithoutDisturbingAPin(string earlierWrite)
    {
        _expander.WritePins(0x0FFF, 0x0A51);
        _expander.SetInput(12, pullUp: true);
        _bus.Send("02 FF FF");
        _bus.Send(earlierWrite);
        _chip.ChangedPins = 0;

        using var restarted = new Expander(new SimulatedI2cConnection(_chip));

        Assert.Equal((0, 0x0FFF, 0x1A51), (_chip.ChangedPins, _chip.Outputs, restarted.ReadPins()));
        Assert.True(_chip.InterruptPinA.Read());
        restarted.WritePins(0x00FF, 0x55);
        Assert.Equal((0x55, 0x0004), (_chip.Peek(0x14), _chip.ChangedPins));

        _chip.PowerCycle();
        restarted.Recover();
        Assert.Equal(0x1A55, _chip.Levels);
    }

    [Fact]
    [Trait("FieldCase", "mcp23017-rmw-olat")]
    public void WritingOnePinDoesNotCopyAnothersLevelIntoItsLatch()
    {
        _expander.WritePins(0x11, 0x11);
        _chip.Force(0, false);
        Assert.Equal((0x11, 0x10), (_chip.Peek(0x14), _chip.Peek(0x12)));

        _expander.WritePin(4, false);

        Assert.Equal(0x01, _chip.Peek(0x14));
    }

    [Fact]
    public void EachPinIsItsOwn()
    {
        for (int pin = 0; pin < 16; pin++)
        {
            _expander.WritePin(pin, true);
            Assert.Equal((1 << pin, 1 << pin, true), (_chip.Outputs, _chip.Levels, _expander.ReadPin(pin)));

            _expander.SetInput(pin);
            Assert.Equal((0, false), (_chip.Outputs, _expander.ReadPin(pin)));
        }
    }

    [Fact]
    public void APulledUpLineNeverDipsWhenItBecomesAHighOutputOrIsRecovered()
    {
        _expander.SetInput(9, pullUp: true);
        _chip.ChangedPins = 0;

        _expander.WritePin(9, true);
        _expander.Recover();

        Assert.Equal((0, 0x0200), (_chip.ChangedPins, _chip.Outputs));
    }

    [Fact]
    public void AChangeIsCapturedThoughThePinWentBack()
    {
        _expander.SetInterrupt(10, Mcp23017.Trigger.Change);
        _chip.Force(3, true);
        Assert.True(_chip.InterruptPinA.Read());

        _chip.Force(10, true);
        _chip.Force(10, false);

        Assert.False(_chip.InterruptPinA.Read());
        Assert.Equal((0x0400, 0x0400), Take());
        Assert.Equal((0x0400, 0x0000), Take());
        Assert.Equal((0, 0), Take());
    }

    [Theory]
    [InlineData(Mcp23017.Trigger.Low, false)]
    [InlineData(Mcp23017.Trigger.High, true)]
    public void ALevelInterruptsForAsLongAsItLasts(Mcp23017.Trigger trigger, bool level)
    {
        _chip.Force(5, !level);
        _expander.SetInterrupt(5, trigger);
        Assert.Equal(0, Take().Pins);

        _chip.Force(5, level);
        Assert.Equal((0x20, 0x20), (Take().Pins, Take().Pins));

        _expander.SetInterrupt(5, Mcp23017.Trigger.None);
        Take();
        Assert.Equal(0, Take().Pins);
    }

    // Linux's pinctrl-mcp23s08.c: "INTF only contains the single bit that caused the interrupt per-bank."
    [Fact]
    public void PinsThatTriggerTogetherShareOneFlagButAllShowInTheLevels()
    {
        _expander.SetInterrupt(1, Mcp23017.Trigger.High);
        _expander.SetInterrupt(6, Mcp23017.Trigger.High);
        _chip.Force(1, true);
        _chip.Force(6, true);

        // Clearing the first finds both pins high at once.
        Take();

        Assert.Equal((0x02, 0x42), Take());
    }

    [Fact]
    public void TakesBothPortsInterruptsAndLeavesAQuietPortsCaptureUnread()
    {
        _expander.SetInterrupt(1, Mcp23017.Trigger.Change);
        _expander.SetInterrupt(8, Mcp23017.Trigger.Change);
        _chip.Force(1, true);
        _chip.Force(8, true);
        Assert.Equal((0x0102, 0x0102), Take());

        _chip.Force(1, false);
        TransferLog log = _bus.StartLog();
        Take();
        Assert.Equal("W 0E R 02 00; W 10 R 00", log.ToString());
    }

    [Theory]
    [InlineData(Mcp23017.InterruptOutput.ActiveLow, true, 0x48)]
    [InlineData(Mcp23017.InterruptOutput.ActiveHigh, true, 0x4A)]
    [InlineData(Mcp23017.InterruptOutput.OpenDrain, true, 0x4C)]
    [InlineData(Mcp23017.InterruptOutput.ActiveLow, false, 0x08)]
    public void WaitsForAnInterruptWhateverItsOutput(Mcp23017.InterruptOutput output, bool mirrored, int iocon)
    {
        var button = new SimulatedPin(_chip.Clock);
        _chip.WireFrom(12, button);
        _expander.SetInterruptOutput(output, mirrored);
        _expander.SetInterrupt(12, Mcp23017.Trigger.Change);
        button.WriteAfter(150, true);
        _bus.ResetCounters();

        Assert.Equal(0, _expander.WaitForInterrupts(100).Pins);
        Assert.Equal((iocon, mirrored), (_chip.Peek(0x0A), _bus.Transfers == 0));
        Assert.Equal(0x1000, _expander.WaitForInterrupts(100).Pins);
        Assert.InRange(_bus.Milliseconds, 150, 157);
    }

    [Fact]
    public void RetryRepeatsASettingButNoReadThatClearsAnInterrupt()
    {
        var bus = new SimulatedI2cConnection(_chip);
        using var expander = new RetryingExpander(bus);

        bus.Faults.Inject(Fault.FailAfterLanding);
        expander.WritePin(0, true);
        Assert.Equal(1, _chip.Levels);

        bus.Faults.Inject(Fault.FailAfterLanding);
        Assert.Throws<ConnectionException>(() => expander.ReadPin(0));
    }

    [Fact]
    public void TryingAgainAfterALossOfPowerDoesNotForgetTheOtherPins()
    {
        _expander.WritePins(0x0FF0, 0x0550);
        _bus.Unplug();
        Assert.Throws<ConnectionException>(() => _expander.WritePins(0x0101, 0x0101));
        _bus.PlugIn();

        _expander.WritePins(0x0101, 0x0101);
        _expander.Recover();

        Assert.Equal((0x0FF1, 0x0551), (_chip.Outputs, _chip.Levels));
    }

    [Fact]
    public void RefusesBadArguments() => _bus.AssertRefusedUnsent(
        () => _expander.ReadPin(16),
        () => _expander.WritePin(-1, true),
        () => _expander.SetInput(16),
        () => _expander.WritePins(0x10000, 0),
        () => _expander.SetInterrupt(16, Mcp23017.Trigger.Low),
        () => _expander.SetInterrupt(0, (Mcp23017.Trigger)4),
        () => _expander.SetInterruptOutput((Mcp23017.InterruptOutput)3),
        () => _expander.WaitForInterrupts(-1));

    [Fact]
    public void CountsOnTheWire()
    {
        Assert.Equal((6, 24, 24), _bus.TakeCounts());

        _expander.WritePins(0x0101, 0x0101);
        Assert.Equal((4, 8, 0), _bus.TakeCounts());

        _expander.WritePin(0, false);
        _expander.WritePin(0, false);
        _expander.WritePins(0x0101, 0x0100);
        Assert.Equal((1, 2, 0), _bus.TakeCounts());

        _expander.ReadPin(3);
        Assert.Equal((1, 1, 1), _bus.TakeCounts());

        _expander.WritePins(0xFFFF, 0);
        _bus.ResetCounters();
        _expander.WritePins(0xFFFF, 0x1234);
        Assert.Equal(((1, 3, 0), 0x1234), (_bus.TakeCounts(), _chip.Levels));
    }

    [Fact]
    public void AllocatesNothing() => Assert.Equal(0, Allocations.Of(() =>
    {
        _expander.WritePin(0, !_expander.ReadPin(0));
        _expander.WritePins(0xFF00, ~_expander.ReadPins());
        _expander.ReadInterrupts();
    }));

    [Fact]
    public void TheModelReproducesARealChip() => Assert.Equal((167, 0), I2cReplay.AssertReproduced("mcp23017.json", new Mcp23017Model()));

    [Fact]
    public void IotBindingsAgreeWithTheModel()
    {
        var chip = new Mcp23017Model();
        using var peer = new System.Device.Gpio.GpioController(new Iot.Device.Mcp23xxx.Mcp23017(new SimulatedI2cDevice(chip)));

        peer.OpenPin(9, System.Device.Gpio.PinMode.Output).Write(true);
        peer.OpenPin(2, System.Device.Gpio.PinMode.InputPullUp);

        Assert.Equal((0x0200, 0x0204), (chip.Outputs, chip.Levels));
        Assert.True((bool)peer.Read(2));
        chip.Force(2, false);
        Assert.False((bool)peer.Read(2));
    }

    private (int Pins, int Levels) Take()
    {
        Mcp23017.Interrupts interrupts = _expander.ReadInterrupts();
        return (interrupts.Pins, interrupts.Levels);
    }

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017))]
    private sealed partial class Expander;

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017), typeof(Retry))]
    private sealed partial class RetryingExpander;
}
