using DeviceFramework.Simulation;

namespace DeviceFramework.Firmware.Tests;

/// <summary>An SPI bus whose chips are each selected by one of the board's pins.</summary>
internal sealed class SpiWires(Wiring wiring)
{
    private readonly List<ISpiTarget> _selected = [];

    /// <summary>Each chip that was clocked in a mode, or at a speed, that it does not take.</summary>
    public HashSet<string> Misuses { get; } = [];

    public void Attach(int selectPin, ISpiTarget chip) => wiring.Watch(selectPin, pulledUp: true, high =>
    {
        chip.CatchUp();
        if (!high)
        {
            _selected.Add(chip);
            chip.SpiSelect();
        }
        else if (_selected.Remove(chip))
        {
            chip.SpiDeselect();
        }
    });

    public byte Exchange(byte sent, int clockMode, int hertz)
    {
        byte received = 0xFF;
        foreach (ISpiTarget chip in _selected)
        {
            if (chip.AcceptsSpiClock(clockMode, hertz))
            {
                received &= chip.SpiTransfer(sent);
            }
            else
            {
                Misuses.Add($"{chip.GetType().Name} in mode {clockMode} at {hertz} Hz");
            }
        }

        return received;
    }
}
