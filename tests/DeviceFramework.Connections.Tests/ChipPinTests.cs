using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Connections.Tests;

/// <summary>The analog and edge pins that our own chips offer.</summary>
public sealed partial class ChipPinTests : IDisposable
{
    private readonly Mcp23017Model _chip = new();
    private readonly List<string> _log = [];
    private readonly Expander _expander;
    private readonly ExpanderEdges _edges;

    public ChipPinTests()
    {
        _chip.Force(3, false);
        _chip.Force(11, true);
        _expander = new Expander(new SimulatedI2cConnection(_chip));
        _edges = new ExpanderEdges(_expander, _chip.Clock);
    }

    public void Dispose() => _expander.Dispose();

    [Fact]
    public void AConvertersInputsAreAnalogPinsInEitherMode()
    {
        var chip = new Ads1115Model();
        chip.SetVolts(0, 0.25);
        chip.SetVolts(3, 1.5);
        using var converter = new Converter(new SimulatedI2cConnection(chip));

        Assert.Equal(1.5, new ConverterPin(converter, 3).ReadVolts(), 3);
        converter.EnterContinuous();
        Assert.Equal(0.25, new ConverterPin(converter, 0).ReadVolts(), 3);
        Assert.Contains("0 to 3", Assert.Throws<ArgumentOutOfRangeException>(() => new ConverterPin(converter, 4).ReadVolts()).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentOutOfRangeException>(() => new ConverterPin(converter, -1));
    }

    [Theory]
    [InlineData(3, true, "3 rose", "3 fell")]
    [InlineData(11, false, "11 fell", "11 rose")]
    public void APulseThatIsOverBeforeTheLookGivesBothEdgesOfItsOwnPinOnly(int pin, bool high, params string[] expected)
    {
        _chip.Force(4, true);
        Array.ForEach([3, 4, 11], number => Watch(number));
        _chip.Force(pin, high);
        _chip.Force(pin, !high);

        _edges.RaiseEvents(0);

        Assert.Equal(expected, _log);
    }

    [Fact]
    public void AnEdgeIsNotLostWhenAReadClearsItsInterrupt()
    {
        IEdgePin pin = Watch(3);
        _chip.Force(3, true);
        Assert.True(pin.Read());

        _edges.RaiseEvents(0);

        Assert.Equal(["3 rose"], _log);
    }

    [Fact]
    public void ADebouncedEdgeComesOnceTheLevelHasHeld()
    {
        long roseAt = 0;
        Watch(3, debounceMilliseconds: 20).Rose += () => roseAt = _chip.Clock.Milliseconds;
        _chip.Force(3, true);
        _edges.RaiseEvents(10);
        _chip.Force(3, false);
        _edges.RaiseEvents(40);
        Assert.Empty(_log);

        long start = _chip.Clock.Milliseconds;
        _chip.Force(3, true);
        _edges.RaiseEvents(100);

        Assert.Equal(["3 rose"], _log);
        Assert.InRange(roseAt - start, 20, 25);
        Assert.InRange(_chip.Clock.Milliseconds - start, 100, 105);
    }

    [Fact]
    public void MisuseIsRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => _edges.Pin(16));
        Assert.Throws<ArgumentOutOfRangeException>(() => _edges.Pin(3, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => _edges.RaiseEvents(-1));
    }

    private IEdgePin Watch(int number, int debounceMilliseconds = 0)
    {
        IEdgePin pin = _edges.Pin(number, debounceMilliseconds);
        pin.Rose += () => _log.Add($"{number} rose");
        pin.Fell += () => _log.Add($"{number} fell");
        return pin;
    }

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017))]
    private sealed partial class Expander : IEdgeExpander;

    [Aggregate(typeof(II2cConnection), typeof(Ads1115))]
    private sealed partial class Converter : IAnalogConverter;
}
