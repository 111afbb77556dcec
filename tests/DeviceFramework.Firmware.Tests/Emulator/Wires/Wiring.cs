using DeviceFramework.Simulation;

namespace DeviceFramework.Firmware.Tests;

/// <summary>What is wired to a board. Give every model this <see cref="Clock"/>.</summary>
internal sealed class Wiring
{
    public Wiring()
    {
        I2c = new I2cWires(Clock);
        Spi = new SpiWires(this);
        OneWire = new OneWireWires(Clock);
        Serial = new SerialWires(Clock);
    }

    public VirtualClock Clock { get; } = new();

    public I2cWires I2c { get; }

    public SpiWires Spi { get; }

    public OneWireWires OneWire { get; }

    public SerialWires Serial { get; }

    /// <summary>What drives the board's input pins, by number.</summary>
    public Dictionary<int, IInputPin> Inputs { get; } = [];

    public List<OutputWire> Outputs { get; } = [];

    /// <summary>How many blocks of flash the board has erased.</summary>
    public int Erases { get; set; }

    /// <summary>Tells a delegate of each change of a wire from an output pin.</summary>
    public void Watch(int pin, bool pulledUp, Action<bool> changed) => Outputs.Add(new OutputWire(pin, pulledUp, changed));
}

/// <summary>A wire from an output pin, with a resistor that pulls it up or down.</summary>
internal sealed class OutputWire(int pin, bool pulledUp, Action<bool> changed)
{
    private bool? _high;

    public int Pin => pin;

    /// <summary>Takes the level that the board drives, or null if it drives none.</summary>
    public void Set(bool? driven)
    {
        bool high = driven ?? pulledUp;
        if (high != _high)
        {
            _high = high;
            changed(high);
        }
    }
}
