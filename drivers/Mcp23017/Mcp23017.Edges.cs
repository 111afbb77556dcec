namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    /// <summary>Makes either edge of an input raise an interrupt. It is <see cref="SetInterrupt"/> in the terms of any expander.</summary>
    public void WatchPin(int pin) => SetInterrupt(pin, Trigger.Change);

    /// <summary>Waits for an interrupt and takes it. It is <see cref="WaitForInterrupts"/> in the terms of any expander.</summary>
    /// <returns>All 16 levels: those captured for a port that raised one, and the present ones for the other. It is -1 if the time ran out.</returns>
    public int WaitForPinChange(int timeoutMilliseconds)
    {
        Interrupts interrupts = WaitForInterrupts(timeoutMilliseconds);
        if (interrupts.Pins == 0)
        {
            return -1;
        }

        if ((interrupts.Pins & 0x00FF) == 0)
        {
            return interrupts.Levels | _port.ReadRegister(Port);
        }

        if ((interrupts.Pins & 0xFF00) == 0)
        {
            return interrupts.Levels | (_port.ReadRegister(Port + 1) << 8);
        }

        return interrupts.Levels;
    }
}
