using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>The expander's pins as those of other devices on the same bus.</summary>
public sealed partial class Mcp23017PinTests : IDisposable
{
    private readonly SimulatedI2cBus _bus = new();
    private readonly Mcp23017Model _chip;
    private readonly Expander _expander;

    public Mcp23017PinTests()
    {
        _chip = new Mcp23017Model(clock: _bus.Clock);
        _bus.Attach(_chip);
        _expander = new Expander(new SimulatedI2cConnection(_bus));
    }

    public void Dispose() => _expander.Dispose();

    [Fact]
    public void AnOutputServesAsAnEepromsWriteProtectPin()
    {
        var memory = new At24cModel(clock: _bus.Clock);
        _bus.Attach(memory);
        _chip.WireTo(11, memory.WriteProtectPin);

        using var eeprom = new Eeprom(new SimulatedI2cConnection(_bus), writeProtectPin: new ExpanderPin(_expander, 11));
        Assert.True(memory.WriteProtectPin.Read());
        eeprom.WriteByte(3, 0x5A);

        Assert.Equal((0x5A, true), (memory.Peek(3, 1)[0], memory.WriteProtectPin.Read()));
    }

    [Fact]
    public void AnInputServesAsAConvertersReadyPin()
    {
        var converter = new Ads1115Model(clock: _bus.Clock) { OscillatorSpeed = 0.9 };
        converter.SetVolts(0, 1.25);
        _bus.Attach(converter);
        _chip.WireFrom(2, converter.AlertPin);
        _expander.SetInput(2, pullUp: true);
        var connection = new SimulatedI2cConnection(_bus);
        using var adc = new Adc(connection, alertPin: new ExpanderPin(_expander, 2, _bus.Clock));
        TransferLog log = connection.StartLog();

        Assert.Equal(1.25, adc.Read().Volts, 1e-9);

        // The converter itself was never polled.
        Assert.Equal("W 01 C5 80; W 00 R 4E 20", log.ToString());
    }

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017))]
    private sealed partial class Expander : IPinExpander;

    [Aggregate(typeof(II2cConnection), typeof(At24c))]
    private sealed partial class Eeprom;

    [Aggregate(typeof(II2cConnection), typeof(Ads1115))]
    private sealed partial class Adc;
}
